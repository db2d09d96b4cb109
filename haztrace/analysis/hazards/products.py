"""The rules on systems as products: their safety class, how hazards were sought, and application conditions."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.steps import Step, steps_of
from haztrace.analysis.hazards.terms import METHODS, SAFETY_CLASSES, YES_NO, filled, term
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import Node

NOT_EXPORTED, WAITING, ACCEPTED, CHANGED = "not exported", "awaiting acceptance", "accepted", "changed since acceptance"


class Holding(NamedTuple):
    """An application condition in the hands of one system's safety case."""

    route: tuple[str, ...]  # the systems that it came through, ending with the one that holds it
    state: str
    step: Step | None = None  # the latest


def holdings(assumption: Node, taken: Sequence[Step]) -> list[Holding]:
    held: dict[str, Holding] = {}
    for step in taken:
        if step.action == steps.WITHDRAWN:
            del held[step.party]
        elif step.action == steps.ACCEPTED:
            state = ACCEPTED if step.about == assumption.fingerprint else CHANGED
            held[step.party] = Holding(held[step.party].route, state, step)
        elif step.action in (steps.EXPORTED, steps.PASSED_ON):
            giver, *receivers = step.others.splitlines()
            route = held.pop(giver).route if step.action == steps.PASSED_ON else (giver,)
            held |= {receiver: Holding((*route, receiver), WAITING, step) for receiver in receivers}
    if not held and (taken or term(assumption, "srac", YES_NO) == "yes"):
        return [Holding((), NOT_EXPORTED)]
    return list(held.values())


def srac_gaps(graph: Subgraph, assumption: Node) -> Iterator[Gap]:
    item = assumption.id
    for route, state, _ in holdings(assumption, steps_of(graph, item)):
        if state == NOT_EXPORTED:
            yield Gap(rules.SRAC_UNACCEPTED, item, f"The condition {item} is exported to no safety case.")
        elif state == WAITING:
            message = f"{route[-1]} has neither accepted nor passed on the condition {item}, from {route[-2]}."
            yield Gap(rules.SRAC_UNACCEPTED, item, message)
        elif state == CHANGED:
            yield Gap(rules.SRAC_UNACCEPTED, item, f"The condition {item} has changed since {route[-1]} accepted it.")


def safety_class_gaps(graph: Subgraph, system: Node) -> Iterator[Gap]:
    safety_class = term(system, "safety_class", SAFETY_CLASSES)
    if safety_class and not filled(system, "safety_class_justification"):
        yield Gap(rules.SAFETY_CLASS_UNJUSTIFIED, system.id, f"{system.id} is {safety_class} with no justification.")
    if safety_class in (None, "safety-critical"):
        return
    parts = reach([system.id], lambda item: graph.starts(item, ("PART_OF",)))
    hazards = sorted(hazard for part in parts for hazard in graph.starts(part, ("ARISES_IN",)))
    if direct := [hazard for hazard in hazards if graph.ends(hazard, ("LEADS_TO",))]:
        message = f"{system.id} is classed {safety_class}, but its hazard {direct[0]} leads directly to an accident."
        yield Gap(rules.SAFETY_CLASS_UNDERSTATED, system.id, message)
    elif hazards and safety_class == "non-safety-related":
        message = f"{system.id} is classed {safety_class}, but the hazard {hazards[0]} arises in it."
        yield Gap(rules.SAFETY_CLASS_UNDERSTATED, system.id, message)


def with_wholes(graph: Subgraph, system: str) -> set[str]:
    return reach([system], lambda item: graph.ends(item, ("PART_OF",)))


def attendee_gaps(record: Node) -> Iterator[Gap]:
    if term(record, "method", METHODS) == "brainstorming" and not filled(record, "attendees"):
        yield Gap(rules.ATTENDEES_MISSING, record.id, f"The brainstorming session {record.id} has no attendees.")


def method_gaps(graph: Subgraph, records: Collection[Node], system: str) -> Iterator[Gap]:
    """A record counts for the systems that it examined and their parts, or for all if it names none."""
    wholes = with_wholes(graph, system)
    used = {
        term(record, "method", METHODS)
        for record in records
        if not wholes.isdisjoint(graph.ends(record.id, ("EXAMINED",)) or wholes)
    }
    if unused := [method for method in METHODS.spellings if method not in used]:
        message = f"No {' or '.join(unused)} is on record for {system or 'the log'}. Use `haztrace identification`."
        yield Gap(rules.METHOD_MISSING, system, message)
