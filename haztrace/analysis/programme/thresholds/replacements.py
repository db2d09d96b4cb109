"""Retiring a hazard and entering it again with a laxer threshold is a loosening too."""

from collections.abc import Callable, Iterator

from haztrace.analysis.programme.thresholds.limits import threshold_of
from haztrace.analysis.programme.thresholds.loosening import Loosening, ThresholdHistory, is_looser
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key

_INTO_A_HAZARD = ("MITIGATES", "CAUSES", "TOP_EVENT_OF")


def replaced_hazards(
    graph: Subgraph, history: ThresholdHistory, is_justified: Callable[[int], bool]
) -> Iterator[Loosening]:
    """The retired hazards whose place was taken only by hazards of which less is asked. `graph` is the whole log."""
    live = [node for node in graph.nodes.values() if node.kind == "Hazard"]
    for item, asked in history.asked.items():
        retired = history.nodes[item]
        if retired.kind != "Hazard" or not retired.retired or not (asked.rate or asked.stated_sil):
            continue
        successors = {node.id: threshold_of(graph, node) for node in _successors(graph, history, retired, live)}
        if successors and all(is_looser(asked, threshold) for threshold in successors.values()):
            entry = history.retired_in[item]
            names = tuple(sorted(successors))
            yield Loosening(item, entry, asked, successors[names[0]], is_justified(entry), names)


def _successors(graph: Subgraph, history: ThresholdHistory, retired: Node, live: list[Node]) -> list[Node]:
    """Those with its title. Failing that, newer ones with a cause, control or tree of its, or else in its place."""
    same_title = [node for node in live if key(node.title) == key(retired.title) != ""]
    if same_title:
        return same_title
    newer = [node for node in live if node.added_seq > retired.added_seq]
    behind = set(graph.past.starts(retired.id, _INTO_A_HAZARD))
    sharing = [node for node in newer if not behind.isdisjoint(graph.starts(node.id, _INTO_A_HAZARD))]
    if sharing:
        return sharing
    places = set(history.ends(retired.id, ("ARISES_IN",))) or {history.last_left.get(retired.id, "")}
    return [node for node in newer if not places.isdisjoint(graph.ends(node.id, ("ARISES_IN",)))]
