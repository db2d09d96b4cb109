"""The rules on systems as products: their safety class, how hazards were sought, and application conditions."""

from collections.abc import Iterator

from haztrace.analysis.hazards.products import CHANGED, NOT_EXPORTED, WAITING, holdings, with_wholes
from haztrace.analysis.hazards.scope import belonging_to, has_own_hazards
from haztrace.analysis.hazards.sources import AREMA, EN_50126, NO_SILENT_DOUBT
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.hazards.terms import (
    AREMA_METHODS,
    SAFETY_CLASSES,
    filled,
    term,
)
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.errors import command
from haztrace.graph_schema.records import Node


@rule(
    "no-hazards",
    "No hazard is on record, so nothing shows that any were sought.",
    NO_SILENT_DOUBT,
    needs=Needs.WHOLE_LOG,
    blocks_service=True,
    waivable=False,
    only_in="readiness",
)
def no_hazards(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    if not has_own_hazards(log):
        yield log.system or "", f"No hazard is on record for {log.system or 'this log'}."


@rule(
    "system-without-hazards",
    "A system is classed safety-critical or safety-related, but has no hazard.",
    NO_SILENT_DOUBT,
    needs=Needs.WHOLE_LOG,
    blocks_service=True,
    only_in="readiness",
)
def system_without_hazards(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """It is left to `no-hazards` where the log has none, and for the system that is asked about."""
    hazards = {hazard.id for hazard in log.of_kind("Hazard")}
    systems = [system.id for system in log.of_kind("System") if _bears_on_safety(system) and system.id != log.system]
    if not hazards or not systems:
        return
    if not hazards <= belonging_to(log.graph, [system.id for system in log.of_kind("System")]):
        return  # a hazard of no system counts for every one
    for system in systems:
        if hazards.isdisjoint(belonging_to(log.graph, [system])):
            yield (
                system,
                f"{system} bears on safety, but no hazard is on record for it. Link its hazards with ARISES_IN.",
            )


@rule(
    "safety-class-missing",
    "A system has no safety class, nor is part of one that has.",
    AREMA,
    needs=Needs.WHOLE_LOG,
    blocks_service=True,
    only_in="readiness",
)
def safety_class_missing(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for system in _products(log):
        if not any(_safety_class(log.graph.nodes[whole]) for whole in with_wholes(log.graph, system)):
            yield system, f"{system} has no safety class. Use " + command("safety-class") + "."


@rule(
    "safety-class-unjustified",
    "A product's safety class has no justification.",
    AREMA,
    needs=Needs.ITEM,
    each="System",
    blocks_service=True,
)
def safety_class_unjustified(log: LogSnapshot, system: Node) -> Iterator[str]:
    if _safety_class(system) and not filled(system, "safety_class_justification"):
        yield f"{system.id} is {_safety_class(system)} with no justification."


@rule(
    "safety-class-understated",
    "A product's hazards call for a higher safety class than it has.",
    AREMA,
    needs=Needs.WHOLE_LOG,
    each="System",
    blocks_service=True,
)
def safety_class_understated(log: LogSnapshot, system: Node) -> Iterator[str]:
    graph = log.graph
    safety_class = _safety_class(system)
    if safety_class in (None, "safety-critical"):
        return
    hazards = []
    for part in reach([system.id], lambda item: graph.starts(item, ("PART_OF",))):
        hazards += graph.starts(part, ("ARISES_IN",))
    direct = [hazard for hazard in hazards if graph.ends(hazard, ("LEADS_TO",))]
    if direct:
        yield f"{system.id} is classed {safety_class}, but its hazard {min(direct)} leads directly to an accident."
    elif hazards and safety_class == "non-safety-related":
        yield f"{system.id} is classed {safety_class}, but the hazard {min(hazards)} arises in it."


@rule(
    "identification-method-missing",
    "Under `arema`, one of the three identification methods is not on record.",
    AREMA,
    needs=Needs.WHOLE_LOG,
    blocks_service=True,
    only_in="readiness",
)
def identification_method_missing(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    if not log.matrix.follows_arema:
        return
    for system in _products(log) or [""]:
        used = _methods_used(log, system)
        unused = [method for method in AREMA_METHODS.spellings if method not in used]
        if unused:
            problem = f"No {' or '.join(unused)} is on record for {system or 'the log'}."
            yield system, f"{problem} Use " + command("identification") + "."


@rule(
    "attendees-missing",
    "A brainstorming session has no attendees on record.",
    AREMA,
    needs=Needs.ITEM,
    each="Identification",
)
def attendees_missing(log: LogSnapshot, record: Node) -> Iterator[str]:
    if term(record, "method", AREMA_METHODS) == "brainstorming" and not filled(record, "attendees"):
        yield f"The brainstorming session {record.id} has no attendees."


@rule(
    "srac-unaccepted",
    "No safety case has accepted an application condition.",
    EN_50126,
    needs=Needs.STEPS,
    each="Assumption",
    blocks_service=True,
)
def srac_unaccepted(log: LogSnapshot, condition: Node) -> Iterator[str]:
    for route, state, _ in holdings(condition, steps_of(log.graph, condition.id)):
        if state == NOT_EXPORTED:
            yield f"The condition {condition.id} is exported to no safety case."
        elif state == WAITING:
            yield f"{route[-1]} has neither accepted nor passed on the condition {condition.id}, from {route[-2]}."
        elif state == CHANGED:
            yield f"The condition {condition.id} has changed since {route[-1]} accepted it."


def _products(log: LogSnapshot) -> list[str]:
    """The systems that are asked about, or else every system that is part of no other."""
    if log.system:
        return [log.system]
    if log.subjects is not None:
        return [system.id for system in log.subjects_of_kind("System")]
    return [system.id for system in log.of_kind("System") if not log.graph.ends(system.id, ("PART_OF",))]


def _methods_used(log: LogSnapshot, system: str) -> set[str | None]:
    """A record counts for the systems that it examined and their parts, or for all if it names none."""
    wholes = with_wholes(log.graph, system)
    used = set()
    for record in log.of_kind("Identification"):
        examined = log.graph.ends(record.id, ("EXAMINED",))
        if not examined or wholes.intersection(examined):
            used.add(term(record, "method", AREMA_METHODS))
    return used


def _safety_class(system: Node) -> str | None:
    return term(system, "safety_class", SAFETY_CLASSES)


def _bears_on_safety(system: Node) -> bool:
    return _safety_class(system) in ("safety-critical", "safety-related")
