"""Acts out a story on a small fictional project. A step is a line, or ends with `; `. `@30` is the date 30 days ago."""

import re
import shlex
from collections.abc import Iterable, Sequence
from datetime import timedelta
from pathlib import Path

from haztrace.errors import InputError
from haztrace.log import HazardLog
from haztrace.log.users import acting_as
from haztrace.platform import clock

ENGINEER = "Eve"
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
_TREE_HEADINGS = "id,parent,gate,rate,repair_time,allocated,models"


def _fields_in(words: Iterable[str]) -> dict[str, str]:
    return dict(word.split("=", 1) for word in words if "=" in word)


def _plain(words: Iterable[str]) -> list[str]:
    return [word for word in words if "=" not in word]


class Teller:
    """Each public method is a step. After `try`, the step may be refused. After a person's name, they take it."""

    def __init__(self, log: HazardLog, folder: Path) -> None:
        self._opened = log
        self._folder = folder
        self._files_written = 0
        self.log = acting_as(log, ENGINEER)
        self.was_refused = False  # the last step that was tried

    def tell(self, script: str) -> None:
        """Take the steps in order."""
        for line in re.split(r"\n|; ", script):
            if line.strip():
                self._take(shlex.split(re.sub(r"@(\d+)", lambda match: self.day(int(match[1])), line)))

    def _take(self, words: Sequence[str]) -> None:
        if words[0] == "try":
            self.was_refused = False
            try:
                self._take(words[1:])
            except InputError:
                self.was_refused = True
        elif words[0] in (MANAGER, AUTHORITY):
            engineer = self.log
            self.log = acting_as(self._opened, words[0])
            try:
                self._take(words[1:])
            finally:
                self.log = engineer
        else:
            getattr(self, words[0])(*words[1:])

    def day(self, ago: int) -> str:
        return (clock.now() - timedelta(days=ago)).date().isoformat()

    def begin(self, matrix: str = "en50126", people: str = "named") -> None:
        self.log.init(matrix)
        names = sorted({name for fields in ITEMS.values() for name in fields})
        rows = [",".join(["id", "title", *names])]
        for item, fields in ITEMS.items():
            rows.append(",".join([item, f"Title of {item}", *(fields.get(name, "") for name in names)]))
        links = [link.replace(" ", ",") for link in LINKS.split("; ")]
        self.log.import_files(self._write("items.csv", *rows), self._write("links.csv", "from,type,to", *links))
        if people == "named":
            self.log.set_roles(MANAGER, "development manager")
            self.log.set_roles(AUTHORITY, "safety authority")

    # Editing

    def add(self, kind: str, item: str, *fields: str) -> None:
        self.log.add(kind, item, {"title": f"Title of {item}"} | _fields_in(fields))

    def hazard(self, item: str, place: str, *fields: str) -> None:
        self.log.add("Hazard", item, {"title": f"Title of {item}"} | HAZARD | _fields_in(fields))
        self.link(item, "ARISES_IN", place)

    def unit(self, item: str, design: str, *fields: str) -> None:
        self.add("ConfigItem", item, *fields)
        self.link(item, "INSTANCE_OF", design)

    def set(self, item: str, *fields: str) -> None:
        self.log.set(item, _fields_in(fields))

    def edit(self, item: str, *fields: str) -> None:
        """With the review of its links."""
        self.set(item, *fields)
        self.log.review(item)

    def link(self, start: str, link_type: str, end: str) -> None:
        self.log.link(start, link_type, end)

    def unlink(self, start: str, link_type: str, end: str) -> None:
        self.log.unlink(start, link_type, end)

    def retire(self, item: str) -> None:
        self.log.retire(item, why="It is no longer needed")

    def do(self, method: str, *words: str) -> None:
        """Any method of the log. A word with `=` is a keyword."""
        getattr(self.log, method)(*_plain(words), **_fields_in(words))

    def table(self, *rows: str) -> None:
        self._files_written += 1
        self.log.import_files(self._write(f"file{self._files_written}.csv", *rows))

    def _write(self, name: str, *lines: str) -> Path:
        path = self._folder / name
        path.write_bytes("".join(f"{line}\n" for line in lines).encode())
        return path

    # Evidence and service

    def run(self, test: str, outcome: str, date: str, unit: str = "") -> None:
        self.last_run = f"RUN{self._files_written + 1}"
        self.table("id,test,outcome,date,ran_on", f"{self.last_run},{test},{outcome},{date},{unit}")

    def report(self, date: str, *words: str) -> None:
        """A JUnit report. `name:failure` is a case that fails; the keywords are suite, file, config, unit, absent."""
        options = _fields_in(words)
        body = ""
        if "config" in options:
            body = f'<properties><property name="configuration" value="{options["config"]}"/></properties>'
        for case in _plain(words):
            name, _, outcome = case.partition(":")
            body += f'<testcase classname="doors" name="{name}">{f"<{outcome}/>" if outcome else ""}</testcase>'
        suite = f'<testsuite name="{options.get("suite", "bench")}" timestamp="{date}T09:00:00">{body}</testsuite>'
        path = self._write(options.get("file", "results.xml"), suite)
        self.log.import_files(path, ran_on=options.get("unit", "").split(), retire_absent="absent" in options)

    def tree(self, *rows: str) -> None:
        self.table(_TREE_HEADINGS, *(row + "," * (_TREE_HEADINGS.count(",") - row.count(",")) for row in rows))

    def hours(self, amount: str, system: str = "S1") -> None:
        self.table("system,start,end,hours", f"{system},{self.day(365)},{self.day(1)},{amount}")

    def occur(self, item: str, subject: str, date: str) -> None:
        self.log.record_occurrence({"date": date, "description": f"Event {item}"}, hazard=subject or None, id=item)

    def propose(self, change: str, change_type: str, *targets: str) -> None:
        self.log.propose_change(change, f"Title of {change}", targets=targets, change_type=change_type)

    # Signing

    def close(self, *hazards: str) -> None:
        for hazard in hazards:
            acting_as(self._opened, MANAGER).approve(hazard)
            acting_as(self._opened, AUTHORITY).approve(hazard)
            self.log.close(hazard)

    def waive(self, rule: str, item: str) -> None:
        acting_as(self._opened, AUTHORITY).waive(rule, item, why="Accepted at the safety review")
