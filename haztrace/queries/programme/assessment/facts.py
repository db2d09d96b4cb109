"""What the rules on assessment need beyond the live graph."""

from collections.abc import Callable, Mapping
from functools import cache, partial

from haztrace.analysis.hazards.people import ASSESSOR
from haztrace.analysis.programme.assessment.findings import ASSESSORS, FINDINGS, AssessorFinding
from haztrace.analysis.programme.assessment.opinions import CHANGES_SINCE, OPINIONS, SignedOpinion
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.people import people
from haztrace.queries.programme.assessment.findings import all_findings
from haztrace.queries.programme.assessment.opinions import changes_since, signed_opinions
from haztrace.queries.snapshots import supplies


@supplies(FINDINGS)
def _findings(transaction: Transaction, _: LogSnapshot) -> dict[str, AssessorFinding]:
    return all_findings(transaction)


@supplies(ASSESSORS)
def _assessors(transaction: Transaction, _: LogSnapshot) -> list[str]:
    return [person.name for person in people(transaction) if ASSESSOR in person.roles]


@supplies(OPINIONS)
def _opinions(transaction: Transaction, _: LogSnapshot) -> list[SignedOpinion]:
    return signed_opinions(transaction)


@supplies(CHANGES_SINCE)
def _changes_since(transaction: Transaction, _: LogSnapshot) -> Callable[[int], Mapping[str, str]]:
    return cache(partial(changes_since, transaction))
