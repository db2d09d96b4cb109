"""Approving, closing, and sending a hazard back."""

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.independence_rules import part_in_mitigation
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.life_cycle_rules import missing_approvals
from haztrace.analysis.hazards.people import APPROVERS, EDITORS, identity
from haztrace.errors import ConflictError, InputError, Problem, command, option
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approval_basis import ApprovalBasis
from haztrace.queries.hazards.approval_impact import ApprovalImpact
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.queries.hazards.people import roles_of
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards.recording import required, step, subject
from haztrace.workflow.hazards.settings import role_named
from haztrace.workflow.permissions import require_role


def approve(transaction: Transaction, who: str, typed: str, typed_role: str | None, note: str, seen: int) -> Plan:
    """`seen` is the entry at which the approver looked: nobody signs for what was changed after that."""
    wanted = APPROVERS if typed_role is None else (role_named(typed_role),)
    if not set(wanted) <= set(APPROVERS):
        raise InputError(
            Problem(
                f"A hazard is approved as {' or as '.join(APPROVERS)}.",
                "Give one of those with " + option("role") + ".",
                field="role",
            )
        )
    require_role(transaction, who, wanted, "approve a hazard")
    hazard = subject(transaction, typed)
    _refuse_unseen_changes(transaction, hazard, seen)
    basis = ApprovalBasis(transaction, [hazard])
    if problems := basis.objections(hazard):
        raise InputError(*problems)
    held = [role for role in wanted if role in roles_of(transaction, who)]
    role = _role_to_sign(hazard, basis.life_cycle(hazard), who, held)
    if role is None:
        return Plan([])
    title, expiry = f"Approved by {who} as {role}", basis.expiry(hazard.id)
    details = {"role": role, "note": note, "edition": steps.EDITION, **expiry}
    warnings = []
    part = part_in_mitigation(basis.log, hazard, who)
    if part:
        warnings.append(f"{who} also {part}. An approval of one's own mitigation blocks service.")
    return Plan(step(transaction, who, hazard.id, steps.APPROVED, title, **details), warnings)


def _role_to_sign(hazard: Node, life_cycle: LifeCycle, who: str, held: list[str]) -> str | None:
    unsigned = [role for role in held if role not in life_cycle.approvals]
    signed = [role for role, approval in life_cycle.approvals.items() if identity(approval.person) == identity(who)]
    if signed and unsigned:
        raise InputError(f"{who} has approved {hazard.id} as {signed[0]}, so the {unsigned[0]} must be someone else.")
    if len(unsigned) > 1:
        raise InputError(
            Problem(
                f"{who} holds both roles, but can approve in only one.",
                "Say which with " + option("role") + ".",
                field="role",
            )
        )
    return unsigned[0] if unsigned else None


def _refuse_unseen_changes(transaction: Transaction, hazard: Node, seen: int) -> None:
    if seen == transaction.head.seq:
        return
    unseen: list[Operation] = []
    for entry in transaction.entries(after=seen):
        unseen += entry.operations
    changes = ApprovalImpact(transaction, unseen).changes_under()
    for change in changes.get(hazard.id, ()):
        raise ConflictError(change + f" after entry {seen}, so nothing was written. Look at {hazard.id} again first.")


def close(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    require_role(transaction, who, EDITORS, "close a hazard")
    hazard = subject(transaction, typed)
    basis = ApprovalBasis(transaction, [hazard])
    life_cycle = basis.life_cycle(hazard)
    if life_cycle.stage == "closed":
        return Plan([])
    if problems := [*basis.objections(hazard), *missing_approvals(hazard, life_cycle)]:
        raise InputError(*problems)
    return Plan(step(transaction, who, hazard.id, steps.CLOSED, f"Closed by {who}", note=note))


def reject(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    require_role(transaction, who, APPROVERS, "reject a mitigation", or_alone=True)
    hazard, note = subject(transaction, typed), required(note, "The reason", "why")
    status = load_life_cycles(transaction, [hazard])[hazard.id].status(hazard)
    if status not in ("pending", "controlled"):
        remedy = ("Use " + command("reopen") + ".") if status == "closed" else "Add a comment instead."
        raise InputError(Problem(f"{hazard.id} is {status}, so no mitigation awaits review.", remedy))
    return Plan(step(transaction, who, hazard.id, steps.REJECTED, f"Rejected by {who}", note=note))


def reopen(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    """Doubt needs no rank: anyone who may edit may reopen."""
    require_role(transaction, who, EDITORS, "reopen a hazard")
    hazard, note = subject(transaction, typed), required(note, "The reason", "why")
    life_cycle = load_life_cycles(transaction, [hazard])[hazard.id]
    if life_cycle.stage != "closed" and not life_cycle.needs_review:
        raise InputError(f"{hazard.id} is {life_cycle.status(hazard)}, not closed, so it cannot be reopened.")
    return Plan(step(transaction, who, hazard.id, steps.REOPENED, f"Reopened by {who}", note=note))
