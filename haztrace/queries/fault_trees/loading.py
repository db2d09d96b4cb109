"""Taking fault trees out of the graph."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from haztrace.analysis.fault_trees.forest import Forest, parameters_used
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.platform.graph import Graph
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.queries.library import find_nodes, nodes_of_kind
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import by_id, natural

INPUTS, OUTPUTS = "fault_trees/inputs", "fault_trees/outputs"


def load_study(transaction: Transaction, typed: str) -> Study:
    """`typed` is a top event, any gate or event, or a hazard that has a tree."""
    node = _find(transaction.graph, typed)
    if node.retired:
        raise InputError(
            Problem(f"{node.id} is retired.", "Bring it back first with " + command("reinstate", node.id) + ".")
        )
    if node.kind not in ("FaultEvent", "Hazard"):
        raise InputError(f"{node.id} is a {node.kind}. Name a hazard, or an event of its fault tree.")
    studies = _studies(Traversal(transaction, [node]), [node.id])
    if not studies:
        raise InputError(
            Problem(
                f"{node.id} has no fault tree.",
                f"Import one whose top event has {node.id} as its parent, or run "
                + command("link", "TOP", "TOP_EVENT_OF", node.id)
                + ".",
            )
        )
    return studies[node.id]


def hazard_studies(transaction: Transaction, hazards: Collection[str] | None = None) -> dict[str, Study]:
    """By hazard, for those that have a tree."""
    graph = transaction.graph
    nodes = nodes_of_kind(graph, "Hazard") if hazards is None else graph.nodes(hazards).values()
    live = by_id(node for node in nodes if node.kind == "Hazard" and not node.retired)
    return _studies(Traversal(transaction, live), [node.id for node in live])


def top_studies(transaction: Transaction) -> list[Study]:
    """One for each top event, tied to a hazard or not."""
    events = nodes_of_kind(transaction.graph, "FaultEvent")
    traversal = Traversal(transaction, events)
    traversal.step(OUTPUTS, [event.id for event in events])
    return [study for study in studies_in(traversal.found, transaction) if not study.joins_trees]


def studies_in(graph: Subgraph, transaction: Transaction) -> list[Study]:
    """One for each top event, and then one for each hazard that has several."""
    forest, unit = load_forest(transaction.graph, graph), transaction.matrix().unit
    tops = {*forest.tops(), *(name for name in forest.events if graph.ends(name, ["TOP_EVENT_OF"]))}
    counts = Counter(hazard for top in tops for hazard in graph.ends(top, ["TOP_EVENT_OF"]))
    shared = [hazard for hazard, count in counts.items() if count > 1]
    return [_study_of(graph, forest, item, unit) for items in (tops, shared) for item in sorted(items, key=natural)]


def load_forest(store: Graph, graph: Subgraph) -> Forest:
    """The events in `graph`, with the rest of their Open-PSA groups and the parameters that they use."""
    events = by_id(node for node in graph.nodes.values() if node.kind == "FaultEvent")
    forest = Forest({node.id: node.fields for node in events})
    for name in forest.events:
        if inputs := graph.starts(name, ["INPUT_OF"]):
            forest.inputs[name] = sorted(inputs, key=natural)
    if groups := {forest.text(name, "ccf_group") for name, fields in forest.events.items() if "ccf_model" in fields}:
        mates = find_nodes(store, "fault_trees/group_members", groups=sorted(groups))
        forest.events = {node.id: node.fields for node in by_id(mates) if "ccf_model" in node.fields} | forest.events
    users = list(forest.events.values())
    while wanted := {name for fields in users for name in parameters_used(fields.items())} - forest.parameters.keys():
        found = {item: node.fields for item, node in store.nodes(wanted).items() if _is_parameter(node)}
        forest.parameters |= found
        users = list(found.values())
    return forest


def _study_of(graph: Subgraph, forest: Forest, item: str, unit: str) -> Study:
    """A hazard with several top events occurs when any of them does."""
    if graph.nodes[item].kind != "Hazard":
        return Study(forest, item, _fields_of(graph, graph.ends(item, ["TOP_EVENT_OF"])), unit)
    hazard, tops = graph.nodes[item], sorted(graph.starts(item, ["TOP_EVENT_OF"]), key=natural)
    if len(tops) > 1:
        events = forest.events | {item: {"gate": "or", "title": hazard.title}}
        forest = replace(forest, events=events, inputs=forest.inputs | {item: tops})
    return Study(forest, item if len(tops) > 1 else tops[0], {item: hazard.fields}, unit)


def _studies(traversal: Traversal, ids: list[str]) -> dict[str, Study]:
    graph, transaction = traversal.found, traversal.transaction
    traversal.walk(INPUTS, ids)
    events = traversal.of_kind(list(graph.nodes), "FaultEvent")
    if not events:
        return {}
    forest, unit = load_forest(transaction.graph, graph), transaction.matrix().unit
    traversal.step(OUTPUTS, traversal.of_kind(ids, "FaultEvent"))
    traversal.step("fault_trees/subjects", events)
    subjects = {name: sorted(graph.starts(name, ["MODELLED_BY"]), key=natural) for name in events}
    with_tree = [item for item in ids if item in forest.events or graph.starts(item, ["TOP_EVENT_OF"])]
    return {item: replace(_study_of(graph, forest, item, unit), subjects=subjects) for item in with_tree}


def _find(graph: Graph, typed: str) -> Node:
    name = one_line(typed)
    namesakes = [] if graph.nodes([name]) else by_id(find_nodes(graph, "fault_trees/named_in_mef", name=name))
    if len(namesakes) > 1:
        raise InputError(f"Several models have a '{name}'. Name one of {', '.join(node.id for node in namesakes)}.")
    return namesakes[0] if namesakes else require_node(graph, typed)


def _fields_of(graph: Subgraph, ids: Iterable[str]) -> dict[str, dict[str, str | float]]:
    return {item: graph.nodes[item].fields for item in sorted(ids, key=natural)}


def _is_parameter(node: Node) -> bool:
    return node.kind == "FaultParameter" and not node.retired
