"""For each link type and pair of kinds, a verified hazard, with a link of that type from an item that has a gap."""

from itertools import product
from typing import NamedTuple

import haztrace
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.platform.change_sets import ChangeSet, Operation
from tests.support import refusal

CHAIN = [
    ("Cause", "CAUSES", "Hazard"),
    ("Mitigation", "MITIGATES", "Cause"),
    ("Requirement", "IMPLEMENTS", "Mitigation"),
    ("Test", "VERIFIES", "Requirement"),
    ("Component", "SATISFIES", "Requirement"),
    ("ConfigItem", "INSTANCE_OF", "Component"),
    ("TestRun", "RESULT_OF", "Test"),
]
CHAIN_KINDS = ["Hazard", *(start for start, _, _ in CHAIN)]
DAY = "2025-01-10"
FIELDS = {
    "TestRun": {"outcome": "pass", "date": DAY},
    "Step": {"action": "commented", "person": "tester", "time": f"{DAY}T12:00:00+00:00"},
    "ChangeStep": {"step": "proposed", "who": "tester", "date": DAY, "basis": "none"},
    "ProposedEdit": {"target": "Nothing", "field": "title"},
    "Assessment": {"assessor": "tester", "baseline": "Assessed", "date": DAY, "opinion": "favourable"},
    "Occurrence": {"date": DAY},
    "Exposure": {"start": DAY, "end": DAY, "amount": 1.0, "unit": "hours"},
    "Exceedance": {"occurrence": "Nothing", "count": 1.0, "occurred": DAY, "discovered": DAY, "withdrawn": "A mistake"},
}


class Trial(NamedTuple):
    start_kind: str
    link_type: str
    end_kind: str

    def id(self, name):
        return f"{self.start_kind}.{self.link_type}.{self.end_kind}.{name}"

    def passes_on_the_gap(self):
        is_under_the_hazard = self.end_kind in CHAIN_KINDS or LINK_TYPES["RELATES_TO"].has_role("evidence")
        return is_under_the_hazard and LINK_TYPES[self.link_type].has_role("evidence")


def trials_of(link_type):
    trials = []
    for starts, ends in LINK_TYPES[link_type].ends:
        for start, end in product(starts.replace("any", "Barrier").split(), ends.replace("any", "Mitigation").split()):
            trials.append(Trial(start, link_type, end))
    return trials


def build(log, trials):
    """It writes straight to the store, since users cannot make every type of link."""
    entered, reworded = [], []
    for trial in trials:
        kinds = {kind: kind for kind in [*CHAIN_KINDS, trial.end_kind]} | {"start": trial.start_kind, "doc": "Document"}
        for name, kind in kinds.items():
            fields = {field: (None, value) for field, value in {"title": name, **FIELDS.get(kind, {})}.items()}
            entered.append(Operation("add", trial.id(name), kind, fields))
        links = [*CHAIN, ("start", trial.link_type, trial.end_kind), ("doc", "SUPPORTS", "start")]
        if trial.end_kind not in CHAIN_KINDS:
            links.append((trial.end_kind, "RELATES_TO", "Hazard"))
        for start, link_type, end in links:
            entered.append(Operation("link", trial.id(start), type=link_type, to=trial.id(end)))
        reworded.append(Operation("edit", trial.id("doc"), fields={"title": ("doc", "Its link is now suspect")}))
    log.init()
    log.baseline("Assessed")
    for based_on, operations in enumerate([entered, reworded], 2):
        log._store.commit(ChangeSet("tester", "", operations, based_on))


def assert_every_view_agrees(log, trials):
    whole = {item.id: item.verdict for item in log.network().items}
    findings = set(log.check())
    for kind in KINDS.values():
        if kind.has_verdict:
            assert all(item.verdict == whole[item.id] for item in log.list(kind.name)), kind.name
    for trial in trials:
        hazard, expected = trial.id("Hazard"), trial.passes_on_the_gap()
        assert (whole[hazard] != "verified") == expected, trial
        for item in (hazard, trial.id(trial.end_kind), trial.id("start")):
            trace = log.trace(item)
            assert trace.verdict == whole[item], trial
            assert all(one.verdict in (None, whole[one.id]) for one in trace.items), trial
        reasons = set(log.trace(hazard).reasons)
        assert reasons <= findings, trial
        assert (trial.id("start") in {reason.item for reason in reasons}) == expected, trial
        assert log.sheet(hazard).hazard.verdict == whole[hazard], trial
        assert ("The evidence " in refusal(log.close, hazard)) == expected, trial
        if expected:
            assert hazard in log.impact(trial.id("doc")).hazards, trial


def try_in_a_new_log(path, link_types):
    trials = [trial for link_type in link_types for trial in trials_of(link_type)]
    with haztrace.open(path, user="tester") as log:
        build(log, trials)
        assert_every_view_agrees(log, trials)
    return trials
