"""Stored records as the results that users get, in an order that is the same on every store."""

from collections.abc import Iterable

from haztrace.analysis import rules
from haztrace.analysis.ordering import by_id as by_id
from haztrace.analysis.ordering import in_order as in_order
from haztrace.analysis.ordering import natural as natural
from haztrace.analysis.rules import Verdict
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.queries.results import Finding, Item, Link
from haztrace.queries.rows import Rows


def item_view(
    node: Node, matrix: Matrix, verdict: Verdict | None = None, status: str = "open", is_critical: bool | None = False
) -> Item:
    """The item as users see it. Only a hazard takes the `status` and `is_critical`."""
    names = [name for name in KINDS[node.kind].fields if name in node.fields]
    names += sorted(node.fields.keys() - set(names))
    fields = {name: node.fields[name] for name in names if name != "title"}
    if node.kind != "Hazard":
        return Item(node.id, node.kind, node.title, fields, node.retired, verdict)
    initial, residual = matrix.risks(fields).values()
    return Item(
        node.id,
        node.kind,
        node.title,
        fields,
        node.retired,
        verdict,
        status,
        initial,
        residual,
        safety_critical=bool(is_critical),
    )


def link_view(graph: Subgraph, link: LinkKey) -> Link:
    return Link(*link, suspect=bool(graph.changed_ends(link)))


def link_views(graph: Subgraph, links: Iterable[LinkKey]) -> Rows[Link]:
    return Rows(link_view(graph, link) for link in sorted(set(links)))


def finding_views(findings: Iterable[rules.Finding]) -> Rows[Finding]:
    return Rows(Finding(rule.name, item, message) for rule, item, message in findings)
