"""Approving, closing, and sending a hazard back."""

from collections.abc import Iterator

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.closing import missing_approvals
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.people import APPROVERS, EDITORS, identity
from haztrace.errors import ConflictError, InputError
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.disturbances import Disturbances
from haztrace.queries.hazards.grounds import Grounds
from haztrace.queries.hazards.people import roles_of
from haztrace.queries.hazards.standing import load_standings
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards.recording import required, step, subject
from haztrace.workflow.hazards.settings import role_named
from haztrace.workflow.permissions import require_role


def approve(transaction: Transaction, who: str, typed: str, typed_role: str | None, note: str, seen: int) -> Plan:
    """`seen` is the entry at which the approver looked: nobody signs for what was changed after that."""
    wanted = APPROVERS if typed_role is None else (role_named(typed_role),)
    if not set(wanted) <= set(APPROVERS):
        raise InputError(f"A hazard is approved as {' or as '.join(APPROVERS)}. Give one of those with --role.")
    require_role(transaction, who, wanted, "approve a hazard")
    hazard = subject(transaction, typed)
    _refuse_unseen_changes(transaction, hazard, seen)
    grounds = Grounds(transaction, [hazard])
    if problems := grounds.objections(hazard):
        raise InputError(*problems)
    held = [role for role in wanted if role in roles_of(transaction, who)]
    role = _role_to_sign(hazard, grounds.standings[hazard.id], who, held)
    if role is None:
        return Plan([])
    title, expiry = f"Approved by {who} as {role}", grounds.expiry(hazard.id)
    return Plan(step(transaction, who, hazard.id, steps.APPROVED, title, role=role, note=note, **expiry))


def _role_to_sign(hazard: Node, standing: Standing, who: str, held: list[str]) -> str | None:
    unsigned = [role for role in held if role not in standing.approvals]
    signed = [role for role, approval in standing.approvals.items() if identity(approval.person) == identity(who)]
    if signed and unsigned:
        raise InputError(f"{who} has approved {hazard.id} as {signed[0]}, so the {unsigned[0]} must be someone else.")
    if len(unsigned) > 1:
        raise InputError(f"{who} holds both roles, but can approve in only one. Say which with --role.")
    return unsigned[0] if unsigned else None


def _refuse_unseen_changes(transaction: Transaction, hazard: Node, seen: int) -> None:
    if seen == transaction.head.seq:
        return
    disturbances = Disturbances(transaction)
    disturbances.note([operation for entry in transaction.entries(after=seen) for operation in entry.operations])
    changes: Iterator[str] = disturbances.changes_under().get(hazard.id, iter(()))
    if change := next(changes, None):
        raise ConflictError(f"{change} after entry {seen}, so nothing was written. Look at {hazard.id} again first.")


def close(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    require_role(transaction, who, EDITORS, "close a hazard")
    hazard = subject(transaction, typed)
    grounds = Grounds(transaction, [hazard])
    standing = grounds.standings[hazard.id]
    if standing.stage == "closed":
        return Plan([])
    if problems := [*grounds.objections(hazard), *missing_approvals(hazard, standing)]:
        raise InputError(*problems)
    return Plan(step(transaction, who, hazard.id, steps.CLOSED, f"Closed by {who}", note=note))


def reject(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    require_role(transaction, who, APPROVERS, "reject a mitigation", or_alone=True)
    hazard, note = subject(transaction, typed), required(note, "The reason", "it with --why")
    status = load_standings(transaction, [hazard])[hazard.id].status(hazard)
    if status not in ("pending", "controlled"):
        remedy = "Use `haztrace reopen`." if status == "closed" else "Add a comment instead."
        raise InputError(f"{hazard.id} is {status}, so no mitigation awaits review. {remedy}")
    return Plan(step(transaction, who, hazard.id, steps.REJECTED, f"Rejected by {who}", note=note))


def reopen(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    """Doubt needs no rank: anyone who may edit may reopen."""
    require_role(transaction, who, EDITORS, "reopen a hazard")
    hazard, note = subject(transaction, typed), required(note, "The reason", "it with --why")
    standing = load_standings(transaction, [hazard])[hazard.id]
    if standing.stage != "closed" and not standing.needs_review:
        raise InputError(f"{hazard.id} is {standing.status(hazard)}, not closed, so it cannot be reopened.")
    return Plan(step(transaction, who, hazard.id, steps.REOPENED, f"Reopened by {who}", note=note))
