"""The rows that the live graph gives in a layout, and the text of their cells."""

from collections.abc import Sequence

from haztrace.analysis.ordering import in_order, natural
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.figures import all_figures
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import key, one_line
from haztrace.queries.row_order import SortKey
from haztrace.workflow.worksheet.layouts import Layout, Links, Part

Row = tuple[str, ...]  # the item in each part, or "" for none


def all_rows(graph: Subgraph, layout: Layout, order: SortKey) -> list[Row]:
    """Every row, in this order of the ids."""
    firsts = (node.id for node in graph.nodes.values() if node.kind in layout.parts[0].kinds)
    return [row for first in sorted(firsts, key=order) for row in rows_of(graph, layout.parts, first, order)]


def rows_of(graph: Subgraph, parts: Sequence[Part], first: str, order: SortKey = natural) -> list[Row]:
    """The rows that begin with one item: one for each way down to a last part, and at least one."""
    rows: list[Row] = []
    for at in range(1, len(parts)):
        skipped = ("",) * (at - 1)
        for item in sorted(graph.starts(first, (parts[at].link_type,)), key=order):
            if graph.nodes[item].kind in parts[at].kinds:
                rows += [(first, *skipped, *rest) for rest in rows_of(graph, parts[at:], item, order)]
    return rows or [(first,) + ("",) * (len(parts) - 1)]


def links_in(parts: Sequence[Part], row: Row) -> list[LinkKey]:
    """The links that a row states."""
    links = []
    above = row[0]
    for part, item in zip(parts[1:], row[1:], strict=True):
        if item:
            links.append(LinkKey(item, part.link_type, above))
            above = item
    return links


def field_spelling(node: Node, name: str) -> str:
    """The name under which the item keeps a field. A custom field is spelled as its file spelled it."""
    if name in node.fields:
        return name
    return next((kept for kept in node.fields if key(kept) == key(name)), name)


def field_text(node: Node, name: str) -> str:
    """A field's value as a cell shows it."""
    value = node.fields.get(field_spelling(node, name), "")
    return value if isinstance(value, str) else all_figures(value)


def linked_items(graph: Subgraph, item: str, links: Links) -> dict[str, str]:
    """The items in a cell of links, each with the name that the cell shows for it."""
    others = graph.ends(item, (links.type,)) if links.outwards else graph.starts(item, (links.type,))
    names = {}
    for other in in_order(others):
        node = graph.nodes[other]
        if node.kind in links.kinds:
            names[other] = one_line(node.title) if links.by_title and node.title else other
    return names


def links_text(graph: Subgraph, item: str, links: Links) -> str:
    """A cell of links, with one name on each line."""
    return "\n".join(linked_items(graph, item, links).values())
