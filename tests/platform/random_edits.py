"""Seeded random edits of every sort that can change a verdict or a status."""

import random
from contextlib import suppress
from datetime import timedelta

from haztrace import HaztraceError
from haztrace.log.users import acting_as
from tests.evidence.support import case, junit
from tests.hazards.support import ACCEPTABLE, close, staff
from tests.support import KIND_BY_LETTER

SHAPES = [
    *("C CAUSES H", "H CAUSES H", "M MITIGATES H", "M MITIGATES C", "R MITIGATES H", "R IMPLEMENTS M", "R REFINES R"),
    *("T VERIFIES R", "T VERIFIES M", "E SATISFIES R", "E PART_OF E", "U INSTANCE_OF E", "E FAILS_AS C"),
]
CHAINS = 6
ACTIONS = {
    "link": 3,
    "unlink": 3,
    "reword": 3,
    "review": 3,
    "run": 6,
    "report": 1,
    "drop_run": 3,
    "retire": 2,
    "reinstate": 2,
    "replace": 2,
    "upgrade": 3,
    "schedule": 1,
    "waive": 2,
    "rate": 1,
    "close": 3,
    "assign": 1,
    "tree": 1,
    "occur": 1,
    "wait": 3,
}


class RandomEdits:
    """The chains start apart, so that deriving too few items after an edit is not hidden by their links."""

    def __init__(self, log, files, time, seed):
        self.log = log
        self.files = files
        self.time = time
        self.random = random.Random(seed)
        self.ids = [f"{letter}{number}" for letter in "HCMRTEU" for number in range(CHAINS)]
        self.retired = []
        self.count = 0
        self._start()

    def _start(self):
        items = [f"{item},{KIND_BY_LETTER[item[0]]},Title,{'1.0' if item[0] in 'EU' else ''}" for item in self.ids]
        chain = ("C,CAUSES,H", "M,MITIGATES,C", "R,IMPLEMENTS,M", "T,VERIFIES,R", "E,SATISFIES,R", "U,INSTANCE_OF,E")
        links = []
        for number in range(CHAINS):
            links += [f"{link[0]}{number}{link[1:]}{number}" for link in chain]
        self.log.import_files(
            self.files.csv("items.csv", "id,kind,title,version", *items),
            self.files.csv("links.csv", "from,type,to", *links, "E1,PART_OF,E0", "E2,PART_OF,E1"),
        )
        self.log.add("System", "S1", {"title": "The line"})
        reasons = {"acceptance_principle": "CoP", "acceptance_reference": "Rules", "residual_justification": "In use"}
        for number in range(CHAINS):
            self.log.set(f"M{number}", {"precedence": "design"})
            self.log.set(f"H{number}", ACCEPTABLE | reasons)
            self.log.review(f"M{number}")
            self.log.review(f"H{number}")
        self.log.set("T0", {"interval_days": 10})
        self.log.review("T0")
        self.time.advance(days=1)
        passes = [f"T{number} pass {self.time.time.date()} {self.pick('U')}" for number in range(CHAINS)]
        self.log.import_files(self.files.runs(*passes))
        staff(self.log)
        self.log = acting_as(self.log, "Eve")

    def edit(self):
        """Make one edit, and return its name. One that the log refuses is passed over."""
        self.count += 1
        self.time.advance(minutes=1)
        (action,) = self.random.choices(list(ACTIONS), list(ACTIONS.values()))
        with suppress(HaztraceError):
            getattr(self, action)()
        return action

    def pick(self, letters="HCMRTEU"):
        return self.random.choice([item for item in self.ids if item[0] in letters])

    def some_link(self, *types):
        links = [link for link in self.log.network().links if link.type in types]
        link = self.random.choice(links)
        return link.from_id, link.type, link.to_id

    def link(self):
        start, link_type, end = self.random.choice(SHAPES).split()
        self.log.link(self.pick(start), link_type, self.pick(end))

    def unlink(self):
        self.log.unlink(*self.some_link(*(shape.split()[1] for shape in SHAPES), "RAN_ON"))

    def reword(self):
        item = self.pick()
        is_heading = item[0] == "R" and self.random.random() < 0.4
        self.log.set(item, {"is_heading": "yes"} if is_heading else {"description": f"Wording {self.count}"})

    def review(self):
        suspects = [link.from_id for link in self.log.network().links if link.suspect]
        self.log.review(self.random.choice(suspects or self.ids))

    def run(self):
        outcome = self.random.choice(["pass", "pass", "pass", "fail", "fail", "skip"])
        unit = self.random.choice(["", self.pick("U"), self.pick("U")])
        self.log.import_files(self.files.runs(f"{self.pick('T')} {outcome} {self.time.time.isoformat()} {unit}"))

    def report(self):
        cited = self.random.choice([self.pick("R"), f"R{self.count + 100}"])
        outcome = self.random.choice(["pass", "fail"])
        self.log.import_files(
            junit(self.files, case("brakes", outcome, requirement=cited), at=self.time.time.isoformat())
        )
        self.ids += [cited] if cited not in self.ids else []

    def drop_run(self):
        runs = self.log.list("TestRun")
        run = self.random.choice([run for run in runs if run.fields["outcome"] == "fail"] or runs)
        links = self.log.show(run.id).links
        if links and self.random.random() < 0.5:
            link = self.random.choice(links)
            self.log.unlink(link.from_id, link.type, link.to_id)
        else:
            self._retire(run.id)

    def retire(self):
        self._retire(self.pick())

    def _retire(self, item):
        self.log.retire(item, why="It is no longer needed")
        self.retired.append(item)

    def reinstate(self):
        self.log.reinstate(self.random.choice(self.retired or self.ids))

    def replace(self):
        """Begin to put a new item in the place of another. A later edit may retire or unlink the old one."""
        old, link_type, end = self.some_link("VERIFIES", "SATISFIES", "IMPLEMENTS", "PART_OF", "INSTANCE_OF")
        new = f"{old[0]}{self.count + 100}"
        self.log.add(KIND_BY_LETTER.get(old[0], "Test"), new, {"title": "New"})
        self.ids.append(new)
        if self.random.random() < 0.5:
            self._retire(old)
        self.log.link(new, link_type, end)

    def upgrade(self):
        item = self.pick("EU")
        if item[0] == "U" and self.random.random() < 0.5:
            self.log.set(item, {"removed": self._in_some_days()})
        else:
            self.log.set(item, {"version": self.random.choice(["1.0", "2.0"])})

    def schedule(self):
        self.log.set(self.pick("T"), {"interval_days": self.random.choice([2, 5, None])})

    def waive(self):
        items = [finding.item for finding in self.log.check() if finding.rule == "failure-dropped"]
        item = self.random.choice(items or self.ids)
        until = self.random.choice([None, self._in_some_days()])
        acting_as(self.log, "Sam Authority").waive("failure-dropped", item, why="The rig was faulty", until=until)

    def rate(self):
        self.log.set(self.pick("H"), {"severity": self.random.choice(["I", "IV", None])})

    def close(self):
        verified = [hazard.id for hazard in self.log.list("Hazard") if hazard.verdict == "verified"]
        close(self.log, self.random.choice(verified or self.ids))

    def assign(self):
        self.log.assign(self.pick("H"), "Eve")

    def tree(self):
        rate = self.random.choice(["1e-12", "1e-3"])
        rows = (f"G{self.count},{self.pick('H')},or,", f"B{self.count},G{self.count},,{rate}")
        self.log.import_files(self.files.csv(f"tree{self.count}.csv", "id,parent,gate,rate", *rows))

    def occur(self):
        self.log.record_occurrence({"date": str(self.time.time.date())}, hazard=self.pick("H"))

    def wait(self):
        self.time.advance(days=self.random.choice([1, 3, 8]))

    def _in_some_days(self):
        return str(self.time.time.date() + timedelta(days=self.random.randint(1, 4)))
