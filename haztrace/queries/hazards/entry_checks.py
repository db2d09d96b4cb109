"""The findings that only matter for entering service."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.hazards import controls, products, risk
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import SAFETY_CLASSES, filled, term
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key
from haztrace.queries.hazards.retirements import retirement_gaps
from haztrace.queries.hazards.scope import systems_without_hazards
from haztrace.queries.survey import Survey


def entry_gaps(survey: Survey, standings: dict[str, Standing], system: str | None = None) -> Iterator[Gap]:
    """The rules on products are put to `system`, or else to every system that is part of no other."""
    for hazard in survey.of_kind("Hazard"):
        yield from _hazard_gaps(survey, hazard)
        if (status := standings[hazard.id].status(hazard)) != "closed":
            yield from _unresolved(survey, hazard, status)
    yield from retirement_gaps(survey.transaction)
    for bare in systems_without_hazards(survey):
        if bare != system:  # which has the finding no-hazards
            message = f"{bare} bears on safety, but no hazard is on record for it. Link its hazards with ARISES_IN."
            yield Gap(rules.SYSTEM_WITHOUT_HAZARDS, bare, message)
    outermost = [node.id for node in survey.of_kind("System") if not survey.graph.ends(node.id, ("PART_OF",))]
    yield from product_gaps(survey, [system] if system else outermost)


def product_gaps(survey: Survey, systems: Sequence[str]) -> Iterator[Gap]:
    graph = survey.graph
    for system in systems:
        wholes = (graph.nodes[whole] for whole in products.with_wholes(graph, system))
        if not any(term(whole, "safety_class", SAFETY_CLASSES) for whole in wholes):
            yield Gap(rules.SAFETY_CLASS_MISSING, system, f"{system} has no safety class. Use `haztrace safety-class`.")
    if survey.matrix.follows_arema:
        for system in systems or [""]:
            yield from products.method_gaps(graph, survey.of_kind("Identification"), system)


def _hazard_gaps(survey: Survey, hazard: Node) -> Iterator[Gap]:
    graph, matrix, item = survey.graph, survey.matrix, hazard.id
    yield from risk.residual_gaps(hazard, matrix, steps_of(graph, item))
    if not filled(hazard, "acceptance_principle"):
        yield Gap(rules.PRINCIPLE_MISSING, item, f"{item} has no acceptance_principle.")
    if matrix.risks(hazard.fields)["residual"] and not filled(hazard, "residual_justification"):
        yield Gap(rules.RESIDUAL_UNJUSTIFIED, item, f"{item} has no residual_justification.")
    if not matrix.risks(hazard.fields)["initial"]:
        yield Gap(rules.INITIAL_UNASSESSED, item, f"{item} has no initial risk.")
    elif not filled(hazard, "risk_justification"):
        yield Gap(rules.INITIAL_UNASSESSED, item, f"{item} has no risk_justification.")
    if not matrix.is_safety_critical(hazard.fields):
        for accident in sorted(graph.ends(item, ("LEADS_TO",))):
            if matrix.is_safety_critical(graph.nodes[accident].fields):
                message = (
                    f"{item} is no Safety Critical Item, but leads to {accident}, whose severity would make it one."
                )
                yield Gap(rules.SEVERITY_BELOW_ACCIDENT, item, message)


def _unresolved(survey: Survey, hazard: Node, status: str) -> Iterator[Gap]:
    item, verdict = hazard.id, survey.assessment.verdict(hazard.id)
    stated = str(hazard.fields.get(f"{STATED}status", ""))
    state = f"{status}, with {verdict} evidence."
    if key(stated).startswith(("closed", "resolved")):
        state += f" A file states it as '{excerpt(stated)}', which counts for nothing until it is approved here."
    if survey.matrix.is_safety_critical(hazard.fields):
        yield Gap(rules.CRITICAL_UNRESOLVED, item, f"Safety Critical Item {item} is {state}")
    elif verdict == "failed":
        yield Gap(rules.HAZARD_UNRESOLVED, item, f"{item} is {state}")
    elif not risk.notice_of_unresolved(hazard, steps_of(survey.graph, item)):
        message = f"{item} is {state} Close it, or record written notice with `haztrace notify`."
        yield Gap(rules.HAZARD_UNRESOLVED, item, message)
    if events := controls.unresolved_events(survey.graph, survey.assessment, item):
        message = f"The fault tree of {item} has {len(events)} unresolved terminal event(s): {listing(events)}."
        yield Gap(rules.EVENTS_UNRESOLVED, item, message)
