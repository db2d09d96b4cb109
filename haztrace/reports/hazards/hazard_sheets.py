"""The hazard sheets of the report."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from haztrace.analysis.ordering import is_generated
from haztrace.analysis.subgraph import reach
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Section, Table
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
    layout = sheet_layout(_without_repeated_risks(sheet), source.log.matrix, partial(_trace, source, sheet))
    fields = [part for part in (layout.summary, *layout.content) if isinstance(part, Fields)]
    blocks: list[Block] = [_facts(source, fields)]
    blocks += [_table(source, part) for part in layout.content if isinstance(part, Listing)]
    blocks.append(evidence_table(source, sheet.hazard.id))
    if rates:
        blocks.append(rates)
    blocks.append(_facts(source, layout.closing, "Approval, and what is outstanding"))
    return [*blocks, action_table(source, sheet.hazard.id), _table(source, layout.steps)]


def _without_repeated_risks(sheet: Sheet) -> Sheet:
    """The risk class that a worksheet stated is of interest only where the matrix gives another."""
    hazard = sheet.hazard
    repeated = {"stated_initial_risk": hazard.initial_risk, "stated_residual_risk": hazard.residual_risk}
    fields = {name: value for name, value in hazard.fields.items() if value != repeated.get(name)}
    return replace(sheet, hazard=replace(hazard, fields=fields))


def _facts(source: Source, parts: Sequence[Fields], title: str = "") -> Facts:
    """What an assessor would look for and is not there shares one row."""
    pairs: list[tuple[str, Cell]] = []
    missing = []
    for part in parts:
        for label, value in part.rows:
            if value is NOT_RECORDED:
                missing.append(label.partition(",")[0].lower())
            else:
                pairs.append((label, _cell(source, value)))
    if missing:
        pairs.append(("Not recorded", Mark(", ".join(missing), "quiet")))
    return Facts(pairs, title, _WORKSHEET)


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
