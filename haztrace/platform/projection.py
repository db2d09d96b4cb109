"""How operations become the graph. Writing, replaying, restoring and verifying all use this one definition."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from haztrace.errors import ConflictError, DamagedLogError, InputError
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.item_history import UnitRevision, add_unit_revision
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import LONG_AGO, Edge, LinkKey, Node, fingerprint
from haztrace.graph_schema.values import OUTCOMES
from haztrace.platform.change_sets import Operation
from haztrace.platform.item_history import EVIDENCE_LINKS, note_unit_of_run, note_unlink, take_back_unlink
from haztrace.platform.journal import Entry, Header

# Each version of the graph, with a digest of the declarations and the replay that make it. When the same journal would
# give another graph, a test fails and gives the line to add. Stored graphs and caches are then rebuilt.
SCHEMA_DIGESTS = {
    2: "43aba4af40aee672",
    3: "5941c6b10265330e",
    4: "f0c31f28ab10ab23",
}
GRAPH_VERSION = max(SCHEMA_DIGESTS)


class Projection:
    """Starts from the items and links that the operations touch; refuses an operation that does not fit them."""

    def __init__(self, nodes: dict[str, Node] | None = None, edges: dict[LinkKey, Edge] | None = None) -> None:
        self.nodes = nodes or {}
        self.edges = edges or {}
        self.altered_by_links: set[str] = set()  # the items that remember a link which was made or removed

    def apply(self, entry: Entry) -> None:
        for operation in entry.operations:
            self.apply_operation(operation, entry.header)

    def apply_operation(self, operation: Operation, header: Header) -> None:
        if operation.is_on_link:
            self._apply_to_link(operation, header)
        elif operation.verb != "configure":
            self._apply_to_item(operation, header)
            self._note_revision(operation, header)

    def replay(self, entries: Iterable[Entry]) -> None:
        """Apply entries that were accepted once already, so that one which does not fit means damage."""
        for entry in entries:
            try:
                self.apply(entry)
            except (ConflictError, InputError, KeyError, ValueError) as error:
                raise DamagedLogError(f"Journal entry {entry.seq} does not fit the ones before it: {error}") from None

    def _apply_to_item(self, operation: Operation, header: Header) -> None:
        if operation.verb == "add":
            _require(operation.item not in self.nodes, operation.item, "is already in the log")
            self.nodes[operation.item] = Node(operation.item, KINDS[operation.kind].name, {}, added_seq=header.seq)
        node = self._node(operation.item, retired=operation.verb == "reinstate")
        if operation.verb in ("retire", "reinstate"):
            node.retired = operation.verb == "retire"
            node.retired_seq = header.seq if node.retired else 0
            return
        was_placeholder = node.is_placeholder
        before = node.fingerprint
        if was_placeholder and operation.kind:
            node.kind = KINDS[operation.kind].name
        for name, (old, new) in operation.fields.items():
            if node.fields.pop(name, None) != old:
                raise _conflict(node.id, f"has another {name} by now")
            if new is not None:
                node.fields[name] = new
        node.fingerprint = fingerprint(node.kind, node.fields)
        if was_placeholder:
            node.first_fingerprint = node.fingerprint
        elif operation.verb == "edit" and node.fingerprint != before:
            node.changed_seq = header.seq
            node.changed_at = header.time
        if operation.source:
            node.source_file, node.source_sheet, _ = operation.source
        if operation.verb == "add" and node.kind == "TestRun":
            _place_in_time(node, header.time)

    def _note_revision(self, operation: Operation, header: Header) -> None:
        node = self.nodes[operation.item]
        if node.kind == "ConfigItem" and not node.is_placeholder:
            values = {name: new for name, (_, new) in operation.fields.items()}
            add_unit_revision(node, UnitRevision(header.seq, header.time[:10], operation.verb, values))

    def _apply_to_link(self, operation: Operation, header: Header) -> None:
        link = operation.link
        edge = self.edges.pop(link, None)
        _require((edge is None) == (operation.verb == "link"), link, "is already linked" if edge else "is not linked")
        if edge and operation.verb == "unlink":
            altered = note_unlink(edge, self.nodes[link.start], self.nodes[link.end], header.seq)
            self.altered_by_links.update(node.id for node in altered)
            return
        start = self._node(link.start)
        end = self._node(link.end)
        if edge is None:
            _require(LINK_TYPES[link.type].allows(start.kind, end.kind), link, "is not an allowed link")
            file, sheet, _ = operation.source or ("", "", 0)
            seq, time = self._note_link(link, start, end, header)
            self.edges[link] = Edge(link, start.fingerprint, end.fingerprint, seq, time, file, sheet)
        else:
            self.edges[link] = edge._replace(start_fingerprint=start.fingerprint, end_fingerprint=end.fingerprint)

    def _note_link(self, link: LinkKey, start: Node, end: Node, header: Header) -> tuple[int, str]:
        """Returns the entry and the time at which an evidence link was first made."""
        if link.type == "RAN_ON":
            note_unit_of_run(start, end.id, self.edges)
            self.altered_by_links.add(start.id)
        earlier = take_back_unlink(link, start, end)
        if earlier:
            self.altered_by_links.update((start.id, end.id))
            return earlier.linked_seq, earlier.linked_at
        return (header.seq, header.time) if link.type in EVIDENCE_LINKS else (0, "")

    def _node(self, item: str, retired: bool = False) -> Node:
        node = self.nodes.get(item)
        if node is None:
            raise _conflict(item, "is not in the log")
        if node.retired != retired:
            raise _conflict(item, "is not retired" if retired else "has been retired")
        return node


def _place_in_time(run: Node, recorded: str) -> None:
    """A run cannot have happened after it was recorded, whatever its date says."""
    _require(run.fields["outcome"] in OUTCOMES, run.id, "has no valid outcome")
    run.run_from, run.run_until = _span_until(str(run.fields["date"]), recorded)
    if run.fields.get("undated") == "yes" and "report_sha256" in run.fields:
        run.run_from = LONG_AGO


@lru_cache(maxsize=4096)
def _span_until(date: str, recorded: str) -> tuple[float, float]:
    latest = datetime.fromisoformat(recorded)
    start, end = span(date, latest.tzinfo)
    return min(start, latest.timestamp()), min(end, latest.timestamp())


def _require(holds: bool, subject: object, otherwise: str) -> None:
    if not holds:
        raise _conflict(subject, otherwise)


def _conflict(subject: object, what: str) -> ConflictError:
    return ConflictError(f"{subject} {what}. Look at it again before you change it.")
