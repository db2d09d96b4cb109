"""All that the worksheet shows of the log in one layout."""

from dataclasses import dataclass

from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.phrases import field_label
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.row_order import row_order
from haztrace.workflow.new_ids import IdPattern, next_id
from haztrace.workflow.worksheet.layouts import Column, Layout, layouts
from haztrace.workflow.worksheet.rows import Row, all_rows, field_text, links_text

_TOWARDS_A_SYSTEM = links_with("placement") | links_with("approval")


@dataclass(frozen=True)
class Contents:
    """The rows, with the items that they hold or that can be chosen for them."""

    columns: list[Column]  # the layout's own, and one for each custom field in use
    rows: list[Row]
    items: dict[str, tuple[str, dict[str, str]]]  # the kind, and the text of each cell that is not empty
    systems: dict[str, list[str]]  # for each system, the first items of the rows that belong to it
    next_ids: list[IdPattern]  # for each part


def contents(transaction: Transaction, name: str) -> Contents:
    """Read the log for the layout of this name."""
    layout = layouts()[name]
    graph = kept_graph(transaction)
    rows = all_rows(graph, layout, row_order(transaction, graph.nodes))
    columns = [*layout.columns, *_custom_columns(graph, layout)]
    offered = {kind for part in layout.parts for kind in part.kinds}
    for column in columns:
        if column.links:
            offered.update(kind for kind in column.links.kinds if not KINDS[kind].numerous)
    parts = {part.kinds[0]: at for at, part in enumerate(layout.parts)}
    items = {}
    for node in graph.nodes.values():
        if node.kind in parts:
            own = [column for column in columns if column.part == parts[node.kind]]
            items[node.id] = (node.kind, _cells(graph, node, own))
        elif node.kind in offered:
            items[node.id] = (node.kind, {"title": node.title})
    next_ids = [next_id(transaction, part.kinds[0]) for part in layout.parts]
    return Contents(columns, rows, items, _by_system(graph, {row[0] for row in rows}), next_ids)


def _cells(graph: Subgraph, node: Node, columns: list[Column]) -> dict[str, str]:
    filled = set(map(key, node.fields))
    cells = {}
    for column in columns:
        if column.links:
            cells[column.name] = links_text(graph, node.id, column.links)
        elif key(column.name) in filled:
            cells[column.name] = field_text(node, column.name)
    return {name: text for name, text in cells.items() if text}


def _custom_columns(graph: Subgraph, layout: Layout) -> list[Column]:
    columns = []
    for at, part in enumerate(layout.parts):
        kind = KINDS[part.kinds[0]]
        known = {PLACEHOLDER, *(key(column.name) for column in layout.columns if column.part == at)}
        names = {name for node in graph.nodes.values() if node.kind == kind.name for name in node.fields}
        for name in sorted(names):
            if key(name) not in known and not kind.is_computed(name):
                known.add(key(name))
                columns.append(Column(at, name, (f"{part.noun}: " if at else "") + field_label(name, kind.name)))
    return columns


def _by_system(graph: Subgraph, firsts: set[str]) -> dict[str, list[str]]:
    """An item belongs to a system if it, or something that it serves, lies within the system."""
    systems = {}
    for node in graph.nodes.values():
        if node.kind == "System":
            within = reach([node.id], lambda item: graph.starts(item, _TOWARDS_A_SYSTEM)) & firsts
            if within:
                systems[f"{node.id} {node.title}"] = sorted(within)
    return systems
