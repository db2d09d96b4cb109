"""The thresholds of hazards and functions by subsystem, and how they were loosened."""

from haztrace.analysis.programme.thresholds.loosening import Loosening
from haztrace.analysis.programme.thresholds.rules import LOOSENINGS
from haztrace.queries.programme.thresholds import ThresholdRow, thresholds_by_system
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.source import Source

_COLUMNS = ("Item", "Kind", "Tolerable rate (per hour)", "Taken from", "SIL")
_ABOUT = (
    "The strictest limit counts. The SIL is the higher of the one that is stated and the one that the rate asks for."
)


def sections(source: Source) -> list[Section]:
    """Nothing for a log that has no hazard and no function."""
    blocks: list[Block] = []
    for system, rows in thresholds_by_system(source.log).items():
        title = f"Thresholds in {source.named(system) or 'no system'}"
        blocks.append(Table(title, _COLUMNS, [_cells(source, row) for row in rows]))
    if not blocks:
        return []
    loosened = [_loosening_cells(source, one) for one in sorted(source.log.fact(LOOSENINGS), key=lambda one: one.entry)]
    columns = ("Item", "Loosened", "Entry", "Date", "By", "Justification")
    blocks.append(Table("Loosened thresholds", columns, loosened, "None."))
    return [Section("Thresholds", [Paragraph(_ABOUT, "quiet"), *blocks])]


def _cells(source: Source, row: ThresholdRow) -> list[Cell]:
    none = Mark("none", "bad" if row.kind == "Hazard" else "quiet")
    return [source.named(row.item), row.kind, row.rate or none, row.stated_in, row.sil]


def _loosening_cells(source: Source, loosening: Loosening) -> list[Cell]:
    header = next(source.transaction.entries(after=loosening.entry - 1)).header
    what = loosening.in_words
    if loosening.replaced_by:
        what += f", when it was replaced by {marks.listed(loosening.replaced_by)}"
    justification = header.why if loosening.is_justified else Mark("none from an approver in that entry", "warn")
    return [source.marked(loosening.item), what, loosening.entry, header.time[:10], header.who, justification]
