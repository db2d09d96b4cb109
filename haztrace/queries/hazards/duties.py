"""Reading from the journal what was asked of hazards when they were closed."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from haztrace.analysis.hazards.duties import Duties, SinceClosing
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction

_PLACEMENT = links_with("placement")
_FOLLOWED = _PLACEMENT | {"LEADS_TO"}


def duties_since(transaction: Transaction, closed_at: Mapping[str, int]) -> dict[str, SinceClosing]:
    """The duties of each hazard at the entry that closed it, and now."""
    past = _Past(transaction, closed_at.keys())
    now = transaction.head.seq
    return {item: SinceClosing(past.duties(item, entry), past.duties(item, now)) for item, entry in closed_at.items()}


class _Past:
    """The history of some hazards, and of every accident, place and assumption that they have ever had."""

    def __init__(self, transaction: Transaction, hazards: Collection[str]) -> None:
        self._edits: dict[str, list[tuple[int, Operation]]] = defaultdict(list)
        self._links: dict[str, list[tuple[int, Operation, str]]] = defaultdict(list)  # with the other end
        self._kinds: dict[str, str] = {}
        seen = set(hazards)
        frontier = set(hazards)
        while frontier:
            frontier = self._load(transaction, frontier) - seen
            seen |= frontier

    def duties(self, hazard: str, entry: int) -> Duties:
        accidents = {}
        for accident in self._linked(hazard, {"LEADS_TO"}, entry):
            accidents[accident] = self._fields(accident, entry).get("severity")
        places = reach([hazard], lambda item: self._linked(item, _PLACEMENT, entry)) - {hazard}
        support: set[str] = set()
        for place in places:
            support |= self._linked(place, {"SUPPORTS"}, entry)
        assumptions = {item for item in support if self._kinds[item] == "Assumption"}
        return Duties(self._fields(hazard, entry), accidents, places, assumptions)

    def _load(self, transaction: Transaction, items: set[str]) -> set[str]:
        """Returns the items at the other ends of the links that it kept."""
        reached = set()
        for header, operation in transaction.history(items):
            if not operation.is_on_link:
                self._edits[operation.item].append((header.seq, operation))
                if operation.kind:
                    self._kinds[operation.item] = operation.kind
            elif operation.type in _FOLLOWED and operation.item in items:
                self._links[operation.item].append((header.seq, operation, operation.to))
                reached.add(operation.to)
            elif operation.type == "SUPPORTS" and operation.to in items:
                self._links[operation.to].append((header.seq, operation, operation.item))
                reached.add(operation.item)
        return reached

    def _linked(self, item: str, types: Collection[str], entry: int) -> set[str]:
        is_linked = {}
        for seq, operation, other in self._links[item]:
            if seq <= entry and operation.type in types:
                is_linked[other] = operation.verb != "unlink"
        return {other for other in is_linked if is_linked[other] and not self._is_retired(other, entry)}

    def _is_retired(self, item: str, entry: int) -> bool:
        verbs = [operation.verb for seq, operation in self._edits[item] if seq <= entry]
        return verbs[-1:] == ["retire"]

    def _fields(self, item: str, entry: int) -> dict[str, Value]:
        latest: dict[str, Value | None] = {}
        for seq, operation in self._edits[item]:
            if seq <= entry:
                latest |= {name: new for name, (_, new) in operation.fields.items()}
        return {name: value for name, value in latest.items() if value is not None}
