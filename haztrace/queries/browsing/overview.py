"""All that the first screen needs of the whole log, from one load of it."""

from collections import Counter
from typing import NamedTuple

from haztrace.analysis.rules import Verdict
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.readiness import Readiness, readiness_of
from haztrace.queries.results import Item
from haztrace.queries.rows import Rows
from haztrace.queries.survey import Survey


class Overview(NamedTuple):
    hazards: Rows[Item]
    coverage: dict[str, Counter[Verdict | None]]  # by kind, how many items have each verdict
    readiness: Readiness


def overview(transaction: Transaction) -> Overview:
    survey = Survey(transaction)
    verdict = survey.assessment.verdict
    coverage = {
        kind: Counter(verdict(node.id) for node in survey.of_kind(kind))
        for kind in ("Hazard", "Mitigation", "Requirement", "Test")
        if survey.of_kind(kind)
    }
    return Overview(survey.hazards(), coverage, readiness_of(survey, None))
