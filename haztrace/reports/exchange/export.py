"""The log as a workbook to edit in Excel and import again."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from haztrace.graph_schema.kinds import KINDS, Kind
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.ingest.files.export_marker import ENTRY, HEAD, MARKER, PLACEHOLDER_ROW
from haztrace.ingest.tables.headings import LINKS, PLAIN_TABLES
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.views import natural
from haztrace.reports.exchange.editable_workbook import EditableWorkbook, choices_of, editable_workbook

_FIRST_KINDS = ("Hazard", "Cause", "Mitigation", "Requirement", "Test")
_ALWAYS_OFFERED = ("title", "description", "severity", "frequency", "residual_severity", "residual_frequency")
_HOW_TO_EDIT = (
    ("To change the log", "Edit cells, add rows or add columns, then import this file."),
    (
        "Newer work",
        "Only what you edited is written. "
        "If someone has changed the same value since the export, the import tells you.",
    ),
    ("To take something out", "Delete its row. When you import, choose to retire absent items (--retire-absent)."),
    (
        "Not here",
        "Verdicts, risk classes, status and approvals: haztrace works these out or records them. "
        "No file can change them.",
    ),
    ("This sheet", "Leave it as it is. It tells haztrace what was exported."),
)


def write_workbook(transaction: Transaction, path: Path) -> None:
    graph = kept_graph(transaction)
    matrix = transaction.matrix()
    nodes = sorted((node for node in graph.nodes.values() if not KINDS[node.kind].managed), key=lambda n: natural(n.id))
    by_kind: dict[str, list[Node]] = defaultdict(list, {kind: [] for kind in _FIRST_KINDS})
    for node in nodes:
        if not node.is_placeholder:
            by_kind[node.kind].append(node)
    order = {node.id: number for number, node in enumerate(nodes)}
    links = [link for link in graph.edges if link.start in order and link.end in order]
    links = [link for link in links if not LINK_TYPES[link.type].managed]
    links.sort(key=lambda link: (order[link.start], link.type, order[link.end]))
    facts = [(MARKER,), (ENTRY, str(transaction.head.seq)), (HEAD, transaction.head.hash), (), *_HOW_TO_EDIT, ()]
    with editable_workbook(path) as workbook:
        for kind in (*_FIRST_KINDS, *(kind for kind in KINDS if kind in by_kind and kind not in _FIRST_KINDS)):
            _add_items(workbook, KINDS[kind], by_kind[kind], matrix)
        workbook.add_table("Links", PLAIN_TABLES[LINKS], links, {"type": open_link_types()})
        placeholders = [(PLACEHOLDER_ROW, node.id, node.kind) for node in nodes if node.is_placeholder]
        workbook.add_notes("About", [*facts, *placeholders])


def open_link_types() -> list[str]:
    return [name for name, link_type in LINK_TYPES.items() if not link_type.managed]


def _add_items(workbook: EditableWorkbook, kind: Kind, nodes: Sequence[Node], matrix: Matrix) -> None:
    used = {name.casefold(): name for name in sorted({name for node in nodes for name in node.fields}, reverse=True)}
    declared = [name for name in kind.fields if name in _ALWAYS_OFFERED or name in used]
    custom = [used[folded] for folded in sorted(used) if folded not in declared]
    names = [name for name in (*declared, *custom) if not kind.is_computed(name)]
    folded = ({name.casefold(): value for name, value in node.fields.items()} for node in nodes)
    rows = [
        (node.id, kind.name, *(fields.get(name.casefold()) for name in names))
        for node, fields in zip(nodes, folded, strict=True)
    ]
    choices = {name: choices_of(kind.fields[name], matrix) for name in declared}
    workbook.add_table(kind.name, ("id", "kind", *names), rows, choices | {"kind": [kind.name]}, wide=["title"])
