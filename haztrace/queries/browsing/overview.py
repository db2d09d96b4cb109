"""All that the first screen needs of the whole log, from one load of it."""

from collections import Counter
from typing import NamedTuple

from haztrace.analysis.rules import Verdict
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.readiness import Readiness, readiness_of
from haztrace.queries.hazards.standing import with_standing
from haztrace.queries.results import Item, Rows
from haztrace.queries.survey import Survey
from haztrace.queries.views import by_id, item_view


class Overview(NamedTuple):
    hazards: Rows[Item]
    coverage: dict[str, Counter[Verdict | None]]  # by kind, how many items have each verdict
    readiness: Readiness


def overview(transaction: Transaction) -> Overview:
    survey = Survey(transaction)
    verdict = survey.assessment.verdict
    hazards = Rows(item_view(node, survey.matrix, verdict(node.id)) for node in by_id(survey.of_kind("Hazard")))
    coverage = {
        kind: Counter(verdict(node.id) for node in survey.of_kind(kind))
        for kind in ("Hazard", "Mitigation", "Requirement", "Test")
        if survey.of_kind(kind)
    }
    return Overview(with_standing(transaction, hazards), coverage, readiness_of(survey, None))
