"""Approvals that have lapsed with no entry to say so. A write records the lapses that it causes; time does not."""

from collections.abc import Callable, Collection, Mapping
from datetime import datetime

from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.steps import EDITION, steps_of
from haztrace.analysis.rules import Verdict
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node

OPEN_EXCEEDANCES: Fact[dict[str, str]] = Fact("hazards", "a sentence for each hazard with an open exceedance")
UNSETTLED: Fact[dict[str, list[str]]] = Fact("hazards", "why approvals under earlier rules could not be given today")
EVIDENCE_STATES = {"failed": "has failed", "incomplete": "is incomplete", "stale": "is stale"}


def life_cycles(log: LogSnapshot) -> dict[str, LifeCycle]:
    """Of the live hazards that are asked about. Call it through `log.derived`."""
    hazards = log.subjects_of_kind("Hazard")
    return life_cycles_at(
        log.now,
        log.graph,
        hazards,
        log.assessment.verdict,
        lambda _: log.fact(OPEN_EXCEEDANCES),
        lambda _: log.fact(UNSETTLED),
    )


def has_old_approval(life_cycle: LifeCycle) -> bool:
    """Whether an approval in force was given under an earlier edition of the rules."""
    return any(approval.edition != EDITION for approval in life_cycle.approvals.values())


def life_cycles_at(
    now: datetime,
    graph: Subgraph,
    hazards: Collection[Node],
    verdict: Callable[[str], Verdict | None],
    open_exceedances: Callable[[list[str]], Mapping[str, str]],
    unsettled: Callable[[list[Node]], Mapping[str, list[str]]],
) -> dict[str, LifeCycle]:
    """`graph` holds the hazards' steps. The three functions are asked only about approved hazards."""
    found = {hazard.id: LifeCycle.after(steps_of(graph, hazard.id)) for hazard in hazards}
    approved = [hazard for hazard in hazards if found[hazard.id].approvals]
    if not approved:
        return found
    exceedances = open_exceedances([hazard.id for hazard in approved])
    for hazard in approved:
        life_cycle = found[hazard.id]
        life_cycle.pass_time(now)
        if hazard.retired:
            life_cycle.lapse(f"{hazard.id} is retired.")
        elif hazard.id in exceedances:
            life_cycle.lapse(exceedances[hazard.id])
        elif verdict(hazard.id) not in (None, "verified"):
            life_cycle.lapse(f"The evidence for {hazard.id} {EVIDENCE_STATES[str(verdict(hazard.id))]}.")
    approved_before = [hazard for hazard in approved if has_old_approval(found[hazard.id])]
    if approved_before:
        reasons = unsettled(approved_before)
        for hazard in approved_before:
            if hazard.id in reasons:
                found[hazard.id].lapse(*reasons[hazard.id])
    return found
