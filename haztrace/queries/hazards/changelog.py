"""The change log: for each change to a hazard, its date, assignee, new and old value, and who made it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.steps import Step, steps_of
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.programme.requirements import SETTING
from haztrace.graph_schema.phrases import link_phrase
from haztrace.graph_schema.records import Node, fingerprint
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Recorded, Transaction
from haztrace.queries.adoption import Decision, decisions
from haztrace.queries.items import require_kind
from haztrace.queries.library import live_and_retired
from haztrace.queries.rows import Result, Rows
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import natural

_Change = tuple[str, Value | None, Value | None]  # field, old, new


@dataclass(frozen=True)
class LoggedChange(Result):
    date: str
    hazard: str
    assignee: str | None
    field: str
    new: Value | None
    old: Value | None
    who: str | None  # nobody, where time alone ended an approval
    why: str
    entry: int | None


class History(NamedTuple):
    changes: list[LoggedChange]
    depends_on_time: bool  # an approval of it has rested on a periodic test


def changelog(transaction: Transaction, typed: str | None) -> Rows[LoggedChange]:
    """Oldest first. The whole log's includes retired hazards, and decisions on the programme, which name no hazard."""
    if typed is None:
        ids = [node.id for node in live_and_retired(transaction.graph, "Hazard")]
    else:
        ids = [require_kind(transaction, typed, "Hazard").id]
    histories = histories_of(transaction, ids, status_only=False)
    changes = []
    for item in sorted(ids, key=natural):
        changes += histories[item].changes
    if typed is None:
        changes += map(_on_programme, decisions(transaction))
    return Rows(sorted(changes, key=lambda change: datetime.fromisoformat(change.date)))


def histories_of(transaction: Transaction, hazards: Collection[str], status_only: bool) -> dict[str, History]:
    """The changes to each of these hazards, live or retired."""
    traversal = Traversal(transaction)
    traversal.step("hazards/steps", hazards)
    records = defaultdict(list)
    for record in transaction.history(hazards, only_links=("STEP_OF",) if status_only else None):
        for item in {record.operation.item, record.operation.to}:
            records[item].append(record)
    histories = {}
    for item in hazards:
        taken = steps_of(traversal.found, item)
        changes = _Replay(item).changes(records[item], taken, transaction.now())
        wanted = [change for change in changes if change.field == "status" or not status_only]
        histories[item] = History(wanted, depends_on_time=any(step.good_until for step in taken))
    return histories


def _on_programme(decision: Decision) -> LoggedChange:
    header = decision.header
    new = "required" if decision.is_adopted else "withdrawn"
    old = None if decision.is_adopted else "required"
    return LoggedChange(header.time, "", None, SETTING + decision.name, new, old, header.who, header.why, header.seq)


class _Replay:
    """One hazard's life, entry by entry."""

    def __init__(self, item: str) -> None:
        self._hazard, self._standing = Node(item, "Hazard", {}), LifeCycle()
        self._status: str | None = None

    def changes(self, records: Sequence[Recorded], taken: Sequence[Step], now: datetime) -> Iterator[LoggedChange]:
        step_at = {step.entry: step for step in taken}
        for header, group in groupby(records, key=lambda record: record.header):
            step = step_at.get(header.seq)
            yield from self._passing_of_time(datetime.fromisoformat(step.time if step else header.time))
            changes = [change for _, operation in group for change in self._apply(operation)]
            if step:
                self._standing.take(step)
                changes += [] if step.action == steps.RENEWED else [("step", None, step.title)]
            why = step.note if step and step.note else header.why
            yield from self._rows(changes, header.time, header.who, why, header.seq)
        yield from self._passing_of_time(now)

    def _passing_of_time(self, now: datetime) -> Iterator[LoggedChange]:
        if lapse := self._standing.pass_time(now):
            yield from self._rows([("step", None, lapse.title)], lapse.time, None, lapse.note, None)

    def _apply(self, operation: Operation) -> Iterator[_Change]:
        hazard = self._hazard
        if operation.verb in ("retire", "reinstate"):
            hazard.retired = operation.verb == "retire"
        elif operation.verb in ("link", "unlink") and operation.type != "STEP_OF":
            is_start = operation.item == hazard.id
            phrase, other = link_phrase(operation.type, is_start), operation.to if is_start else operation.item
            yield (phrase, None, other) if operation.verb == "link" else (phrase, other, None)
        for name, (old, new) in operation.fields.items():
            hazard.fields.pop(name, None)
            hazard.fields |= {} if new is None else {name: new}
            yield name, old, new
        if operation.fields:
            hazard.fingerprint = fingerprint(hazard.kind, hazard.fields)

    def _rows(
        self, changes: list[_Change], date: str, who: str | None, why: str, entry: int | None
    ) -> list[LoggedChange]:
        before, self._status = self._status, "retired" if self._hazard.retired else self._standing.status(self._hazard)
        if self._status != before:
            changes.append(("status", before, self._status))
        item, assignee = self._hazard.id, written(self._hazard, "assignee") or None
        return [LoggedChange(date, item, assignee, name, new, old, who, why, entry) for name, old, new in changes]
