"""Proof tests against the intervals that fault trees assume. Times are in hours."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from haztrace.analysis.ordering import natural
from haztrace.analysis.programme.requirements import adopted_in
from haztrace.queries.fault_trees.achieved import AchievedRate, ProofTestInterval
from haztrace.queries.library import cypher
from haztrace.queries.rows import Result, Rows

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.study import Study
    from haztrace.analysis.programme.maintenance.proof_tests import EventProofTests, UnitProofTests
    from haztrace.analysis.snapshot import LogSnapshot
    from haztrace.platform.store import Transaction
    from haztrace.queries.fault_trees.headline import Quantification

ProofTestState = Literal["on time", "was late", "overdue", "unknown"]


@dataclass(frozen=True)
class ProofTest(Result):
    """Where one unit stands with the proof tests of one event."""

    event: str
    unit: str | None  # None if the event has no unit
    assumed: float
    achieved: float | None
    last: str | None  # the date of the last one that passed
    due: str | None
    state: ProofTestState


def proof_tests_of(log: LogSnapshot) -> Rows[ProofTest]:
    """For every event that assumes a proof test, in a snapshot of the whole log."""
    from haztrace.analysis.programme.maintenance.achieved_rates import tested_events

    rows = []
    events = log.derived(tested_events)
    for event in sorted(events, key=natural):
        assumed = events[event].assumed
        if not events[event].units:
            rows.append(ProofTest(event, None, assumed, None, None, None, "unknown"))
        for one in events[event].units:
            achieved = one.achieved(assumed)
            rows.append(
                ProofTest(event, one.unit.id, assumed, achieved, one.last or None, one.due or None, _state(one))
            )
    return Rows(rows)


def _state(tests: UnitProofTests) -> ProofTestState:
    if not tests.gaps:
        return "unknown"
    if tests.gaps[-1].is_late:
        return "overdue"
    return "was late" if any(gap.is_late for gap in tests.gaps) else "on time"


def recorded_proof_tests(transaction: Transaction, study: Study) -> list[EventProofTests]:
    """Those of the tree's events. There are none unless the log records some, or requires them."""
    is_required = "maintenance" in adopted_in(transaction.settings())
    if not is_required and not transaction.graph.query(cypher("programme/any_maintenance")):
        return []
    from haztrace.analysis.programme.maintenance.achieved_rates import proof_tests_under
    from haztrace.queries.snapshots import whole_log

    log = whole_log(transaction)
    events = proof_tests_under(log, study)
    is_recorded = any(log.graph.starts(one.event, ("PROOF_TEST_OF",)) for one in events)
    return events if is_required or is_recorded else []


def with_achieved_rate(
    result: Quantification, study: Study, events: list[EventProofTests], seconds: float
) -> Quantification:
    """Solve the tree again at the intervals of these events, if there are any. It needs no transaction."""
    if not events or result.rate is None:
        return result
    from haztrace.analysis.programme.maintenance.achieved_rates import achieved_rate

    top = achieved_rate(study, events, seconds)
    intervals = [ProofTestInterval(one.event, one.assumed, one.achieved, one.is_known) for one in events]
    intervals.sort(key=lambda one: natural(one.event))
    return replace(result, achieved=AchievedRate(top.rate, top.target, top.status, Rows(intervals)))
