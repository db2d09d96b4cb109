"""What other organisations have agreed to or been told, and hazards handed to them."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.life_cycle import Handover
from haztrace.analysis.hazards.people import APPROVERS, EDITORS, identity
from haztrace.analysis.hazards.steps import Agreement
from haztrace.analysis.hazards.terms import risk_content
from haztrace.errors import InputError, Problem, command, option
from haztrace.graph_schema.dates import parse_typed_date, span
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line, parse_name
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.workflow.edits import Plan, set_fields
from haztrace.workflow.hazards.agreements import AGREEMENTS
from haztrace.workflow.hazards.recording import required, step, subject
from haztrace.workflow.permissions import require_role


def agree(
    transaction: Transaction, who: str, typed: Sequence[str], party: str, reference: str, note: str, date: str = ""
) -> Plan:
    """Record that the party agrees to each item as it now stands. `AGREEMENTS` says what that means for its kind."""
    require_role(transaction, who, APPROVERS, "record an agreement", or_alone=True)
    agreements = {}
    problems: list[str] = []
    for node in _subjects(transaction, typed, *AGREEMENTS):
        try:
            agreements[node.id] = AGREEMENTS[node.kind](transaction, node)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return _answers(transaction, who, agreements, steps.AGREED, party, reference, note, date)


def notify(transaction: Transaction, who: str, typed: Sequence[str], party: str, reference: str, note: str) -> Plan:
    """Record that the party was told in writing of these hazards."""
    require_role(transaction, who, APPROVERS, "record a written notice", or_alone=True)
    hazards = _subjects(transaction, typed, "Hazard")
    notices = {hazard.id: Agreement(risk_content(hazard), "Written notice to") for hazard in hazards}
    return _answers(transaction, who, notices, steps.NOTIFIED, party, reference, note)


def _subjects(transaction: Transaction, typed: Sequence[str], *kinds: str) -> list[Node]:
    if not typed:
        raise InputError("Name one or more items.")
    return list({node.id: node for node in (subject(transaction, item, *kinds) for item in typed)}.values())


def _answers(
    transaction: Transaction,
    who: str,
    agreements: Mapping[str, Agreement],
    action: str,
    party: str,
    reference: str,
    note: str,
    date: str = "",
) -> Plan:
    details = {"party": _party(party), "reference": _reference(reference), "note": note}
    operations = []
    for item, agreement in agreements.items():
        details["dated"] = _earlier_date(transaction, item, agreement, date) if date.strip() else ""
        when = f" on {details['dated'][:10]}" if details["dated"] else ""
        title = f"{agreement.words} {details['party']}{when}, recorded by {who}"
        operations += step(transaction, who, item, action, title, about=agreement.about, **details)
    return Plan(operations)


def _earlier_date(transaction: Transaction, item: str, agreement: Agreement, typed: str) -> str:
    if agreement.earliest is None:
        cause = f"An agreement to {item} counts from when it is recorded."
        raise InputError(Problem(cause, "Leave out " + option("date") + ".", field="date"))
    now = transaction.now()
    date = parse_typed_date(one_line(typed))
    start, end = span(date, now.tzinfo)
    if start > now.timestamp():
        raise InputError(Problem(f"The approval is dated {date}, in the future.", "Correct the date.", field="date"))
    earliest = datetime.fromisoformat(agreement.earliest).timestamp() if agreement.earliest else -math.inf
    if end < earliest:
        cause = (
            f"An earlier approval was of something else, so this one of {item} cannot date from before "
            f"{agreement.earliest[:10]}."
        )
        raise InputError(Problem(cause, "Give a later date, or none.", field="date"))
    return date if start >= earliest else agreement.earliest


def _party(typed: str) -> str:
    return parse_name(required(typed, "The organisation", "party", "Give its name."), "organisation's name")


def _reference(typed: str) -> str:
    return required(typed, "The letter, minute or report", "reference")


def offer_transfer(
    transaction: Transaction, who: str, typed: str, to: str, concerned: Sequence[str], note: str
) -> Plan:
    require_role(transaction, who, EDITORS, "transfer a hazard")
    hazard = subject(transaction, typed)
    life_cycle = load_life_cycles(transaction, [hazard])[hazard.id]
    if life_cycle.stage == "closed":
        raise InputError(f"{hazard.id} is closed. Reopen it before handing it over.")
    if life_cycle.transfer and not life_cycle.transfer.is_complete(hazard):
        raise InputError(
            f"{hazard.id} is already offered to {life_cycle.transfer.offer.party}. Withdraw that offer first."
        )
    to, *others = {identity(name): name for name in map(_party, (to, *concerned))}.values()
    title = f"Offered to {to} by {who}"
    return Plan(step(transaction, who, hazard.id, steps.OFFERED, title, party=to, others="\n".join(others), note=note))


def evaluate_transfer(transaction: Transaction, who: str, typed: str, reference: str, note: str) -> Plan:
    require_role(transaction, who, EDITORS, "record the evaluation of a transfer")
    hazard, transfer = _in_transfer(transaction, typed)
    if transfer.is_evaluated(hazard):
        return Plan([])
    details = {"party": transfer.offer.party, "reference": _reference(reference), "about": hazard.fingerprint}
    title = f"Evaluated by {transfer.offer.party}, recorded by {who}"
    return Plan(step(transaction, who, hazard.id, steps.EVALUATED, title, note=note, **details))


def agree_transfer(transaction: Transaction, who: str, typed: str, typed_party: str, reference: str, note: str) -> Plan:
    require_role(transaction, who, APPROVERS, "record an agreement", or_alone=True)
    hazard, transfer = _in_transfer(transaction, typed)
    party = next((party for party in transfer.parties if identity(party) == identity(typed_party)), None)
    if party is None:
        raise InputError(f"{typed_party} is no party to this transfer. Name one of {', '.join(transfer.parties)}.")
    if not transfer.is_evaluated(hazard):
        raise InputError(f"{transfer.offer.party} has not evaluated {hazard.id} as it now stands. Record that first.")
    if party not in (awaited := transfer.awaited(hazard)):
        return Plan([])
    details = {"party": party, "reference": _reference(reference), "about": hazard.fingerprint, "note": note}
    title = f"Transfer agreed by {party}, recorded by {who}"
    handed_over = {"organisation": transfer.offer.party} if awaited == [party] else {}
    edits = set_fields(transaction, hazard.id, handed_over).operations
    return Plan([*edits, *step(transaction, who, hazard.id, steps.TRANSFER_AGREED, title, **details)])


def withdraw_transfer(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    require_role(transaction, who, EDITORS, "withdraw a transfer")
    hazard, transfer = _in_transfer(transaction, typed)
    to, note = transfer.offer.party, required(note, "The reason", "why")
    if transfer.is_complete(hazard):
        raise InputError(f"{to} has taken over {hazard.id}. To take it back, offer it to your own organisation.")
    return Plan(step(transaction, who, hazard.id, steps.WITHDRAWN, f"Offer to {to} withdrawn by {who}", note=note))


def _in_transfer(transaction: Transaction, typed: str) -> tuple[Node, Handover]:
    hazard = subject(transaction, typed)
    if transfer := load_life_cycles(transaction, [hazard])[hazard.id].transfer:
        return hazard, transfer
    raise InputError(
        Problem(f"{hazard.id} has not been offered to anyone.", "Use " + command("transfer offer") + " first.")
    )
