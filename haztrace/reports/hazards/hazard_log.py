"""The hazard log: summary matrices, the list, a sheet for each hazard, and the change log."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from haztrace.analysis.hazards.life_cycle import STATUSES
from haztrace.analysis.rules import WORST_FIRST
from haztrace.graph_schema.matrices import CONDITIONS, RANK_FIELDS, Matrix
from haztrace.graph_schema.phrases import counted
from haztrace.queries.hazards.changelog import changelog
from haztrace.queries.hazards.sheets import sheets
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Paragraph, Section, Table, exact, shown
from haztrace.reports.hazards import change_log
from haztrace.reports.hazards.hazard_sheets import sheet_sections
from haztrace.reports.hazards.records import records_section
from haztrace.reports.plain_words import terms_table
from haztrace.reports.source import Content, Source

_LIST = ("Hazard", "Title", "Arises in", "Assignee", "Initial risk", "Residual risk", "Status", "Evidence")
_IDS_IN_A_CELL = 30
_NONE = "There are no hazards."


def content(source: Source, typed: Sequence[str]) -> Content:
    subjects = source.require_all(typed, "Hazard")
    found = sheets(source.transaction, subjects or list(source.hazards))
    matrix = source.log.matrix
    hazards = [sheet.hazard for sheet in found]
    listing = Table("List of hazards", _LIST, [_listed(source, hazard) for hazard in hazards], _NONE)
    changes = [change for change in changelog(source.transaction, None) if not subjects or change.hazard in subjects]
    count = counted(len(hazards), "hazard")
    return Content(
        f"An extract: {count} of {len(source.hazards):,}" if subjects else count,
        [
            Section("Summary", _summary(hazards)),
            Section(
                "Risk matrices",
                [*_grid(matrix, hazards, "initial"), *_grid(matrix, hazards, "residual"), *_key(matrix)],
            ),
            Section("Terms used", [terms_table("SRAC")]),
            Section(listing.title, [marks.CRITICAL_KEY, listing], wide=True),
            Section("Hazard sheets", sheet_sections(source, found) or [Paragraph(_NONE, "quiet")]),
            records_section(source),
            Section(change_log.TITLE, change_log.change_tables(source, changes), wide=True),
        ],
    )


def _summary(hazards: Sequence[Item]) -> list[Block]:
    critical = [hazard for hazard in hazards if hazard.safety_critical]
    figures: list[tuple[str, Cell]] = [
        ("Hazards", len(hazards)),
        ("Closed", sum(hazard.status == "closed" for hazard in hazards)),
        ("Needing review", sum(bool(hazard.needs_review) for hazard in hazards)),
        ("Safety Critical Items", len(critical)),
        ("Of those, not closed", sum(hazard.status != "closed" for hazard in critical)),
        ("With no severity", sum(not marks.has_severity(hazard) for hazard in hazards)),
    ]
    tally = Counter((hazard.status, hazard.verdict) for hazard in hazards)
    rows: list[list[Cell]] = []
    for status in STATUSES:
        counts = [tally[status, verdict] for verdict in WORST_FIRST]
        rows.append([marks.label(status), *counts, sum(counts)])
    return [Facts(figures), Table("Status and evidence", ["Status", *map(marks.label, WORST_FIRST), "All"], rows)]


def _grid(matrix: Matrix, hazards: Sequence[Item], stage: str) -> Iterator[Block]:
    placed: dict[tuple[object, ...], list[str]] = defaultdict(list)
    unplaced: list[str] = []
    for hazard in hazards:
        ranks = tuple(map(hazard.fields.get, RANK_FIELDS[stage]))
        (placed[ranks] if matrix.risk(*ranks) else unplaced).append(marks.hazard_id(hazard))
    rows = []
    for frequency in matrix.frequencies:
        row: list[Cell] = [marks.strong(f"{frequency.code} {frequency.name}")]
        for severity in matrix.severities:
            risk, ids = matrix.risk(severity.code, frequency.code), placed[severity.code, frequency.code]
            held = f"{len(ids):,} hazards" if len(ids) > _IDS_IN_A_CELL else ", ".join(ids)
            row.append(marks.risk(matrix, risk, f"{risk}\n{held}".strip()))
        rows.append(row)
    columns = ["Frequency", *(f"{rank.code} {rank.name}" for rank in matrix.severities)]
    yield Table(f"{stage.capitalize()} risk", columns, rows, is_grid=True)
    if unplaced:
        yield Paragraph(f"With no {stage} risk, and so not in this matrix: {', '.join(unplaced)}.", "warn")


def _key(matrix: Matrix) -> Iterator[Block]:
    yield marks.CRITICAL_KEY
    rows = [[marks.risk(matrix, name), marks.label(CONDITIONS[matrix.condition(name)])] for name in matrix.classes]
    yield Table("Risk classes", ["Class", "Before service, a residual risk of this class"], rows)
    starts = [f"{rank.code} from {shown(rate)}" for rank, rate in zip(matrix.frequencies, matrix.rates, strict=False)]
    if starts:
        yield Paragraph(f"Frequencies, per {matrix.unit}: {', '.join(starts)}.", "quiet")


def _listed(source: Source, hazard: Item) -> list[Cell]:
    matrix, places = source.log.matrix, source.log.graph.ends(hazard.id, ("ARISES_IN",))
    return [
        marks.strong(marks.hazard_id(hazard)),
        hazard.title,
        marks.listed(source.title(place) or place for place in places),
        exact(hazard.fields.get("assignee")),
        *(marks.ranked_risk(matrix, hazard, stage) for stage in RANK_FIELDS),
        marks.status(hazard),
        marks.judged(hazard.verdict),
    ]
