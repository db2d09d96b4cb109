"""From open to controlled: who has the hazard, and how far they are."""

from collections.abc import Sequence

from haztrace.analysis.evidence.verdict_rules import hazard_without_mitigation
from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.life_cycle_rules import awaited_for_transfer
from haztrace.analysis.hazards.people import ANYONE, EDITORS, identity, is_assigned
from haztrace.analysis.hazards.terms import written
from haztrace.errors import InputError, Problem, command, did_you_mean
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import parse_name, parse_text
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approval_basis import ApprovalBasis
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.queries.hazards.people import people_by_identity
from haztrace.workflow.edits import Plan, set_fields
from haztrace.workflow.hazards.recording import required, step, subject
from haztrace.workflow.permissions import require_role


def assign(transaction: Transaction, who: str, typed: str, assignee: str, others: Sequence[str], note: str) -> Plan:
    require_role(transaction, who, EDITORS, "assign a hazard")
    hazard = subject(transaction, typed)
    assignee, *others = (_able_person(transaction, name) for name in (assignee, *others))
    edits = set_fields(transaction, hazard.id, {"assignee": assignee, "co_assignees": "; ".join(others)}).operations
    life_cycle = load_life_cycles(transaction, [hazard])[hazard.id]
    if identity(life_cycle.assigned_to) == identity(assignee) == identity(written(hazard, "assignee")):
        return Plan(edits)
    title = f"Taken on by {assignee}" if identity(assignee) == identity(who) else f"Assigned to {assignee} by {who}"
    return Plan([*edits, *step(transaction, who, hazard.id, steps.ASSIGNED, title, party=assignee, note=note)])


def _able_person(transaction: Transaction, typed: str) -> str:
    """The name as the register spells it. A hazard given to someone who cannot write would never be accepted."""
    name, people = parse_name(typed, "assignee's name"), people_by_identity(transaction)
    person = people.get(identity(name))
    roles = person or people.get(ANYONE)
    if people and (roles is None or set(roles.roles).isdisjoint(EDITORS)):
        hint = "" if person else did_you_mean(name, (other.name for other in people.values()))
        raise InputError(
            Problem(
                f"{name} may not change this log, so cannot take a hazard.",
                "See " + command("people list") + f".{hint}",
                field="assignee",
            )
        )
    return person.name if person else name


def accept(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    hazard = _own_hazard(transaction, who, typed, "accept")
    if load_life_cycles(transaction, [hazard])[hazard.id].is_accepted(hazard):
        return Plan([])
    return Plan(step(transaction, who, hazard.id, steps.ACCEPTED, f"Accepted by {who}", note=note))


def decline(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    hazard = _own_hazard(transaction, who, typed, "decline")
    note = required(note, "The reason", "why")
    edits = set_fields(transaction, hazard.id, {"assignee": ""}).operations
    return Plan([*edits, *step(transaction, who, hazard.id, steps.DECLINED, f"Declined by {who}", note=note)])


def _own_hazard(transaction: Transaction, who: str, typed: str, verb: str) -> Node:
    require_role(transaction, who, EDITORS, f"{verb} a hazard")
    hazard = subject(transaction, typed)
    assignee = written(hazard, "assignee")
    if identity(assignee) != identity(who):
        raise InputError(
            Problem(
                f"Only its assignee can {verb} {hazard.id}, and that is {assignee or 'nobody yet'}, not {who}.",
                command("assign") + " changes the assignee.",
            )
        )
    return hazard


def submit(transaction: Transaction, who: str, typed: str, note: str) -> Plan:
    require_role(transaction, who, EDITORS, "submit a hazard")
    hazard = subject(transaction, typed)
    item = hazard.id
    assignee = written(hazard, "assignee")
    basis = ApprovalBasis(transaction, [hazard])
    life_cycle = basis.life_cycle(hazard)
    if life_cycle.stage != "open":
        return Plan([])
    problems = [finding.message for finding in basis.log.findings_of(hazard_without_mitigation)]
    if not assignee:
        problems.append(Problem(f"{item} is assigned to nobody.", "Use " + command("assign") + " first."))
    elif not life_cycle.is_accepted(hazard):
        problems.append(Problem(f"{assignee} has not accepted {item} yet.", "That takes " + command("accept") + "."))
    if assignee and not is_assigned(who, hazard):
        problems.append(f"Only {assignee} or a co-assignee can submit {item}.")
    if problems:
        raise InputError(*problems)
    operations = step(transaction, who, item, steps.SUBMITTED, f"Submitted for review by {who}", note=note)
    return Plan(operations, ["It cannot be approved yet. " + problem for problem in basis.objections(hazard)])


def control(transaction: Transaction, who: str, typed: str, reference: str, note: str) -> Plan:
    require_role(transaction, who, EDITORS, "put a hazard under configuration control")
    hazard = subject(transaction, typed)
    reference = required(reference, "The release or baseline that holds the mitigation", "reference")
    life_cycle = load_life_cycles(transaction, [hazard])[hazard.id]
    problems = list(awaited_for_transfer(hazard, life_cycle))
    if (status := life_cycle.status(hazard)) == "controlled":
        return Plan([])
    if status != "pending":
        problems.append(f"{hazard.id} is {status}. Only a pending hazard, one that is submitted, becomes controlled.")
    if problems:
        raise InputError(*problems)
    title = f"Put under configuration control by {who}"
    return Plan(step(transaction, who, hazard.id, steps.CONTROLLED, title, reference=reference, note=note))


def comment(transaction: Transaction, who: str, typed: str, text: str) -> Plan:
    require_role(transaction, who, EDITORS, "comment")
    hazard = subject(transaction, typed)
    if not parse_text(text):
        raise InputError("The comment is empty. Give its text.")
    return Plan(step(transaction, who, hazard.id, steps.COMMENTED, f"Comment by {who}", note=text))
