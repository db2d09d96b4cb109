"""The log's risk matrix, as users see it."""

from collections.abc import Mapping
from dataclasses import dataclass

from haztrace.graph_schema.matrices import Rank
from haztrace.platform.store import Transaction
from haztrace.queries.rows import Result


@dataclass(frozen=True)
class RiskMatrix(Result):
    name: str
    unit: str  # what the rates are per
    severities: Mapping[str, str]  # names by code; worst first, like all of these
    frequencies: Mapping[str, str]
    rates_from: Mapping[str, float]  # by frequency
    safety_critical: tuple[str, ...]  # severities
    cells: Mapping[str, Mapping[str, str | None]]  # the class, by frequency and then by severity
    before_service: Mapping[str, str]  # by class
    definitions: Mapping[str, Mapping[str, str]]  # by "severity" or "frequency", and then by code


def risk_matrix(transaction: Transaction) -> RiskMatrix:
    matrix = transaction.matrix()
    severities, frequencies = matrix.codes("severity"), matrix.codes("frequency")
    return RiskMatrix(
        matrix.name,
        matrix.unit,
        {rank.code: rank.name for rank in matrix.severities},
        {rank.code: rank.name for rank in matrix.frequencies},
        dict(zip(frequencies, matrix.rates, strict=False)),
        tuple(severities[: matrix.critical_severities]),
        {
            frequency: {severity: matrix.risk(severity, frequency) for severity in severities}
            for frequency in frequencies
        },
        dict(zip(matrix.classes, matrix.conditions, strict=True)),
        {scale: _definitions(matrix.scale(scale)) for scale in ("severity", "frequency")},
    )


def _definitions(ranks: tuple[Rank, ...]) -> dict[str, str]:
    return {rank.code: rank.definition for rank in ranks if rank.definition}
