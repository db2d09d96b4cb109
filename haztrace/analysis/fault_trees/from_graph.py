"""Finding the fault trees in a part of the graph."""

from collections import Counter

from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.matrices import Matrix


def all_studies(graph: Subgraph, forest: Forest, matrix: Matrix) -> list[Study]:
    """One for each top event, and then one for each hazard that has several."""
    tops = set(forest.tops())
    top_counts: Counter[str] = Counter()  # by hazard
    for name in forest.events:
        for hazard in graph.ends(name, ["TOP_EVENT_OF"]):
            tops.add(name)
            top_counts[hazard] += 1
    with_several = [hazard for hazard, count in top_counts.items() if count > 1]
    return [study_of(graph, forest, item, matrix) for item in (*in_order(tops), *in_order(with_several))]


def study_of(graph: Subgraph, forest: Forest, item: str, matrix: Matrix) -> Study:
    """The tree of an event or a hazard. A hazard with several top events occurs when any of them does."""
    node = graph.nodes[item]
    if node.kind != "Hazard":
        hazards = in_order(graph.ends(item, ["TOP_EVENT_OF"]))
        return Study(forest, item, {hazard: graph.nodes[hazard].fields for hazard in hazards}, matrix)
    tops = list(in_order(graph.starts(item, ["TOP_EVENT_OF"])))
    if len(tops) == 1:
        return Study(forest, tops[0], {item: node.fields}, matrix)
    return Study(forest.joining(item, tops, node.title), item, {item: node.fields}, matrix)


def sub_hazards_in(graph: Subgraph, forest: Forest) -> dict[str, dict[str, list[str]]]:
    """By event, the hazards that it models and that have a tree, each with its top events."""
    found: dict[str, dict[str, list[str]]] = {}
    for name in forest.events:
        for item in in_order(graph.starts(name, ["MODELLED_BY"])):
            tops = list(in_order(graph.starts(item, ["TOP_EVENT_OF"])))
            if tops:
                found.setdefault(name, {})[item] = tops
    return found
