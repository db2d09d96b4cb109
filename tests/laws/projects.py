"""Random projects that are verified, closed and ready, and the things that people then do to them."""

import random
from contextlib import suppress
from copy import copy
from typing import NamedTuple

from haztrace import InputError
from haztrace.log.users import acting_as
from tests.laws.telling import Teller

VERDICTS = ("failed", "incomplete", "stale", "verified")
IN_SERVICE = {"exceeded": 0, "unknown": 1, "undemonstrated": 1, "demonstrated": 2}
JUDGED = ("Hazard", "Cause", "Mitigation", "Requirement", "Test")


class Chain(NamedTuple):
    """The ids of one hazard and of what stands behind it."""

    hazard: str
    system: str
    accident: str
    assumption: str
    mitigation: str
    parent: str
    requirement: str
    test: str
    design: str
    unit: str
    spare: str
    top: str
    event: str


def chain_numbered(number):
    letters = ("H", "S", "A", "AS", "M", "RP", "R", "T", "E", "U", "US", "TOP", "F")
    return Chain(*(f"{letter}{number}" for letter in letters))


def answers(log):
    """Every answer, as a number that is higher for a better one."""
    found = {"ready": log.readiness().ready}
    for kind in JUDGED:
        for item in log.list(kind):
            found["verdict", item.id] = VERDICTS.index(item.verdict)
            found["closed", item.id] = item.status == "closed"
    for tree in log.hazard_rates():
        found["met", tree.hazard] = tree.standing == "met"
    for row in log.monitor():
        found["in service", row.hazard] = IN_SERVICE[row.verdict]
    for waiver in log.waivers():
        found["waived", waiver.id] = waiver.state == "in force"
    return found


def improved(before, after):
    return [name for name in before.keys() & after.keys() if after[name] > before[name]]


class Project(Teller):
    """A step is a line of a story, in which `{test}` and the like stand for the ids of one chain."""

    def __init__(self, log, files, time, seed):
        super().__init__(log, files, time)
        self.random = random.Random(seed)
        self.told = []
        self.chains = [chain_numbered(number) for number in range(1, self.random.randint(2, 3) + 1)]

    def build(self):
        self.begin()
        for chain in self.chains[1:]:
            self.take(
                "add System {system} safety_class=safety-critical safety_class_justification=Vital\n"
                "hazard {hazard} {system}; add Mitigation {mitigation} precedence=design\n"
                "add Requirement {requirement}; add Test {test}; add Component {design} version=2.0\n"
                "table from,type,to {mitigation},MITIGATES,{hazard} {requirement},IMPLEMENTS,{mitigation} "
                "{test},VERIFIES,{requirement} {design},SATISFIES,{requirement} {design},PART_OF,{system}",
                chain,
            )
        for chain in self.chains:
            self._furnish(chain)
        self.take("edit {mitigation} precedence=procedure; waive procedure-unapproved {mitigation}", self.chains[-1])
        self.wait(30)
        for chain in self.chains:
            self.take("run {test} pass @20 " + self.random.choice(["{unit}", "{spare}", ""]), chain)
        self.close(*(chain.hazard for chain in self.chains))
        self.sound()
        return self

    def _furnish(self, chain):
        self.take(
            "add Accident {accident} severity=I; add Assumption {assumption}; add Requirement {parent}\n"
            "table from,type,to {hazard},LEADS_TO,{accident} {assumption},SUPPORTS,{system} "
            "{requirement},REFINES,{parent}\n"
            "unit {unit} {design} version=2.0; unit {spare} {design} version=2.0; hours 1e8 {system}\n"
            "tree {top},{hazard},or {event},{top},,1e-8,1 {event}B,{top},,2e-9,1",
            chain,
        )
        options = (
            "edit {hazard} threshold=5e-8",
            "add Cause C{hazard}; link C{hazard} CAUSES {hazard}; link {mitigation} MITIGATES C{hazard}",
            "edit {test} interval_days=365",
            "set {top} allocated=5e-8",
            "link {test} VERIFIES R1",
        )
        for option in options:
            if self.random.random() < 0.4:
                self.take(option, chain)

    def on(self, log):
        """The same project in another log."""
        other = copy(self)
        other._opened = log
        other.log = acting_as(log, "Eve")
        self.told.append("# a copy is made")
        return other

    def chain(self):
        return self.random.choice(self.chains)

    def take(self, script, chain):
        """`{new}` is an id that has not been used."""
        script = script.format(new=f"N{len(self.told)}", **chain._asdict())
        self.told.append(script)
        self.tell(script)

    def attempt(self, script, chain=None):
        """An earlier step may have taken away what this one needs."""
        with suppress(InputError):
            self.take(script, chain or self.chain())

    def sign_what_can_be_signed(self):
        for hazard in self.log.list("Hazard"):
            self.attempt(f"try do review {hazard.id}; close {hazard.id}")

    def story(self):
        return "\n".join(self.told)
