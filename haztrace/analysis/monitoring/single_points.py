"""The hazards that one event brings about by itself, according to the fault trees."""

from collections import Counter

from haztrace.analysis.monitoring.stored_values import number_of
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node

COMBINING_GATES = ("and", "inhibit", "atleast")
_NEGATING_GATES = ("not", "nand", "nor")


def hazards_brought_about(graph: Subgraph, subject: str) -> set[str]:
    """The other hazards that occur whenever this fault event, cause or hazard does.

    `graph` holds the trees above the subject, with every input of their combining gates. A cause or a hazard that
    several events model is taken to be one of them at a time, as when one channel of two fails.
    """
    found = {subject}
    waiting = [subject]
    while waiting:
        item = waiting.pop()
        events = [item] if graph.nodes[item].kind == "FaultEvent" else graph.ends(item, ["MODELLED_BY"])
        for event in events:
            hazards = _hazards_of(graph, event) - found
            found |= hazards
            waiting += hazards
    return found - {subject}


def _hazards_of(graph: Subgraph, event: str) -> set[str]:
    """Let the event occur, and follow the gates that it opens up to their hazards."""
    hazards: set[str] = set()
    inputs_occurred = Counter[str]()
    occurred = {event}
    waiting = [event]
    while waiting:
        item = waiting.pop()
        hazards.update(graph.ends(item, ["TOP_EVENT_OF"]))
        for gate in graph.ends(item, ["INPUT_OF"]):
            if gate in occurred or graph.nodes[gate].fields.get("gate") in _NEGATING_GATES:
                continue
            inputs_occurred[gate] += 1
            if inputs_occurred[gate] >= _inputs_needed(graph, gate, item):
                occurred.add(gate)
                waiting.append(gate)
    return hazards


def _inputs_needed(graph: Subgraph, gate: str, occurring: str) -> float:
    """How many inputs must occur, besides the others that hold anyway."""
    fields = graph.nodes[gate].fields
    if fields.get("gate") not in COMBINING_GATES:
        return 1
    inputs = graph.starts(gate, ["INPUT_OF"])
    needed: float = len(inputs)
    if fields["gate"] == "atleast":
        needed = number_of(fields.get("k", 1.0)) or 1
    return needed - sum(_holds_anyway(graph.nodes[item]) for item in inputs if item != occurring)


def _holds_anyway(event: Node) -> bool:
    """A condition that is always there, or a gate that is true while nothing has failed."""
    fields = event.fields
    return fields.get("state") == "true" or fields.get("probability") == 1 or fields.get("gate") in _NEGATING_GATES
