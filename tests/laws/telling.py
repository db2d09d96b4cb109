"""Acts out a story, written one step to a line, on a small fictional project. `@30` is the date 30 days ago."""

import re
import shlex
from contextlib import suppress
from datetime import timedelta

from haztrace import InputError
from haztrace.log.users import acting_as

MANAGER = "Dana"
AUTHORITY = "Sam"
HAZARD = {
    "severity": "I",
    "frequency": "C",
    "residual_severity": "I",
    "residual_frequency": "E",
    "risk_justification": "Incident records",
    "residual_justification": "Interlocked",
    "acceptance_principle": "code of practice: Door standard 3",
}
# H1 <- M1 <- R1 <- T1. The component E1, at version 2.0, satisfies R1 and is part of S1, where H1 arises.
ITEMS = {
    "S1": {"kind": "System", "safety_class": "safety-critical", "safety_class_justification": "It guards the edge"},
    "H1": {"kind": "Hazard", **HAZARD},
    "M1": {"kind": "Mitigation", "precedence": "design"},
    "R1": {"kind": "Requirement"},
    "T1": {"kind": "Test"},
    "E1": {"kind": "Component", "version": "2.0"},
}
LINKS = "H1 ARISES_IN S1; M1 MITIGATES H1; R1 IMPLEMENTS M1; T1 VERIFIES R1; E1 SATISFIES R1; E1 PART_OF S1"


def fields_in(words):
    return dict(word.split("=", 1) for word in words)


class Teller:
    """Each public method is a step. `try` allows the rest of the line to be refused, and `refuse` requires it."""

    def __init__(self, log, files, time):
        self._opened = log
        self._files = files
        self._time = time
        self._files_written = 0
        self.log = acting_as(log, "Eve")

    def tell(self, script):
        for line in re.split(r"\n|; ", script):
            if line.strip():
                self._take(shlex.split(re.sub(r"@(\d+)", lambda match: self.day(int(match[1])), line)))

    def _take(self, words):
        if words[0] == "try":
            with suppress(InputError):
                self._take(words[1:])
        elif words[0] == "refuse":
            try:
                self._take(words[1:])
            except InputError:
                return
            raise AssertionError(f"not refused: {' '.join(words[1:])}")
        elif words[0] in (MANAGER, AUTHORITY):
            engineer = self.log
            self.log = acting_as(self._opened, words[0])
            try:
                self._take(words[1:])
            finally:
                self.log = engineer
        else:
            getattr(self, words[0])(*words[1:])

    def day(self, ago):
        return (self._time.time - timedelta(days=ago)).date().isoformat()

    def begin(self, matrix="en50126", people="named"):
        self.log.init(matrix)
        names = sorted({name for fields in ITEMS.values() for name in fields})
        rows = [",".join(["id", "title", *names])]
        for item, fields in ITEMS.items():
            rows.append(",".join([item, f"Title of {item}", *(fields.get(name, "") for name in names)]))
        links = [link.replace(" ", ",") for link in LINKS.split("; ")]
        self.log.import_files(self._files.csv("items.csv", *rows), self._files.csv("links.csv", "from,type,to", *links))
        if people == "named":
            self.log.set_roles(MANAGER, "development manager")
            self.log.set_roles(AUTHORITY, "safety authority")

    # Editing

    def add(self, kind, item, *fields):
        self.log.add(kind, item, {"title": f"Title of {item}"} | fields_in(fields))

    def hazard(self, item, place, *fields):
        self.log.add("Hazard", item, {"title": f"Title of {item}"} | HAZARD | fields_in(fields))
        self.link(item, "ARISES_IN", place)

    def unit(self, item, design, *fields):
        self.add("ConfigItem", item, *fields)
        self.link(item, "INSTANCE_OF", design)

    def set(self, item, *fields):
        self.log.set(item, fields_in(fields))

    def edit(self, item, *fields):
        """With the review of its links."""
        self.set(item, *fields)
        self.log.review(item)

    def link(self, start, link_type, end):
        self.log.link(start, link_type, end)

    def unlink(self, start, link_type, end):
        self.log.unlink(start, link_type, end)

    def retire(self, item):
        self.log.retire(item, why="It is no longer needed")

    def set_failures(self, *fields):
        for run in self.log.list("TestRun"):
            if run.fields["outcome"] == "fail":
                self.set(run.id, *fields)

    def retire_every(self, kind):
        for item in self.log.list(kind):
            self.retire(item.id)

    def do(self, method, *words):
        """Any method of the log. A word with `=` is a keyword."""
        keywords = fields_in(word for word in words if "=" in word)
        getattr(self.log, method)(*(word for word in words if "=" not in word), **keywords)

    def wait(self, days):
        self._time.advance(days=float(days))

    def table(self, *rows):
        self.log.import_files(self._files.csv(self._new_name("csv"), *rows))

    def replace(self, name, *rows):
        """Import a file, and retire what it no longer has."""
        self.log.import_files(self._files.csv(name, *rows), retire_absent=True)

    def _new_name(self, suffix):
        self._files_written += 1
        return f"file{self._files_written}.{suffix}"

    # Evidence and service

    def run(self, test, outcome, date, unit=""):
        self.table("id,test,outcome,date,ran_on", f"RUN{self._files_written + 1},{test},{outcome},{date},{unit}")
        self.last_run = f"RUN{self._files_written}"

    def retire_run(self):
        self.retire(self.last_run)

    def report(self, date, *words):
        """A JUnit report. `name:failure` is a case that fails; the keywords are suite, file, config and unit."""
        options = fields_in(word for word in words if "=" in word)
        body = ""
        if "config" in options:
            body = f'<properties><property name="configuration" value="{options["config"]}"/></properties>'
        for case in (word for word in words if "=" not in word):
            name, _, outcome = case.partition(":")
            body += f'<testcase classname="doors" name="{name}">{f"<{outcome}/>" if outcome else ""}</testcase>'
        suite = f'<testsuite name="{options.get("suite", "bench")}" timestamp="{date}T09:00:00">{body}</testsuite>'
        path = self._files.csv(options.get("file", "results.xml"), suite)
        self.log.import_files(path, ran_on=options.get("unit", "").split(), retire_absent="absent" in options)

    def tree(self, *rows):
        self.table(
            "id,parent,gate,rate,repair_time,allocated,models", *(row + "," * (6 - row.count(",")) for row in rows)
        )

    def hours(self, amount, system="S1"):
        self.table("system,start,end,hours", f"{system},{self.day(365)},{self.day(1)},{amount}")

    def occur(self, item, subject, date):
        self.log.record_occurrence({"date": date, "description": f"Event {item}"}, hazard=subject or None, id=item)

    def finish_case(self, hazard):
        self.log.report_case(hazard)
        self.log.add_countermeasure(hazard, "Staff watch the edge")
        self.log.close_case(hazard, "The sensor was moved")

    def propose(self, change, change_type, *targets):
        self.log.propose_change(change, f"Title of {change}", targets=targets, change_type=change_type)

    # Signing

    def close(self, *hazards):
        for hazard in hazards:
            acting_as(self._opened, MANAGER).approve(hazard)
            acting_as(self._opened, AUTHORITY).approve(hazard)
            self.log.close(hazard)

    def waive(self, rule, item):
        acting_as(self._opened, AUTHORITY).waive(rule, item, why="Accepted at the safety review")

    # What must then be so

    def ready(self, system=None):
        assert not self.log.readiness(system).blockers

    def sound(self):
        self.verdict("H1", "verified")
        assert self.log.show("H1").item.status == "closed"
        self.ready()

    def blocked(self, rule=None, system=None):
        rules = {blocker.rule for blocker in self.log.readiness(system).blockers}
        assert rule in rules if rule else rules, rules

    def finding(self, text):
        """In a rule, an item or a message of `readiness`."""
        readiness = self.log.readiness()
        assert any(text in f"{one.rule} {one.item} {one.message}" for one in (*readiness.blockers, *readiness.advice))

    def verdict(self, item, expected):
        assert self.log.trace(item).verdict == expected

    def unverified(self, item="H1"):
        assert self.log.trace(item).verdict != "verified"

    def undemonstrated(self, hazard="H1"):
        assert {row.hazard: row.verdict for row in self.log.monitor()}[hazard] != "demonstrated"

    def noted(self, text):
        assert text in " ".join(self.log.monitor()[0].notes)

    def open_cases(self, number):
        assert sum(case.is_open for case in self.log.cases()) == int(number)

    def reaches(self, item, hazard):
        impact = self.log.impact(item).to_json()
        assert hazard in str([impact["hazards"], impact["indirect_hazards"]])

    def sheet_names(self, rule):
        assert rule in {finding.rule for finding in self.log.sheet("H1").outstanding}
