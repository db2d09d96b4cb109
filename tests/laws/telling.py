"""The steps of `haztrace validate`, with those that only tests take: moving the clock, and asserting."""

import re

from haztrace import InputError
from haztrace.validation import telling


class Teller(telling.Teller):
    def __init__(self, log, files, time):
        super().__init__(log, files.folder)
        self._files = files
        self._time = time

    def tell(self, script):
        """`@+30` is the date in 30 days."""
        for line in re.split(r"\n|; ", script):
            super().tell(re.sub(r"@\+(\d+)", lambda match: self.day(-int(match[1])), line))

    def refuse(self, *words):
        """The rest of the line must be refused."""
        try:
            self._take(words)
        except InputError:
            return
        raise AssertionError(f"not refused: {' '.join(words)}")

    def wait(self, days):
        self._time.advance(days=float(days))

    def set_failures(self, *fields):
        for run in self.log.list("TestRun"):
            if run.fields["outcome"] == "fail":
                self.set(run.id, *fields)

    def retire_every(self, kind):
        for item in self.log.list(kind):
            self.retire(item.id)

    def replace(self, name, *rows):
        """Import a file, and retire what it no longer has."""
        self.log.import_files(self._files.csv(name, *rows), retire_absent=True)

    def retire_run(self):
        self.retire(self.last_run)

    def finish_case(self, hazard):
        self.log.report_case(hazard)
        self.log.add_countermeasure(hazard, "Staff watch the edge")
        self.log.close_case(hazard, "The sensor was moved")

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
