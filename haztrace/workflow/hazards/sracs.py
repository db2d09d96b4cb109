"""Application conditions on their way from one safety case to the next."""

from collections.abc import Sequence

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.people import APPROVERS, EDITORS
from haztrace.analysis.hazards.products import ACCEPTED, Holding, holdings
from haztrace.analysis.hazards.terms import SAFETY_CASES, term
from haztrace.errors import InputError, Problem, command, option
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_kind
from haztrace.queries.traversal import Traversal
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards.recording import required, step, subject
from haztrace.workflow.permissions import require_role


def hand_on(
    transaction: Transaction, who: str, action: str, typed: str, source: str, targets: Sequence[str], note: str
) -> Plan:
    """Export a condition from a system's own safety case, or pass on one that the system was given."""
    require_role(transaction, who, EDITORS, "export or pass on an application condition")
    condition, held = _condition(transaction, typed)
    giver = subject(transaction, source, "System")
    receivers = {node.id: node for node in (subject(transaction, target, "System") for target in targets)}
    if not receivers:
        raise InputError("Name the system whose safety case is to receive the condition, with " + option("to") + ".")
    if action == steps.EXPORTED and giver.id in held:
        raise InputError(
            Problem(f"{giver.id} was given {condition.id} by another system.", "Use " + command("srac pass") + ".")
        )
    route = _holding(condition, held, giver).route if action == steps.PASSED_ON else (giver.id,)
    for receiver in receivers.values():
        if receiver.id in held or receiver.id in route:
            raise InputError(f"{condition.id} has already reached {receiver.id}. Name the next safety case.")
        _require_onwards(giver, receiver)
    title = f"{action.capitalize()} from {giver.id} to {', '.join(receivers)} by {who}"
    return Plan(
        step(transaction, who, condition.id, action, title, others="\n".join([giver.id, *receivers]), note=note)
    )


def _require_onwards(giver: Node, receiver: Node) -> None:
    order = list(SAFETY_CASES.spellings)
    earlier, later = (term(system, "safety_case", SAFETY_CASES) for system in (giver, receiver))
    if earlier and later and order.index(later) < order.index(earlier):
        raise InputError(
            f"{giver.id} is a {earlier} and {receiver.id} a {later}. Conditions travel from {' to '.join(order)}."
        )


def accept(transaction: Transaction, who: str, typed: str, system: str, reference: str, note: str) -> Plan:
    require_role(transaction, who, APPROVERS, "accept an application condition", or_alone=True)
    (condition, held), holder = _condition(transaction, typed), subject(transaction, system, "System")
    reference = required(reference, "The document that shows the condition to be met", "reference")
    if _holding(condition, held, holder).state == ACCEPTED:
        return Plan([])
    details = {"party": holder.id, "reference": reference, "about": condition.fingerprint, "note": note}
    details["edition"] = steps.EDITION
    return Plan(step(transaction, who, condition.id, steps.ACCEPTED, f"Accepted for {holder.id} by {who}", **details))


def withdraw(transaction: Transaction, who: str, typed: str, system: str, note: str) -> Plan:
    require_role(transaction, who, APPROVERS, "withdraw an application condition", or_alone=True)
    (condition, held), holder = _condition(transaction, typed), require_kind(transaction, system, "System")
    _holding(condition, held, holder)
    title, note = f"Withdrawn from {holder.id} by {who}", required(note, "The reason", "why")
    return Plan(step(transaction, who, condition.id, steps.WITHDRAWN, title, party=holder.id, note=note))


def _condition(transaction: Transaction, typed: str) -> tuple[Node, dict[str, Holding]]:
    condition, traversal = subject(transaction, typed, "Assumption"), Traversal(transaction)
    traversal.step("hazards/steps", [condition.id])
    held = holdings(condition, steps.steps_of(traversal.found, condition.id))
    return condition, {holding.route[-1]: holding for holding in held if holding.route}


def _holding(condition: Node, held: dict[str, Holding], system: Node) -> Holding:
    if system.id not in held:
        where = f"It is with {', '.join(held)}." if held else ("Export it first, with " + command("srac export") + ".")
        raise InputError(Problem(f"{system.id} does not hold the condition {condition.id}.", where))
    return held[system.id]
