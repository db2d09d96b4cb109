"""What the log knows that bears on each of the six judgements of significance. The judging is left to a person."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import VERSION_FIELDS, text_of
from haztrace.analysis.changes.impact_summary import worst_severity
from haztrace.analysis.hazards.rate_limits import OWN_LIMITS
from haztrace.analysis.ordering import by_id
from haztrace.graph_schema.areas.changes import CHANGED_UNDER, JUDGEMENTS
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node


@dataclass(frozen=True)
class SignificanceBasis:
    """The part of a change's impact that the judgements draw on."""

    touched: Sequence[Node]  # everything on a path
    hazards: Sequence[Node]  # worst first
    indirect_hazards: Sequence[Node]
    accidents: Sequence[Node]
    tests: Sequence[Node]
    hazards_of_other_systems: Sequence[str]
    sracs: Sequence[str]
    uncovered_requirements: Sequence[str]
    counts: Mapping[str, int]  # of targets, locations and so on
    recent_changes: Sequence[tuple[str, str | None, Sequence[str]]]  # the day, the change if any, and the items
    overlaps: Sequence[tuple[str, str, Sequence[str]]]  # the change, its status, and the shared items

    def worst_severity(self, matrix: Matrix) -> str | None:
        """Of the hazards and accidents reached."""
        return worst_severity(matrix, [*self.hazards, *self.accidents])


def facts_by_judgement(change: Change, basis: SignificanceBasis) -> dict[str, tuple[str, ...]]:
    """The sentences to show under each judgement."""
    facts = (
        _consequence(change.matrix, basis),
        _novelty(basis),
        _complexity(basis),
        _monitoring(basis),
        _reversibility(change),
        _additionality(basis),
    )
    return {name: tuple(sentences) for name, sentences in zip(JUDGEMENTS, facts, strict=True)}


def _listed(label: str, ids: Sequence[str]) -> list[str]:
    """One sentence, or none if there is nothing to list."""
    return [f"{label}: {listing(ids)}."] if ids else []


def _consequence(matrix: Matrix, basis: SignificanceBasis) -> list[str]:
    indirect = []
    for hazard in basis.indirect_hazards:
        severity = worst_severity(matrix, [hazard])
        indirect.append(f"{hazard.id} (severity {severity})" if severity else hazard.id)
    indirectly = _listed("Hazards that it touches indirectly", indirect)
    if not basis.hazards:
        return indirectly or ["It reaches no hazard in the log."]

    facts = []
    worst = basis.worst_severity(matrix)
    if worst:
        names = {rank.code: rank.name for rank in matrix.severities}
        facts.append(f"The worst severity reached is {worst} {names[worst]}.")
    critical = [hazard.id for hazard in basis.hazards if matrix.is_safety_critical(hazard.fields)]
    unranked = [hazard.id for hazard in basis.hazards if not worst_severity(matrix, [hazard])]
    facts += _listed("Safety Critical Items", critical)
    facts += _listed("Hazards with no severity", unranked)
    facts += _listed("Accidents", [accident.id for accident in basis.accidents])
    return facts + indirectly


def _novelty(basis: SignificanceBasis) -> list[str]:
    first_item_with: dict[str, str] = {}
    for node in reversed(by_id(basis.touched)):
        text = text_of(node, "predefined_changes")
        if text:
            first_item_with[text] = node.id
    facts = [f"Predefined changes of {item}: {text}" for text, item in first_item_with.items()]
    return facts or ["No equipment that it touches has predefined changes."]


def _complexity(basis: SignificanceBasis) -> list[str]:
    counts = ", ".join(f"{name}: {count}" for name, count in basis.counts.items())
    facts = [counts.capitalize() + "."]
    facts += _listed("Hazards of other systems", basis.hazards_of_other_systems)
    return facts + _listed("SRACs", basis.sracs)


def _monitoring(basis: SignificanceBasis) -> list[str]:
    watched = [hazard.id for hazard in basis.hazards if hazard.fields.keys() & OWN_LIMITS]
    facts = _listed("Hazards with a rate threshold of their own", watched)
    if not watched:
        facts.append("No hazard reached has its own rate threshold.")
    facts += _listed("Periodic tests", [test.id for test in basis.tests if "interval_days" in test.fields])
    return facts + _listed("Requirements that no test covers", basis.uncovered_requirements)


def _reversibility(change: Change) -> list[str]:
    moves = []
    undescribed = []
    for edit in change.edits:
        if edit.field in VERSION_FIELDS:
            moves.append(f"It moves the {edit.field} from {edit.old or 'none'} to {edit.new or 'none'}.")
        elif edit.field == CHANGED_UNDER:
            undescribed.append(edit.item)
    facts = list(dict.fromkeys(moves))
    if undescribed:
        return facts + _listed("The log does not say what changes in", undescribed)
    return [*facts, "The log keeps every value that it replaces."]


def _additionality(basis: SignificanceBasis) -> list[str]:
    facts = []
    for day, change, items in basis.recent_changes:
        facts.append(f"{day}: {change or 'an edit outside any change'} changed {listing(items)}.")
    for other, status, shared in basis.overlaps:
        facts.append(f"{other} is {status} and shares {listing(shared)}.")
    return facts or ["Nothing that it touches has changed in the last year, and no other open change overlaps it."]
