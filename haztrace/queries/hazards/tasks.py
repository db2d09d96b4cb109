"""What is waiting for one person."""

from collections.abc import Collection
from dataclasses import dataclass

from haztrace.analysis.hazards.actions import due_day, is_done, is_overdue
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.people import APPROVERS, identity, is_assigned
from haztrace.analysis.hazards.terms import written
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.queries.hazards.people import roles_of
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.views import by_id


@dataclass(frozen=True)
class Task(Result):
    hazard: str
    title: str
    safety_critical: bool
    status: str
    task: str


def waiting_for(transaction: Transaction, person: str) -> Rows[Task]:
    """The hazards on which it is this person's turn to act. Their open actions come first, the earliest due first."""
    hazards = by_id(nodes_of_kind(transaction.graph, "Hazard"))
    matrix = transaction.matrix()
    life_cycles = load_life_cycles(transaction, hazards)
    approver_roles = set(roles_of(transaction, person)) & set(APPROVERS)
    turns = _open_actions(transaction, person, hazards)
    turns += [(hazard, _task(hazard, life_cycles[hazard.id], person, approver_roles)) for hazard in hazards]
    tasks = []
    for hazard, task in turns:
        if task:
            is_critical = matrix.is_safety_critical(hazard.fields)
            tasks.append(Task(hazard.id, hazard.title, is_critical, life_cycles[hazard.id].status(hazard), task))
    return Rows(tasks)


def _open_actions(transaction: Transaction, person: str, hazards: Collection[Node]) -> list[tuple[Node, str]]:
    """Each of this person's open actions in words, with its hazard."""
    today = transaction.now().date()
    actions = {}
    for action in nodes_of_kind(transaction.graph, "Action"):
        if identity(written(action, "owner")) == identity(person) and not is_done(action.fields, today):
            actions[action.id] = action
    live = {hazard.id: hazard for hazard in hazards}
    links = [link for link in transaction.graph.edges_from(list(actions)) if link.type == "ACTION_FOR"]
    turns = []
    for link in sorted(links, key=lambda link: (due_day(actions[link.start].fields) or "none", link)):
        action = actions[link.start]
        words = "Overdue action" if is_overdue(action.fields, today) else "Action"
        due = f", due {due_day(action.fields)}" if "due" in action.fields else ""
        if link.end in live:
            turns.append((live[link.end], f"{words} {action.id}{due}: {action.title}"))
    return turns


def _task(hazard: Node, life_cycle: LifeCycle, person: str, roles: Collection[str]) -> str:
    status = life_cycle.status(hazard)
    is_mine = is_assigned(person, hazard)
    if status == "closed" or not (is_mine or roles):
        return ""
    if len(life_cycle.approvals) == len(APPROVERS):
        return "Close it"
    if life_cycle.needs_review and not life_cycle.approvals:
        return f"Review it: {life_cycle.needs_review[0]}"
    has_signed = any(identity(step.person) == identity(person) for step in life_cycle.approvals.values())
    if status in ("pending", "controlled"):
        return "Approve or reject it" if set(roles) - life_cycle.approvals.keys() and not has_signed else ""
    if identity(written(hazard, "assignee")) == identity(person) and not life_cycle.is_accepted(hazard):
        return "Accept or decline it"
    return "Mitigate it, then submit it" if is_mine else ""
