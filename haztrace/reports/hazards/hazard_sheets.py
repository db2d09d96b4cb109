"""The hazard sheets of the report."""

from collections.abc import Sequence
from functools import partial

from haztrace.analysis.ordering import is_generated
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.phrases import field_label
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import LONGEST_HEADING, Block, Cell, Facts, Mark, Section, Table
from haztrace.reports.evidence.trace_rows import COLUMN_LINKS
from haztrace.reports.hazards.sheet_layout import NOT_RECORDED, sheet_layout
from haztrace.reports.hazards.sheet_parts import Fields, Listing, Points, Value, as_cell
from haztrace.reports.hazards.sheet_tables import action_table, evidence_table, rate_tables
from haztrace.reports.plain_words import plain_points
from haztrace.reports.source import Source

_WORKSHEET = "Hazard sheets"


def sheet_sections(source: Source, sheets: Sequence[Sheet]) -> list[Block]:
    """One section for each sheet."""
    rates = rate_tables(source, [sheet.hazard.id for sheet in sheets])
    sections: list[Block] = []
    for sheet in sheets:
        blocks = _blocks(source, sheet, rates.get(sheet.hazard.id))
        sections.append(Section(marks.titled(sheet.hazard), blocks, about=sheet.hazard.id))
    return sections


def _blocks(source: Source, sheet: Sheet, rates: Table | None) -> list[Block]:
    layout = sheet_layout(sheet, source.log.matrix, partial(_trace, source, sheet))
    fields = [part for part in (layout.summary, *layout.content) if isinstance(part, Fields)]
    pairs = _pairs(source, fields)
    blocks: list[Block] = [
        Facts(pairs, "", _WORKSHEET, only_in="workbook"),
        Facts(_for_the_page(sheet.hazard, pairs), only_in="pages"),
    ]
    blocks += [_table(source, part) for part in layout.content if isinstance(part, Listing)]
    blocks.append(evidence_table(source, sheet.hazard.id))
    if rates:
        blocks.append(rates)
    blocks.append(Facts(_pairs(source, layout.closing), "Approval, and what is outstanding", _WORKSHEET))
    return [*blocks, action_table(source, sheet.hazard.id), _table(source, layout.steps)]


def _pairs(source: Source, parts: Sequence[Fields]) -> list[tuple[str, Cell]]:
    return [(label, _cell(source, value)) for part in parts for label, value in part.rows]


def _for_the_page(hazard: Item, pairs: Sequence[tuple[str, Cell]]) -> list[tuple[str, Cell]]:
    """Without what the heading or the matrix says already. What is not recorded shares one row."""
    said_already = [
        (field_label("stated_initial_risk"), hazard.initial_risk),
        (field_label("stated_residual_risk"), hazard.residual_risk),
    ]
    if len(marks.titled(hazard)) <= LONGEST_HEADING:
        said_already.append(("Title", hazard.title))
    kept = []
    missing = []
    for label, value in pairs:
        if value is NOT_RECORDED:
            missing.append(label.partition(",")[0].lower())
        elif (label, value) not in said_already:
            kept.append((label, value))
    if missing:
        kept.append(("Not recorded", Mark(", ".join(missing), "quiet")))
    return kept


def _table(source: Source, listing: Listing) -> Table:
    rows = [[_cell(source, value) for value in row] for row in listing.rows]
    return Table(listing.title, listing.columns, rows, listing.if_empty)


def _cell(source: Source, value: Value) -> Cell:
    if isinstance(value, Points):
        return plain_points(value.messages)
    if isinstance(value, Item) and value.kind == "Accident" and is_generated(value.id):
        return value.title  # nothing else refers to the id that an import made up for it
    return as_cell(source.log.matrix, value)


def _trace(source: Source, sheet: Sheet, mitigation: Item) -> tuple[str, str, str]:
    graph = source.log.graph
    own = {sheet.hazard.id, *(cause.id for cause in sheet.causes if cause.kind == "Cause")}
    against = own.intersection(graph.ends(mitigation.id, ("MITIGATES",)))
    below = reach([mitigation.id], lambda item: graph.starts(item, COLUMN_LINKS))
    below -= {mitigation.id}
    requirements = [item for item in below if graph.nodes[item].kind == "Requirement"]
    tests = [item for item in below if graph.nodes[item].kind == "Test"]
    return marks.listed(against), marks.listed(requirements), marks.listed(tests)
