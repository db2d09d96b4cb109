"""Whether anything that lay behind a waived finding has changed. The journal tells, so old waivers are bound too."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from haztrace.analysis.hazards.terms import plain
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import FAILURES
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Recorded, Transaction
from haztrace.queries.hazards.approval_impact import signed_changes
from haztrace.queries.traversal import Traversal, items_of

_BELOW = links_with("approval") - {"INSTANCE_OF"}  # fitting or removing a unit is no change to a design
_ABOVE = (links_with("approval") - {"SUPPORTS"}) | {"LEADS_TO"}
_TARGETS = {*RANK_FIELDS["initial"], *RANK_FIELDS["residual"], "threshold", "mtthe", "risk_threshold", "allocated"}
_PLACES = ("System", "Function")


class _Behind(NamedTuple):
    """What lies behind a finding on one item."""

    item: str
    below: set[str]  # the item, what it is about, and all that those rest on
    above: set[str]  # those again, and the way up from them to hazards and accidents


class WaiverBasis:
    """Loads what lies behind the findings on some items, with its history."""

    def __init__(self, transaction: Transaction, items: Collection[Node]) -> None:
        self._traversal = Traversal(transaction, items)
        self._graph = self._traversal.found
        self._behind = self._load([item for item in items if item.kind == "Change" or not item.retired])
        watched = {item.id for item in items}
        for behind in self._behind.values():
            watched |= behind.below | behind.above
        self._history: dict[str, list[Recorded]] = defaultdict(list)
        for record in transaction.history(watched):
            for item in watched.intersection((record.operation.item, record.operation.to)):
                self._history[item].append(record)

    def change_since(self, item: str, entry: int, counts_occurrences: bool) -> str | None:
        """A sentence on the first change behind the item after this entry, if there is one."""
        behind = self._behind.get(item, _Behind(item, {item}, set()))
        later = []
        for watched in sorted(behind.below | behind.above):
            later += [record for record in self._history[watched] if record.header.seq > entry]
        later.sort(key=lambda record: record.header.seq)
        self._traversal.load({record.operation.item for record in later})
        for header, operation in later:
            for change in self._changes(behind, operation, counts_occurrences):
                return f"{change} on {header.time[:10]} (entry {header.seq})."
        return None

    def _load(self, items: list[Node]) -> dict[str, _Behind]:
        traversal = self._traversal
        traversal.step("neighbours", [item.id for item in items])
        traversal.walk("below", [item.id for item in items if item.kind in _PLACES])
        subjects = {item.id: self._subjects(item) for item in items}
        starts: set[str] = set().union(*subjects.values())
        traversal.walk("above", starts)
        designs = {item for item in starts if self._graph.nodes[item].kind not in (*_PLACES, "Accident")}
        traversal.step("neighbours", designs | items_of(traversal.walk("below", designs)))  # to see what was retired
        behind = {}
        for item, own in subjects.items():
            above = reach(own, lambda one: self._graph.ends(one, _ABOVE))
            if self._graph.nodes[item].kind in _PLACES:
                behind[item] = _Behind(item, {item}, above)
            else:
                behind[item] = _Behind(item, reach(own, self._step_down), above)
        return behind

    def _subjects(self, item: Node) -> set[str]:
        """The item, with the targets and edits of a change, the hazard of a record, or the hazards of a place."""
        graph = self._graph
        if item.kind in _PLACES:
            return reach([item.id], lambda one: graph.starts(one, links_with("placement")))
        about = graph.ends(item.id, ("CHANGES", "OCCURRENCE_OF", "CASE_OF", "INSTANCE_OF"))
        return {item.id, *about, *graph.starts(item.id, ("EDIT_OF",))}

    def _step_down(self, item: str) -> list[str]:
        node = self._graph.nodes[item]
        return [] if node.retired or node.kind in _PLACES else self._graph.starts(item, _BELOW)

    def _changes(self, behind: _Behind, operation: Operation, counts_occurrences: bool) -> Iterator[str]:
        node = self._graph.nodes[operation.item]
        if operation.verb in ("link", "unlink"):
            yield from self._link_changes(behind, operation, counts_occurrences)
        elif operation.verb == "edit" and node.id != behind.item:  # the waiver holds a digest of its own item
            names = [name for name, (old, new) in operation.fields.items() if plain(old) != plain(new)]
            watched = _TARGETS.intersection(names)
            if node.id in behind.below:
                watched.update(signed_changes(node, operation))
            if watched:
                yield f"The {', '.join(sorted(watched))} of {node.kind} {node.id} changed"
        elif operation.verb == "reinstate" or (operation.verb == "retire" and node.id in behind.below - {behind.item}):
            yield f"{node.kind} {node.id} was {operation.verb}d"

    def _link_changes(self, behind: _Behind, link: Operation, counts_occurrences: bool) -> Iterator[str]:
        start = self._graph.nodes[link.item]
        is_made = link.verb == "link"
        if link.type == "RESULT_OF" and is_made and start.fields.get("outcome") in FAILURES:
            yield f"A failure of {link.to} was recorded"
        elif link.type == "CASE_OF" and is_made:
            yield f"An exceedance was opened for {link.to}"
        elif link.type == "OCCURRENCE_OF" and is_made and counts_occurrences and start.fields.get("count") != 0:
            yield f"An occurrence of {link.to} was recorded"
        elif self._alters_design(behind, link) or (is_made and self._widens(behind, link)):
            yield f"The link {link.link} was {'made' if is_made else 'removed'}"

    def _alters_design(self, behind: _Behind, link: Operation) -> bool:
        if link.type in ("CHANGES", "EDIT_OF"):
            return behind.item == (link.item if link.type == "CHANGES" else link.to)
        return link.type in _BELOW and link.to in behind.below and self._graph.nodes[link.to].kind not in _PLACES

    def _widens(self, behind: _Behind, link: Operation) -> bool:
        """Whether a new link makes more depend on the item."""
        if link.type == "ARISES_IN":
            is_on_place = self._graph.nodes[behind.item].kind in _PLACES
            return is_on_place and link.to in behind.above
        return link.type in _ABOVE and link.item in behind.above
