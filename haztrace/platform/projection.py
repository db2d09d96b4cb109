"""How operations become the graph. Writing, replaying, restoring and verifying all use this one definition."""

from collections.abc import Iterable
from datetime import datetime

from haztrace.errors import ConflictError, DamagedLogError, InputError
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import LONG_AGO, Edge, LinkKey, Node, fingerprint
from haztrace.graph_schema.values import OUTCOMES
from haztrace.platform.change_sets import Operation
from haztrace.platform.journal import Entry, Header

# Each version of the graph, with a digest of the declarations and the replay that make it. When the same journal would
# give another graph, a test fails and gives the line to add. Stored graphs and caches are then rebuilt.
SCHEMA_DIGESTS = {
    2: "43aba4af40aee672",
}
GRAPH_VERSION = max(SCHEMA_DIGESTS)


class Projection:
    """Starts from the items and links that the operations touch; refuses an operation that does not fit them."""

    def __init__(self, nodes: dict[str, Node] | None = None, edges: dict[LinkKey, Edge] | None = None) -> None:
        self.nodes = nodes or {}
        self.edges = edges or {}

    def apply(self, entry: Entry) -> None:
        for operation in entry.operations:
            if operation.is_on_link:
                self._apply_to_link(operation)
            elif operation.verb != "configure":
                self._apply_to_item(operation, entry.header)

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
            return
        was_placeholder = node.is_placeholder
        before = node.fingerprint
        if was_placeholder and operation.kind:
            node.kind = KINDS[operation.kind].name
        for name, (old, new) in operation.fields.items():
            _require(node.fields.pop(name, None) == old, node.id, f"has another {name} by now")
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
            _place_in_time(node, datetime.fromisoformat(header.time))

    def _apply_to_link(self, operation: Operation) -> None:
        link = operation.link
        edge = self.edges.pop(link, None)
        _require((edge is None) == (operation.verb == "link"), link, "is already linked" if edge else "is not linked")
        if operation.verb == "unlink":
            return
        start = self._node(link.start)
        end = self._node(link.end)
        if edge is None:
            _require(LINK_TYPES[link.type].allows(start.kind, end.kind), link, "is not an allowed link")
            file, sheet, _ = operation.source or ("", "", 0)
        else:
            file, sheet = edge.source_file, edge.source_sheet
        self.edges[link] = Edge(link, start.fingerprint, end.fingerprint, file, sheet)

    def _node(self, item: str, retired: bool = False) -> Node:
        _require(item in self.nodes, item, "is not in the log")
        _require(self.nodes[item].retired == retired, item, "is not retired" if retired else "has been retired")
        return self.nodes[item]


def _place_in_time(run: Node, recorded: datetime) -> None:
    """A run cannot have happened after it was recorded, whatever its date says."""
    _require(run.fields["outcome"] in OUTCOMES, run.id, "has no valid outcome")
    start, end = span(str(run.fields["date"]), recorded.tzinfo)
    run.run_from = min(start, recorded.timestamp())
    run.run_until = min(end, recorded.timestamp())
    if run.fields.get("undated") == "yes" and "report_sha256" in run.fields:
        run.run_from = LONG_AGO


def _require(holds: bool, subject: object, otherwise: str) -> None:
    if not holds:
        raise ConflictError(f"{subject} {otherwise}. Look at it again before you change it.")
