"""What a ReqIF export holds, and how it is laid out as documents."""

from collections import defaultdict
from dataclasses import dataclass

from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.ingest.evidence.reqif.fields import DOCUMENT
from haztrace.ingest.evidence.reqif.links import HIERARCHY
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind

# Records are left out: another log would take a stale pass for a fresh one, since it lacks this one's history.
_EXPORTED = (
    *("Requirement", "Hazard", "Cause", "Accident", "Mitigation", "Assumption", "Test", "Document"),
    *("System", "Function", "Component", "ConfigItem"),
)
_MAX_LEVELS = 100  # each is two levels of XML


@dataclass
class Outline:
    nodes: dict[str, Node]  # in the order in which they were entered, which is that of an imported document
    documents: dict[str, list[str]]  # the top items of each
    children: dict[str, list[str]]
    relations: list[LinkKey]  # every link that the hierarchy does not show


def exported_items(transaction: Transaction) -> tuple[dict[str, Node], list[Edge]]:
    """The items in the order in which they were entered, and the links between them."""
    found = {node.id: node for kind in _EXPORTED for node in nodes_of_kind(transaction.graph, kind)}
    entered = (operation.item for _, operation in transaction.history(found) if operation.verb == "add")
    nodes = {item: found[item] for item in entered if item in found}
    edges = transaction.graph.edges_from(nodes)
    links = sorted(link for link in edges if link.end in nodes and not LINK_TYPES[link.type].managed)
    return nodes, [edges[link] for link in links]


def outline(nodes: dict[str, Node], links: list[LinkKey]) -> Outline:
    """Lays out the items that are in no returned document."""
    parents = {link.start: link.end for link in links if link.type == HIERARCHY and link.end in nodes}
    below = defaultdict(list)
    for item in nodes:
        if item in parents:
            below[parents[item]].append(item)
    result = Outline(nodes, defaultdict(list), {}, [])
    for item in sorted(nodes, key=parents.__contains__):  # then what a loop or the depth has left without a place
        if item not in result.children:
            result.documents[str(nodes[item].fields.get(DOCUMENT, f"{nodes[item].kind}s"))].append(item)
            _place(item, below, result.children, 1)
    shown = {LinkKey(child, HIERARCHY, parent) for parent, children in result.children.items() for child in children}
    result.relations = [link for link in links if link not in shown]
    return result


def _place(item: str, below: dict[str, list[str]], children: dict[str, list[str]], level: int) -> None:
    children[item] = []
    for child in below.get(item, ()) if level < _MAX_LEVELS else ():
        if child not in children:
            children[item].append(child)
            _place(child, below, children, level + 1)
