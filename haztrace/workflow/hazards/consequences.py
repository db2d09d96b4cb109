"""The approvals that a change ends. Each lapse is recorded, so that undoing the change brings nothing back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import islice

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import FAILURES, Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approval_impact import ApprovalImpact, may_affect_approval
from haztrace.queries.hazards.approvals import approved_among, has_approvals
from haztrace.queries.traversal import Traversal
from haztrace.workflow.hazards.recording import step

_CAUSES_KEPT = 5
_LONGEST_CAUSE = 500


def follow(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
    """`applied` may end with the cases that this change opens, which are not in the graph yet."""
    exceeded = {operation.to for operation in applied if (operation.verb, operation.type) == ("link", "CASE_OF")}
    if not (exceeded or any(map(may_affect_approval, applied))) or not has_approvals(transaction):
        return []
    impact = ApprovalImpact(transaction, applied)
    changes = impact.changes_under()
    doubted = impact.hazards_above(impact.tests_in_doubt())
    approved = approved_among(transaction, changes.keys() | doubted | exceeded)
    when = f"on {transaction.now():%Y-%m-%d} (entry {transaction.head.seq})"
    operations = []
    unchanged = {}
    for hazard, life_cycle in approved.items():
        causes = [f"{change} {when}." for change in changes.get(hazard, ())]
        if hazard in exceeded:
            causes.append(f"{hazard} was found to exceed its threshold in service {when}.")
        if causes:
            operations += _lapse(transaction, hazard, causes)
        else:
            unchanged[hazard] = life_cycle
    if unchanged:
        operations += _follow_evidence(transaction, unchanged, impact.runs)
    return operations


def _follow_evidence(transaction: Transaction, approved: dict[str, LifeCycle], runs: set[str]) -> Iterator[Operation]:
    from haztrace.queries.hazards.approval_basis import ApprovalBasis  # it loads every rule

    basis = ApprovalBasis(transaction, transaction.graph.nodes(approved).values())
    failures = _NewFailures(transaction, runs, {test.id for test in basis.log.of_kind("Test")})
    for hazard, life_cycle in approved.items():
        signed_at = min(approval.entry for approval in life_cycle.approvals.values())
        causes = [finding.message for finding in basis.assessment.findings_below(hazard)]
        if not causes:
            for test in basis.tests(hazard):
                for run in failures.since_approval(test.id, signed_at):
                    causes.append(f"Test {test.id} failed on {run.fields['date']}, after the pass that was approved.")
        if causes:
            yield from _lapse(transaction, hazard, causes)
            continue
        expiry = basis.expiry(hazard)
        if life_cycle.evidence and _instant(expiry["good_until"]) != _instant(life_cycle.evidence.good_until):
            title = f"Evidence good until {expiry['good_until'][:10]}"
            yield from step(transaction, "", hazard, steps.RENEWED, title, **expiry)


class _NewFailures:
    """The failed runs of this change. A failure counts even when a later pass arrives in the same import."""

    def __init__(self, transaction: Transaction, runs: set[str], tests: set[str]) -> None:
        nodes = transaction.graph.nodes(runs).values()
        self._failed = {run.id for run in nodes if run.fields["outcome"] in FAILURES}
        traversal = Traversal(transaction)
        traversal.step("hazards/runs", tests & {link.end for link in transaction.graph.edges_from(self._failed)})
        self._graph = traversal.found

    def since_approval(self, test: str, signed_at: int) -> Iterator[Node]:
        """The test's new failures that are not dated before the runs which the approvers saw."""
        runs = [self._graph.nodes[run] for run in sorted(self._graph.starts(test, ("RESULT_OF",)))]
        last_seen: dict[Value, float] = defaultdict(lambda: -math.inf)  # by case of a report, or "" for the whole test
        for run in runs:
            if run.added_seq < signed_at:
                case = run.fields.get("report_case", "")
                last_seen[case] = max(last_seen[case], run.run_from)
        for run in runs:
            case = run.fields.get("report_case", "")
            if run.id in self._failed and run.run_until >= max(last_seen[""], last_seen[case]):
                yield run


def _instant(iso: str) -> datetime | None:
    return datetime.fromisoformat(iso) if iso else None


def _lapse(transaction: Transaction, hazard: str, causes: Iterable[str]) -> list[Operation]:
    note = "\n".join(excerpt(cause, _LONGEST_CAUSE) for cause in islice(causes, _CAUSES_KEPT))
    return step(transaction, "", hazard, steps.LAPSED, "Approval lapsed", note=note)
