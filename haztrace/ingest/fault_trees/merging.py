"""Laying the trees of an import over those in the log."""

from collections.abc import Collection, Mapping

from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.model import check_tree
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.ingest.batch import Batch
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import INPUTS, OUTPUTS, load_forest
from haztrace.queries.traversal import Traversal, items_of


def merge_trees(transaction: Transaction, batch: Batch, ids: Collection[str], places: Mapping[str, str]) -> None:
    """Removes the links that a revised file no longer gives, and refuses a tree that would be wrong afterwards."""
    if batch.problems:
        return
    own = set(ids)
    links = [link for link in batch.links if link.type == "INPUT_OF" and link.start in own]
    traversal = Traversal(transaction, transaction.graph.nodes(own | items_of(links)).values())
    known = traversal.of_kind(list(traversal.found.nodes), "FaultEvent")
    traversal.walk(INPUTS, known)
    traversal.step(OUTPUTS, [item for item in known if item in own])
    filled = own & {link.end for link in links}
    for link, edge in traversal.found.edges.items():
        if link not in batch.links:
            _drop_or_keep(batch, edge, traversal.found.nodes[link.end], own, filled)
    traversal.walk(INPUTS, traversal.of_kind(list(traversal.found.nodes), "FaultEvent"))
    forest = load_forest(transaction.graph, _afterwards(traversal.found, batch, own, links))
    forest.parameters |= {item: _fields(batch, item, None) for item in own if batch.items[item].kind != "FaultEvent"}
    forest.places |= places
    forest.under(*forest.events)
    _refuse_former_members(forest, own)
    problems = []
    for top in (*forest.tops(), *(forest.events.keys() & own - items_of(links))):
        try:
            check_tree(forest, top)
        except InputError as error:
            problems.append(error.message)
    if problems:
        raise InputError(*sorted(set(problems)))


def _drop_or_keep(batch: Batch, edge: Edge, end: Node, own: set[str], filled: set[str]) -> None:
    link = edge.key
    draft = batch.items[link.end] if link.end in own else batch.items[link.start] if link.start in own else None
    if draft is None:
        return
    table = edge.source_file, edge.source_sheet
    # What another table added to an OR gate can only raise the rate. Left under any other gate, it could lower it.
    is_addition = (
        draft.values.get("gate") == "or" and link.start not in own and table != (end.source_file, end.source_sheet)
    )
    if table == draft.source[:2] or (edge.source_file and link.end in filled and not is_addition):
        batch.unlinks[link] = draft.source
        batch.warn(draft.source, f"the link {link} is no longer given, and is removed.")
    elif link.end in own:
        batch.warn(draft.source, f"{link.end} keeps its input {link.start}, which this file does not give.")


def _refuse_former_members(forest: Forest, own: set[str]) -> None:
    """The size of an Open-PSA group sets its shares, so a member that the file has dropped would falsify them."""
    group_of = {name: fields.get("ccf_group") for name, fields in forest.events.items() if "ccf_model" in fields}
    revised = {group for name, group in group_of.items() if name in own}
    for name, group in group_of.items():
        if group in revised and name not in own:
            forest.refuse(name, f"is in the log's group {group}, but no longer in the file's. Retire it first.")


def _afterwards(found: Subgraph, batch: Batch, own: set[str], links: list[LinkKey]) -> Subgraph:
    graph = Subgraph(node for node in found.nodes.values() if not node.retired)
    for item in own | items_of(links):
        if item in batch.items:
            graph.nodes[item] = Node(item, batch.items[item].kind, _fields(batch, item, found.nodes.get(item)))
    for link in (*found.edges, *links):
        if link not in batch.unlinks and link.start in graph.nodes and link.end in graph.nodes:
            graph.add_edge(Edge(link, "", ""))
    return graph


def _fields(batch: Batch, item: str, node: Node | None) -> dict[str, str | float]:
    merged = {**(node.fields if node else {}), **batch.items[item].values}
    return {name: value for name, value in merged.items() if value is not None}
