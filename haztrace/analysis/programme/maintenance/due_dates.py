"""When each unit's next proof test is due."""

from collections.abc import Iterator

from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.programme.maintenance.achieved_rates import tested_events
from haztrace.analysis.rules import Needs
from haztrace.analysis.schedules import DueDate, due_dates
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node


@due_dates(each="FaultEvent", needs=Needs.WHOLE_LOG, required_by="maintenance", days_ahead=30)
def next_proof_test(log: LogSnapshot, event: Node) -> Iterator[DueDate]:
    """It is the turn of the unit's owner, or else of the event's, or else of whoever has the hazard."""
    tests = log.derived(tested_events).get(event.id)
    if tests is None:
        return
    graph = log.graph
    above = reach([event.id], lambda item: graph.ends(item, links_with("tree")))
    hazards = [graph.nodes[item] for item in sorted(above) if graph.nodes[item].kind == "Hazard"]
    for one in tests.units:
        owners = [filled(node, "assignee") or filled(node, "owner") for node in (one.unit, event, *hazards)]
        owner = next(filter(None, owners), "")
        title = f"Proof test of {event.id} on {one.unit.id}"
        yield DueDate(one.unit.id, title, "proof test", one.due, owner, tuple(hazard.id for hazard in hazards))
