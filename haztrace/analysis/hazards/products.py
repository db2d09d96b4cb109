"""Systems as products, and the application conditions that pass between their safety cases."""

from collections.abc import Sequence
from typing import NamedTuple

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.hazards.terms import YES_NO, term
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import Node, fingerprint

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
            # One with no edition is from a release in which the state and the evidence were part of the wording.
            wording = fingerprint(assumption.kind, assumption.fields, as_released=not step.edition)
            state = ACCEPTED if step.about == wording else CHANGED
            held[step.party] = Holding(held[step.party].route, state, step)
        elif step.action in (steps.EXPORTED, steps.PASSED_ON):
            giver, *receivers = step.others.splitlines()
            route = held.pop(giver).route if step.action == steps.PASSED_ON else (giver,)
            held |= {receiver: Holding((*route, receiver), WAITING, step) for receiver in receivers}
    if not held and (taken or term(assumption, "srac", YES_NO) == "yes"):
        return [Holding((), NOT_EXPORTED)]
    return list(held.values())


def with_wholes(graph: Subgraph, system: str) -> set[str]:
    return reach([system], lambda item: graph.ends(item, ("PART_OF",)))
