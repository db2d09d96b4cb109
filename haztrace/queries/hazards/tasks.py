"""What is waiting for one person."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.people import APPROVERS, identity, is_assigned
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.schedules import DueDate
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.due_dates import load_due_dates
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.queries.hazards.people import roles_of
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.views import by_id


@dataclass(frozen=True)
class Task(Result):
    """Where a task concerns no hazard, `hazard` and `status` are empty, and `title` is that of its item."""

    hazard: str
    title: str
    safety_critical: bool
    status: str
    task: str
    item: str  # what is to be worked on: the hazard itself, or an action, say


def waiting_for(transaction: Transaction, person: str) -> Rows[Task]:
    """All on which it is this person's turn to act. What has a due date comes first, the earliest first."""
    hazards = {hazard.id: hazard for hazard in by_id(nodes_of_kind(transaction.graph, "Hazard"))}
    matrix = transaction.matrix()
    life_cycles = load_life_cycles(transaction, list(hazards.values()))
    approver_roles = set(roles_of(transaction, person)) & set(APPROVERS)

    def on_hazard(hazard: Node, words: str, item: str) -> Task:
        is_critical = matrix.is_safety_critical(hazard.fields)
        return Task(hazard.id, hazard.title, is_critical, life_cycles[hazard.id].status(hazard), words, item)

    tasks = []
    for due_date in load_due_dates(transaction):
        if not due_date.owner or identity(due_date.owner) != identity(person):
            continue
        words = _in_words(due_date, transaction.now().date())
        concerned = [hazards[hazard] for hazard in due_date.hazards if hazard in hazards]
        tasks += [on_hazard(hazard, words, due_date.item) for hazard in concerned]
        if not concerned:
            tasks.append(Task("", due_date.title, False, "", words, due_date.item))
    for hazard in hazards.values():
        words = _task(hazard, life_cycles[hazard.id], person, approver_roles)
        if words:
            tasks.append(on_hazard(hazard, words, hazard.id))
    return Rows(tasks)


def _in_words(due_date: DueDate, today: date) -> str:
    what = f"Overdue {due_date.task}" if due_date.is_overdue(today) else due_date.task.capitalize()
    when = f", due {due_date.due}" if due_date.due else ""
    return f"{what} {due_date.item}{when}: {due_date.title}"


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
