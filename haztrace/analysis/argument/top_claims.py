"""The upper part of the argument: its context, the hazards by module, and the claims about the work as a whole."""

from haztrace.analysis.argument.claims import Claim, named, top_claim
from haztrace.analysis.argument.hazard_claims import HazardClaims
from haztrace.analysis.argument.structure import Element, Structure
from haztrace.analysis.hazards.products import holdings, with_wholes
from haztrace.analysis.hazards.scope import hazards_in_scope, is_in_scope, is_inherited
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import SAFETY_CASES, term
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.programme.requirements import REQUIREMENTS
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.areas.argument import CONTEXT, GOAL, SOLUTION, STRATEGY
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.phrases import counted
from haztrace.graph_schema.records import Node

ALL_HAZARDS = "S:hazards"
THE_LOG = "log"
_MATRIX_NAMES = {
    "en50126": "in the style of EN 50126",
    "arema": "in the style of the AREMA manual",
    "rspp": "of the Railroad Safety Program Plan",
}
# By area of the rulebook: the claim, and what the rules are about. THE_LOG takes what belongs to no other claim.
GENERAL_CLAIMS = {
    THE_LOG: ("The hazard log as a whole is complete and consistent.", "the log as a whole"),
    "changes": ("Changes, problem reports and suppliers' notices are under control.", "changes"),
    "programme": ("The adopted requirements of the safety programme are met.", "the safety programme"),
}


def add_top_claims(log: LogSnapshot, structure: Structure, hazards: HazardClaims) -> Element:
    """Add the top claim and everything that is built beneath it. Returns the top claim."""
    top = structure.add(top_claim(log.graph.nodes[log.system] if log.system else None))
    text = f"Risk is judged by the matrix {_MATRIX_NAMES.get(log.matrix.name, log.matrix.name)}."
    structure.add(Claim("C:matrix", CONTEXT, text), top)
    not_applied = [requirement.title for requirement in REQUIREMENTS if requirement.name not in log.adopted]
    if not_applied:
        text = f"These requirements of the safety programme are not applied: {', '.join(not_applied)}."
        structure.add(Claim("C:programme", CONTEXT, text), top)
    for assumption in by_id(log.of_kind("Assumption")):
        if _is_of_the_system(log, assumption):
            hazards.add_context(assumption, top)

    in_scope = by_id(hazards_in_scope(log))
    text = f"Argument over every hazard on record ({counted(len(in_scope), 'hazard')})."
    strategy = structure.add(Claim(ALL_HAZARDS, STRATEGY, text), top)
    modules = {hazard.id: _module_of(log, hazard) for hazard in in_scope}
    for system in in_order(set(filter(None, modules.values()))):
        hazards.by_item[system] = structure.add(_module_claim(log, log.graph.nodes[system]), strategy)
        hazards.by_item[system].module = system
    for hazard in in_scope:
        hazards.add_claim(hazard, hazards.by_item.get(modules[hazard.id], strategy))
    for hazard in in_scope:
        hazards.develop(hazard)

    for area in GENERAL_CLAIMS:
        if area != "programme" or log.adopted:
            general_claim(structure, top, area)
    return top


def general_claim(structure: Structure, top: Element, area: str) -> Element:
    """The solution beneath the claim about an area, which takes that area's findings."""
    text, subject = GENERAL_CLAIMS[area]
    goal = structure.add(Claim(f"G:{area}", GOAL, text), top)
    return structure.add(Claim(f"Sn:{area}", SOLUTION, f"The check of the rules on {subject}."), goal)


def _is_of_the_system(log: LogSnapshot, assumption: Node) -> bool:
    graph = log.graph
    subjects = [graph.nodes[item].kind for item in graph.ends(assumption.id, ("SUPPORTS",))]
    is_general = not subjects or "System" in subjects or "Function" in subjects or "Component" in subjects
    return (is_general or bool(holdings(assumption, steps_of(graph, assumption.id)))) and is_in_scope(
        log, assumption.id
    )


def _module_of(log: LogSnapshot, hazard: Node) -> str:
    """The generic safety case that the hazard belongs to, or else its nearest system. Empty for the one asked about."""
    graph = log.graph
    places = in_order(graph.ends(hazard.id, ("ARISES_IN",)))
    if log.system in places:
        return ""
    systems = []
    seen: set[str] = set()
    while places:
        seen.update(places)
        systems += [place for place in places if graph.nodes[place].kind == "System"]
        places = in_order({whole for place in places for whole in graph.ends(place, links_with("placement"))} - seen)
    around = with_wholes(graph, log.system) if log.system else set()
    generic = [system for system in systems if _generic_level(graph.nodes[system]) and system not in around]
    nearest = next(iter(generic or systems), "")
    return "" if nearest == log.system else nearest


def _module_claim(log: LogSnapshot, system: Node) -> Claim:
    level = _generic_level(system)
    name = f"the {level} {named(system)}" if level else named(system)
    if is_inherited(log, system.id):
        name += f", on which {log.system} is built,"
    return Claim(f"G:system:{system.id}", GOAL, f"The hazards of {name} are controlled.", system.id)


def _generic_level(system: Node) -> str | None:
    level = term(system, "safety_case", SAFETY_CASES)
    return None if level == "specific application" else level
