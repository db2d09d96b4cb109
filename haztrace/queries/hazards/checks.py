"""This area's findings. What only matters for entering service is in entry_checks.py."""

from collections.abc import Iterator

from haztrace.analysis.hazards import controls, products, risk
from haztrace.analysis.hazards.closing import transfer_gaps
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.terms import TERMS_BY_FIELD, filled
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.graph_schema.text import excerpt
from haztrace.queries.hazards.standing import standings
from haztrace.queries.hazards.waivers import sift
from haztrace.queries.survey import Survey


def survey_standings(survey: Survey) -> dict[str, Standing]:
    return standings(survey.transaction, survey.graph, survey.of_kind("Hazard"), survey.assessment.verdict)


def find_gaps(survey: Survey) -> Iterator[Gap]:
    graph, matrix, found = survey.graph, survey.matrix, survey_standings(survey)
    for hazard in survey.of_kind("Hazard"):
        if causes := found[hazard.id].needs_review:
            yield Gap(rules.APPROVAL_LAPSED, hazard.id, f"The approval of {hazard.id} has lapsed. {' '.join(causes)}")
        yield from transfer_gaps(hazard, found[hazard.id])
        yield from risk.misstated(hazard, matrix)
        yield from risk.threshold_gaps(hazard, matrix)
        yield from risk.acceptance_gaps(hazard)
        yield from controls.warning_gaps(graph, hazard, matrix)
        for is_residual in (False, True):
            yield from controls.human_error_gaps(graph, hazard, matrix, is_residual=is_residual)
    for failure in (*survey.of_kind("Cause"), *survey.of_kind("Hazard")):
        yield from controls.detection_gaps(failure)
    for mitigation in survey.of_kind("Mitigation"):
        yield from controls.procedure_gaps(graph, mitigation)
    for assumption in survey.of_kind("Assumption"):
        yield from products.srac_gaps(graph, assumption)
    for system in survey.of_kind("System"):
        yield from products.safety_class_gaps(graph, system)
    for record in survey.of_kind("Identification"):
        yield from products.attendee_gaps(record)
    yield from _unknown_terms(survey)


def _unknown_terms(survey: Survey) -> Iterator[Gap]:
    for kind, fields in TERMS_BY_FIELD.items():
        for node in survey.of_kind(kind):
            for name, terms in fields.items():
                if (text := filled(node, name)) and not terms.find(text):
                    message = f"The {name} of {node.id}, '{excerpt(text)}', is not understood. Use one of {terms}."
                    yield Gap(rules.TERM_NOT_UNDERSTOOD, node.id, message)


def unwaived(survey: Survey, gaps: list[Gap]) -> list[Gap]:
    return sift(survey.transaction, gaps)[0] if survey.of_kind("Waiver") else gaps
