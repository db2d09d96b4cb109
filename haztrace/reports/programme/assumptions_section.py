"""The assumptions, and operation against their limits."""

from haztrace.analysis.programme.assumptions.limits import Comparison
from haztrace.analysis.programme.assumptions.states import CONFIRMED, VIOLATED
from haztrace.queries.programme.assumptions.overview import AssumptionRow, assumption_rows
from haztrace.reports import marks
from haztrace.reports.document import Cell, Mark, Section, Table, Tone
from haztrace.reports.source import Source

_ASSUMPTIONS = ("Assumption", "Supports", "State", "Evidence", "Owner", "Review by")
_LIMITS = ("Assumption", "Limit", "Highest on record", "Result")
_TONES: dict[str, Tone] = {CONFIRMED: "good", "within": "good", VIOLATED: "bad", "exceeded": "bad"}


def sections(source: Source) -> list[Section]:
    """Nothing for a log that has no assumption."""
    rows = assumption_rows(source.log)
    if not rows:
        return []
    limits: list[list[Cell]] = []
    for row in rows:
        limits += [[source.named(row.id), *_limit(comparison)] for comparison in row.limits]
        limits += [[source.named(row.id), problem, "", _marked("not readable")] for problem in row.unreadable_limits]
    assumptions = Table("Assumptions", _ASSUMPTIONS, [_assumption(source, row) for row in rows])
    operating_limits = Section("Operating limits", [Table("Operating limits", _LIMITS, limits, "None is stated.")])
    return [Section("Assumptions", [assumptions, operating_limits], wide=True)]


def _assumption(source: Source, row: AssumptionRow) -> list[Cell]:
    review = Mark(f"{row.review_date}, overdue", "bad") if row.is_overdue else row.review_date
    supports = marks.listed(map(source.marked, row.supports))
    return [source.named(row.id), supports, _marked(row.state), row.evidence, row.owner, review]


def _limit(comparison: Comparison) -> list[Cell]:
    return [str(comparison.limit), comparison.recorded, _marked(comparison.result)]


def _marked(state: str) -> Mark:
    return Mark(state, _TONES.get(state, "warn"))
