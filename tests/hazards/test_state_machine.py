"""Seeded walks through every operation, against a model that knows only the conditions for closing."""

import random
from collections import Counter
from contextlib import suppress
from datetime import timedelta

import pytest

import haztrace
from tests.hazards.support import by, prepare
from tests.support import CHAIN

ROLES = {"Dana Manager": {"dm"}, "Sam Authority": {"sa"}, "Both": {"dm", "sa"}, "Eve": set(), "Vic": set()}
ROLE_NAMES = {"dm": "development manager", "sa": "safety authority"}
INTERVAL = timedelta(days=30)


class Walk:
    def __init__(self, log, files, time, seed):
        self.log, self.files, self.time, self.random = log, files, time, random.Random(seed)
        self.signed, self.closed, self.agreed, self.frequency = {}, False, set(), "E"
        self.seen = Counter()
        prepare(log, files, f"{CHAIN}; D1 SUPPORTS M1; D2", runs=())
        log.set_roles("Both", *ROLE_NAMES.values())
        log.set("T1", {"interval_days": INTERVAL.days})
        self.repair()

    def someone(self):
        name = self.random.choice(list(ROLES))
        return name, by(self.log, self.random.choice([name, name.upper(), name.replace(" ", "  ")]))

    def void(self):
        self.seen["lapses"] += self.closed
        self.signed, self.closed = {}, False

    def conditions_hold(self):
        allowed = self.frequency in "EF" or (self.frequency == "D" and "D" in self.agreed)
        return allowed and self.log.trace("H1").verdict == "verified"

    def run(self, outcome):
        self.time.advance(minutes=1)
        self.log.import_files(self.files.runs(f"T1 {outcome} {self.time.time:%Y-%m-%dT%H:%M:%SZ}"))
        self.last_run = self.time.time

    def repair(self):
        for item in ("M1", "R1"):
            self.log.review(item)
        self.run("pass")

    def approve(self):
        (name, person), role = self.someone(), self.random.choice(["dm", "sa"])
        may = role in ROLES[name] and role not in self.signed and name not in self.signed.values()
        expected, written = may and self.conditions_hold(), False
        with suppress(haztrace.InputError):
            written = person.approve("H1", role=ROLE_NAMES[role]).written
        assert written == expected
        self.signed |= {role: name} if written else {}

    def close(self):
        name, person = self.someone()
        with suppress(haztrace.InputError):
            person.close("H1")
        if name != "Vic" and len(set(self.signed.values())) == 2:
            self.seen["closures"] += not self.closed
            self.closed = True

    def send_back(self):
        with suppress(haztrace.InputError):
            getattr(self.someone()[1], self.random.choice(["reject", "reopen"]))("H1", why="A doubt")
            self.void()

    def change_and_perhaps_undo(self):
        item = self.random.choice(["M1", "R1", "T1", "E1", "D1"])
        title = self.log.show(item).item.title
        self.log.set(item, {"title": f"{title}!"})
        if self.random.random() < 0.7:
            self.log.set(item, {"title": title})
        self.void()

    def remove_and_restore(self):
        for verb, *arguments in self.random.choice(
            [
                [("retire", "H1"), ("reinstate", "H1")],
                [("retire", "T1"), ("reinstate", "T1")],
                [("unlink", "M1", "MITIGATES", "H1"), ("link", "M1", "MITIGATES", "H1")],
            ]
        ):
            getattr(self.log, verb)(*arguments)
        self.void()

    def rerate(self):
        self.frequency = self.random.choice("CDEEFF")
        if self.log.set("H1", {"residual_frequency": self.frequency}).written:
            self.void()

    def agree(self):
        with suppress(haztrace.InputError):
            self.someone()[1].agree("H1", party="Railway", reference="Letter")
            self.agreed.add(self.frequency)

    def fail(self):
        self.run(self.random.choice(["fail", "error", "skip"]))
        self.void()

    def wait(self):
        self.time.advance(days=self.random.choice([11, 31]))
        if self.time.time > self.last_run + INTERVAL:
            self.void()

    def potter(self):
        """Nothing here may close a hazard, or end an approval."""
        name, person = self.someone()
        forged = self.files.csv("forged.csv", "id,kind,title,status", "H1,Hazard,Title of H1,Closed")
        attempts = [
            lambda: person.assign("H1", name),
            lambda: person.submit("H1"),
            lambda: person.control("H1", reference="Release"),
            lambda: person.comment("H1", "Closed, surely"),
            lambda: person.set("H1", {"status": "closed"}),
            lambda: person.set("D2", {"title": name}),
            lambda: person.import_files(forged),
            lambda: person.waive("approval-lapsed", "H1", why="No time"),
            lambda: [person.retire(step.id) for step in self.log.list("Step")[-1:]],
        ]
        with suppress(haztrace.InputError):
            self.random.choice(attempts)()

    def take_a_step(self):
        upsets = [
            self.send_back,
            self.change_and_perhaps_undo,
            self.remove_and_restore,
            self.rerate,
            self.fail,
            self.wait,
        ]
        others = [self.approve] * 36 + [self.close] * 8 + [self.potter] * 8 + [self.repair] * 6 + [self.agree] * 2
        self.random.choice(upsets + others)()
        assert (self.log.show("H1").item.status == "closed") == self.closed
        assert not self.closed or self.conditions_hold()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_operations_closes_a_hazard_without_the_conditions(local, files, time, seed):
    walk = Walk(local, files, time, seed)
    for _ in range(300):
        walk.take_a_step()
    assert walk.seen["closures"] >= 2
    assert walk.seen["lapses"] >= 1
