"""Which approvals some operations would lapse, found without writing them."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass

from haztrace.analysis.hazards.steps import LAPSED
from haztrace.analysis.ordering import in_order
from haztrace.graph_schema.links import links_with
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approval_impact import ApprovalImpact
from haztrace.queries.hazards.approvals import approved_among, has_approvals
from haztrace.queries.rows import Result, Rows
from haztrace.workflow.consequences import consequences

_SERVICE_KINDS = ("Occurrence", "Exposure")
_CAUSES_SHOWN = 5


@dataclass(frozen=True)
class Lapse(Result):
    """A hazard whose approval an edit would lapse, and why."""

    hazard: str
    title: str
    causes: tuple[str, ...]

    def __str__(self) -> str:
        return f"The approval of {self.hazard} would lapse. {' '.join(self.causes)}"


def lapses_if(transaction: Transaction, operations: Sequence[Operation]) -> Rows[Lapse]:
    """The approvals that would lapse if these operations were written as one change set.

    Most edits are answered by walking up from what they change. An edit that could reach an approval through a test
    run or a rate in service is tried on a copy of the log.
    """
    if not operations or not has_approvals(transaction):
        return Rows([])
    impact = ApprovalImpact(transaction, operations)
    changes = impact.changes_under()
    doubted = impact.hazards_above(impact.tests_in_doubt())
    approved = approved_among(transaction, changes.keys() | doubted)
    causes: dict[str, list[str]] = {}
    if approved.keys() - changes.keys() or _bears_on_rates(transaction, operations):
        causes = _try_on_copy(transaction, operations)
    for hazard in approved.keys() & changes.keys():
        causes[hazard] = [change + "." for change in changes[hazard]]
    nodes = transaction.graph.nodes(causes)
    return Rows(Lapse(item, nodes[item].title, tuple(causes[item][:_CAUSES_SHOWN])) for item in in_order(causes))


def _bears_on_rates(transaction: Transaction, operations: Sequence[Operation]) -> bool:
    if any(operation.type in links_with("rate") or operation.kind in _SERVICE_KINDS for operation in operations):
        return True
    nodes = transaction.graph.nodes({operation.item for operation in operations})
    return any(node.kind in _SERVICE_KINDS for node in nodes.values())


def _try_on_copy(transaction: Transaction, operations: Sequence[Operation]) -> dict[str, list[str]]:
    from haztrace.platform.scratch_store import ScratchStore

    followed: list[Operation] = []

    def follow_up(copy: Transaction, applied: Sequence[Operation]) -> list[Operation]:
        followed.extend(consequences(copy, applied))
        return []

    with closing(ScratchStore("the trial copy", transaction, None, None)) as store:
        store.commit(ChangeSet("dry run", "", operations, transaction.head.seq), follow_up=follow_up)
    hazard_of = {link.item: link.to for link in followed if link.type == "STEP_OF"}
    causes = {}
    for step in followed:
        if step.fields.get("action") == (None, LAPSED):
            causes[hazard_of[step.item]] = str(step.fields["note"][1]).splitlines()
    return causes
