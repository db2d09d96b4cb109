"""A tree's rate at the proof-test intervals that were really achieved."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.trees import TREES
from haztrace.analysis.fault_trees.limits import SECONDS_FOR_A_TREE
from haztrace.analysis.programme.maintenance.proof_tests import EventProofTests, ProofTests
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.assessment.targets import Comparison
    from haztrace.analysis.fault_trees.study import Study


def tested_events(log: LogSnapshot) -> dict[str, EventProofTests]:
    """For `log.derived`: every event of the log's trees that assumes a proof test."""
    events: dict[str, EventProofTests] = {}
    for study in studies_asked_about(log):
        events |= {one.event: one for one in proof_tests_under(log, study)}
    return events


def studies_asked_about(log: LogSnapshot) -> list[Study]:
    """The trees that hold one of the snapshot's subjects."""
    studies = []
    for tree in log.fact(TREES):
        study = tree.study
        if log.subjects is None or reach([study.top], study.forest.inputs_and_sub_trees).intersection(log.subjects):
            studies.append(study)
    return studies


def proof_tests_under(log: LogSnapshot, study: Study) -> list[EventProofTests]:
    """For each event of the tree, and of its sub-hazards' trees, that assumes a proof test."""
    from haztrace.analysis.fault_trees.model import assumed_test_interval

    forest = study.forest
    found = []
    for event in sorted(reach([study.top], forest.inputs_and_sub_trees)):
        with suppress(InputError):  # another rule reports a broken tree
            assumed = assumed_test_interval(forest, event)
            if assumed:
                found.append(log.derived(ProofTests).of(event, assumed))
    return found


def achieved_rate(study: Study, events: list[EventProofTests], seconds: float = SECONDS_FOR_A_TREE) -> Comparison:
    """An event of which nothing is known keeps its assumed interval, and the target is then not shown to be met."""
    from haztrace.analysis.fault_trees.assessment.result_cache import cached
    from haztrace.analysis.fault_trees.assessment.targets import rate_of_top

    intervals = {}
    for one in events:
        if one.achieved:
            intervals[one.event] = one.achieved if one.is_known else max(one.achieved, one.assumed)
    comparison: Comparison = cached(rate_of_top, study.with_test_intervals(intervals), seconds)[0]
    if comparison.status == "met" and not all(one.is_known for one in events):
        return comparison._replace(status="unknown", margin=None)
    return comparison
