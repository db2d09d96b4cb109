"""Taking fault trees out of the graph."""

from collections.abc import Collection
from dataclasses import replace

from haztrace.analysis.fault_trees.forest import Forest, parameters_used
from haztrace.analysis.fault_trees.from_graph import all_studies, study_of, sub_hazards_in
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.platform.graph import Graph
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.queries.library import cypher, find_nodes, nodes_of_kind
from haztrace.queries.traversal import Traversal
from haztrace.queries.tree_traversal import load_trees_below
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
    return all_studies(graph, _observed_forest(transaction, graph), transaction.matrix())


def _observed_forest(transaction: Transaction, graph: Subgraph) -> Forest:
    """The events in `graph`, with what service has shown about them."""
    forest = load_forest(transaction.graph, graph)
    if transaction.graph.query(cypher("monitoring/any_occurrence")):
        from haztrace.analysis.fault_trees.assessment.trees import OBSERVED
        from haztrace.queries.snapshots import snapshot_of

        forest.observed = snapshot_of(transaction, graph).fact(OBSERVED)
    return forest


def load_forest(store: Graph, graph: Subgraph) -> Forest:
    """The events in `graph`, with the rest of their Open-PSA groups and the parameters that they use."""
    events = by_id(node for node in graph.nodes.values() if node.kind == "FaultEvent")
    forest = Forest({node.id: node.fields for node in events})
    for name in forest.events:
        if inputs := graph.starts(name, ["INPUT_OF"]):
            forest.inputs[name] = sorted(inputs, key=natural)
    forest.sub_hazards = sub_hazards_in(graph, forest)
    groups = {forest.text(name, "ccf_group") for name, fields in forest.events.items() if "ccf_model" in fields}
    if groups:
        members = by_id(find_nodes(store, "fault_trees/group_members", groups=sorted(groups)))
        forest.events = {node.id: node.fields for node in members if "ccf_model" in node.fields} | forest.events
    _load_parameters(store, forest)
    return forest


def _load_parameters(store: Graph, forest: Forest) -> None:
    """Those that the events use, then those that these parameters use, and so on."""
    users = list(forest.events.values())
    while users:
        wanted: set[str] = set()
        for fields in users:
            wanted.update(parameters_used(fields.items()))
        nodes = store.nodes(wanted - forest.parameters.keys())
        found = {item: node.fields for item, node in nodes.items() if _is_parameter(node)}
        forest.parameters |= found
        users = list(found.values())


def _studies(traversal: Traversal, ids: list[str]) -> dict[str, Study]:
    graph, transaction = traversal.found, traversal.transaction
    load_trees_below(traversal, ids)
    events = traversal.of_kind(list(graph.nodes), "FaultEvent")
    if not events:
        return {}
    traversal.step(OUTPUTS, traversal.of_kind(ids, "FaultEvent"))
    forest = _observed_forest(transaction, graph)
    matrix = transaction.matrix()
    subjects = {name: sorted(graph.starts(name, ["MODELLED_BY"]), key=natural) for name in events}
    with_tree = [item for item in ids if item in forest.events or graph.starts(item, ["TOP_EVENT_OF"])]
    return {item: replace(study_of(graph, forest, item, matrix), subjects=subjects) for item in with_tree}


def _find(graph: Graph, typed: str) -> Node:
    name = one_line(typed)
    namesakes = [] if graph.nodes([name]) else by_id(find_nodes(graph, "fault_trees/named_in_mef", name=name))
    if len(namesakes) > 1:
        raise InputError(f"Several models have a '{name}'. Name one of {', '.join(node.id for node in namesakes)}.")
    return namesakes[0] if namesakes else require_node(graph, typed)


def _is_parameter(node: Node) -> bool:
    return node.kind == "FaultParameter" and not node.retired
