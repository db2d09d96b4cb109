"""What the railway approves when it approves a revision of the Product Safety Plan."""

from haztrace.analysis.hazards.steps import Agreement
from haztrace.analysis.programme.plan import changed_parts, plan_approvals, plan_digest
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.snapshots import whole_log


def plan_revision(transaction: Transaction, revision: Node) -> Agreement:
    """The plan as it now stands. A revision stays the text that was first approved under its name."""
    log = whole_log(transaction)
    for approval in plan_approvals(log):
        if approval.revision.id == revision.id and changed_parts(log, approval.step):
            raise InputError(
                f"The plan has changed since {revision.id} was approved in entry {approval.step.entry}. "
                "Enter a new plan revision, and record the approval of that."
            )
    return Agreement(log.derived(plan_digest))
