"""The log as a workbook to edit in Excel and import again."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from haztrace.analysis.ordering import by_id
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.graph_schema.kinds import KINDS, Kind
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.ingest.files.export_marker import ENTRY, HEAD, MARKER, PLACEHOLDER_ROW, WITH_NAMES, WITHOUT_NAMES
from haztrace.ingest.tables.headings import LINKS, PLAIN_TABLES
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.reports.exchange.editable_workbook import EditableWorkbook, choices_of, editable_workbook
from haztrace.reports.names import personal_counts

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


def write_workbook(transaction: Transaction, path: Path, names: bool = False) -> None:
    """Write a sheet for each kind of item that people may edit, one for the links, and one about the export."""
    graph = kept_graph(transaction)
    matrix = transaction.matrix()
    nodes = by_id(node for node in graph.nodes.values() if not KINDS[node.kind].managed)
    about_names = _about_names(nodes, names)
    if not names:
        nodes = [node for node in nodes if node.kind not in PERSONAL_KINDS]
    by_kind: dict[str, list[Node]] = defaultdict(list)
    placeholders = []
    for node in nodes:
        if node.is_placeholder:
            placeholders.append((PLACEHOLDER_ROW, node.id, node.kind))
        else:
            by_kind[node.kind].append(node)
    other_kinds = [kind for kind in KINDS if kind in by_kind and kind not in _FIRST_KINDS]
    facts = [(MARKER,), (ENTRY, str(transaction.head.seq)), (HEAD, transaction.head.hash), (), *_HOW_TO_EDIT, ()]
    with editable_workbook(path) as workbook:
        for kind in (*_FIRST_KINDS, *other_kinds):
            _add_items(workbook, KINDS[kind], by_kind[kind], matrix)
        workbook.add_table("Links", PLAIN_TABLES[LINKS], _links_between(graph, nodes), {"type": open_link_types()})
        workbook.add_notes("About", [*facts, *about_names, *placeholders])


def _about_names(nodes: Sequence[Node], names: bool) -> list[tuple[str, str]]:
    counts = personal_counts(node.kind for node in nodes)
    if not counts:
        return []
    if names:
        return [(WITH_NAMES, f"This workbook names people, in {counts}.")]
    return [(WITHOUT_NAMES, f"The log also holds {counts}. Importing this workbook leaves them as they are.")]


def open_link_types() -> list[str]:
    """The types of link that people may make and remove."""
    return [name for name, link_type in LINK_TYPES.items() if not link_type.managed]


def _links_between(graph: Subgraph, nodes: Sequence[Node]) -> list[LinkKey]:
    position = {node.id: number for number, node in enumerate(nodes)}
    links = []
    for link in graph.edges:
        if link.start in position and link.end in position and not LINK_TYPES[link.type].managed:
            links.append(link)
    return sorted(links, key=lambda link: (position[link.start], link.type, position[link.end]))


def _add_items(workbook: EditableWorkbook, kind: Kind, nodes: Sequence[Node], matrix: Matrix) -> None:
    """Custom fields whose names differ only in case share a column."""
    spellings: dict[str, str] = {}
    for name in sorted({name for node in nodes for name in node.fields}):
        spellings.setdefault(name.casefold(), name)
    declared = [name for name in kind.fields if name in _ALWAYS_OFFERED or name in spellings]
    custom = [spellings[folded] for folded in sorted(spellings) if folded not in declared]
    columns = [name for name in declared if not kind.is_computed(name)] + custom
    rows = []
    for node in nodes:
        values = {name.casefold(): value for name, value in node.fields.items()}
        rows.append((node.id, kind.name, *(values.get(name.casefold()) for name in columns)))
    choices = {name: choices_of(kind.fields[name], matrix) for name in declared}
    workbook.add_table(kind.name, ("id", "kind", *columns), rows, choices | {"kind": [kind.name]}, wide=["title"])
