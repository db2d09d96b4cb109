"""The approvals that a change ends. Each lapse is recorded, so that undoing the change brings nothing back."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import islice

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import FAILURES, Value
from haztrace.platform.changes import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approvals import approved_among, has_approvals
from haztrace.queries.hazards.disturbances import Disturbances, may_bear
from haztrace.queries.hazards.grounds import Grounds
from haztrace.queries.traversal import Traversal
from haztrace.workflow.hazards.recording import step

_CAUSES_KEPT = 5
_LONGEST_CAUSE = 500


def follow(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
    """`applied` may end with the cases that this change opens, which are not in the graph yet."""
    exceeded = {operation.to for operation in applied if (operation.verb, operation.type) == ("link", "CASE_OF")}
    if not (exceeded or any(map(may_bear, applied))) or not has_approvals(transaction):
        return []
    disturbances = Disturbances(transaction)
    disturbances.note(applied)
    changes, doubted = disturbances.changes_under(), disturbances.hazards_above(disturbances.tests_in_doubt())
    approved = approved_among(transaction, changes.keys() | doubted | exceeded)
    when = f"on {transaction.now():%Y-%m-%d} (entry {transaction.head.seq})"
    operations, unchanged = [], {}
    for hazard, standing in approved.items():
        causes = [f"{change} {when}." for change in changes.get(hazard, ())]
        causes += [f"{hazard} was found to exceed its threshold in service {when}."] * (hazard in exceeded)
        if causes:
            operations += _lapse(transaction, hazard, causes)
        else:
            unchanged[hazard] = standing
    return operations + (list(_follow_evidence(transaction, unchanged, disturbances.runs)) if unchanged else [])


def _follow_evidence(transaction: Transaction, approved: dict[str, Standing], runs: set[str]) -> Iterator[Operation]:
    grounds = Grounds(transaction, transaction.graph.nodes(approved).values())
    failures = _Failures(transaction, runs, grounds.judged)
    for hazard, standing in approved.items():
        signed_at = min(approval.entry for approval in standing.approvals.values())
        causes = [gap.message for gap in grounds.evidence_gaps(hazard)] or [
            f"Test {test.id} failed on {run.fields['date']}, after the pass that was approved."
            for test in grounds.tests(hazard)
            for run in failures.since_approval(test.id, signed_at)
        ]
        if causes:
            yield from _lapse(transaction, hazard, causes)
            continue
        expiry = grounds.expiry(hazard)
        if standing.evidence and _instant(expiry["good_until"]) != _instant(standing.evidence.good_until):
            title = f"Evidence good until {expiry['good_until'][:10]}"
            yield from step(transaction, "", hazard, steps.RENEWED, title, **expiry)


class _Failures:
    """Among the runs of this change. A failure counts even when a later pass arrives in the same import."""

    def __init__(self, transaction: Transaction, runs: set[str], tests: set[str]) -> None:
        nodes = transaction.graph.nodes(runs).values()
        self._failed = {run.id for run in nodes if run.fields["outcome"] in FAILURES}
        traversal = Traversal(transaction)
        traversal.step("hazards/runs", tests & {link.end for link in transaction.graph.edges_from(self._failed)})
        self._graph = traversal.found

    def since_approval(self, test: str, signed_at: int) -> Iterator[Node]:
        runs = [self._graph.nodes[run] for run in sorted(self._graph.starts(test, ("RESULT_OF",)))]
        approved: dict[Value, float] = {}  # by case of a report; a run of the whole test has none
        for run in (run for run in runs if run.added_seq < signed_at):
            case = run.fields.get("report_case", "")
            approved[case] = max(run.run_from, approved.get(case, run.run_from))
        for run in (run for run in runs if run.id in self._failed):
            if all(
                run.run_until >= approved.get(case, run.run_until) for case in ("", run.fields.get("report_case", ""))
            ):
                yield run


def _instant(iso: str) -> datetime | None:
    return datetime.fromisoformat(iso) if iso else None


def _lapse(transaction: Transaction, hazard: str, causes: Iterable[str]) -> list[Operation]:
    note = "\n".join(excerpt(cause, _LONGEST_CAUSE) for cause in islice(causes, _CAUSES_KEPT))
    return step(transaction, "", hazard, steps.LAPSED, "Approval lapsed", note=note)
