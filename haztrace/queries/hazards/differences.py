"""What changed between two points, field by field."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from haztrace.errors import InputError
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import THE_LOG, FieldChanges, Operation
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import BASELINE, Point
from haztrace.queries.hazards.cached_views import cached_views
from haztrace.queries.hazards.life_cycles import hazard_views
from haztrace.queries.results import Item
from haztrace.queries.rows import Result, Rows
from haztrace.queries.snapshots import whole_log
from haztrace.queries.views import natural

_WORKED_OUT = ("status", "verdict", "initial_risk", "residual_risk")
_STEP_LINKS = {"Step": "STEP_OF", "ChangeStep": "PROGRESS_OF"}  # to what the step is about


@dataclass(frozen=True)
class Difference(Result):
    item: str  # empty for a setting of the log
    kind: str
    title: str
    change: str  # added, changed, retired, reinstated, linked, unlinked, step, or computed
    field: str | None = None  # for a link, its type
    old: Value | None = None
    new: Value | None = None


@dataclass(frozen=True)
class Diff(Result):
    start: str
    end: str
    start_entry: int
    end_entry: int
    differences: Rows[Difference]


class _NetChanges:
    """Operations summed up, so that what was done and then undone cancels out."""

    def __init__(self, operations: Iterable[Operation]) -> None:
        self.added: set[str] = set()
        self.fields: dict[str, FieldChanges] = {}
        self.retirements: dict[str, str] = {}
        self.links: dict[LinkKey, str] = {}
        for operation in operations:
            self._take(operation)

    def _take(self, operation: Operation) -> None:
        item, verb = operation.item, operation.verb
        if verb == "add":
            self.added.add(item)
        if verb in ("link", "unlink") and not self.links.pop(operation.link, None):
            self.links[operation.link] = f"{verb}ed"
        if verb in ("retire", "reinstate") and not self.retirements.pop(item, None):
            self.retirements[item] = f"{verb}d"
        for name, (old, new) in operation.fields.items():
            fields = self.fields.setdefault(item, {})
            fields[name] = (fields[name][0] if name in fields else old, new)

    def rows(self) -> Iterator[tuple[str, str, str | None, Value | None, Value | None]]:
        yield from ((item, "added", None, None, None) for item in self.added - self.fields.keys())
        for item, fields in self.fields.items():
            change = "added" if item in self.added else "changed"
            for name, (old, new) in fields.items():
                if old != new and not (item == THE_LOG and name.startswith(BASELINE)):
                    yield item, change, name, old, new
        yield from ((item, change, None, None, None) for item, change in self.retirements.items())
        for link, change in self.links.items():
            old, new = (None, link.end) if change == "linked" else (link.end, None)
            yield link.start, change, link.type, old, new


def diff(transaction: Transaction, start: Point, end: Point, afresh: bool = True) -> Diff:
    """`transaction` sees the log at `end`. Unless `afresh`, the hazards' answers are those that the graph holds."""
    if (end.entry, end.time) < (start.entry, start.time):
        raise InputError(f"{end.name} is earlier than {start.name}. Name the earlier one first.")
    entries = transaction.entries(after=start.entry)
    operations = (operation for entry in entries for operation in entry.operations)
    rows = list(_NetChanges(operation for operation in operations if not operation.is_aside).rows())
    earlier = _hazards_at(transaction, start, afresh)
    for hazard in _hazards(transaction, afresh):
        for name in _WORKED_OUT:
            old, new = getattr(earlier.get(hazard.id), name, None), getattr(hazard, name)
            if old != new:
                rows.append((hazard.id, "computed", name, old, new))
    subjects = {str(row[4]) for row in rows if row[2] in _STEP_LINKS.values()}
    nodes = transaction.graph.nodes({row[0] for row in rows} | subjects)
    differences = []
    for item, change, field, old, new in rows:
        if item == THE_LOG:
            differences.append(Difference(item, "Setting", "", change, field, old, new))
        elif field and field == _STEP_LINKS.get(nodes[item].kind):  # shown with its subject; its title tells it all
            subject = nodes[str(new)]
            differences.append(
                Difference(subject.id, subject.kind, subject.title, "step", None, None, nodes[item].title)
            )
        elif nodes[item].kind not in _STEP_LINKS and (nodes[item].kind, field) != ("Waiver", "about"):
            differences.append(Difference(item, nodes[item].kind, nodes[item].title, change, field, old, new))
    differences.sort(key=lambda difference: natural(difference.item))
    return Diff(start.name, end.name, start.entry, end.entry, Rows(differences))


def _hazards(transaction: Transaction, afresh: bool) -> Rows[Item]:
    if afresh:
        return hazard_views(transaction, whole_log(transaction))
    return cached_views(transaction, "Hazard")


def _hazards_at(transaction: Transaction, point: Point, afresh: bool) -> dict[str, Item]:
    """The past may be slow to replay and never changes, so the point last asked for is kept."""
    hazards: dict[str, Item]
    kept_for, hazards = transaction.memory.get(__name__, (None, {}))
    if kept_for != (point, afresh):
        with closing(ScratchStore("", transaction, point.entry, point.time)) as past:
            hazards = {hazard.id: hazard for hazard in past.read(lambda then: _hazards(then, afresh))}
        transaction.memory[__name__] = (point, afresh), hazards
    return hazards
