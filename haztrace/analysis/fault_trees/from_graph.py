"""Finding the fault trees in a part of the graph."""

from collections import Counter
from dataclasses import replace

from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph


def all_studies(graph: Subgraph, forest: Forest, unit: str) -> list[Study]:
    """One for each top event, and then one for each hazard that has several."""
    tops = set(forest.tops())
    top_counts: Counter[str] = Counter()  # by hazard
    for name in forest.events:
        for hazard in graph.ends(name, ["TOP_EVENT_OF"]):
            tops.add(name)
            top_counts[hazard] += 1
    with_several = [hazard for hazard, count in top_counts.items() if count > 1]
    return [study_of(graph, forest, item, unit) for item in (*in_order(tops), *in_order(with_several))]


def study_of(graph: Subgraph, forest: Forest, item: str, unit: str) -> Study:
    """The tree of an event or a hazard. A hazard with several top events occurs when any of them does."""
    node = graph.nodes[item]
    if node.kind != "Hazard":
        hazards = in_order(graph.ends(item, ["TOP_EVENT_OF"]))
        return Study(forest, item, {hazard: graph.nodes[hazard].fields for hazard in hazards}, unit)
    tops = list(in_order(graph.starts(item, ["TOP_EVENT_OF"])))
    if len(tops) == 1:
        return Study(forest, tops[0], {item: node.fields}, unit)
    events = forest.events | {item: {"gate": "or", "title": node.title}}
    joined = replace(forest, events=events, inputs=forest.inputs | {item: tops})
    return Study(joined, item, {item: node.fields}, unit)
