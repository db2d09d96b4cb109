"""The hazard sheets of the report, each on a new page."""

from collections.abc import Sequence
from functools import partial

from haztrace.analysis.subgraph import reach
from haztrace.queries.hazards.sheets import Sheet
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import Block, Facts, Section, Table
from haztrace.reports.evidence.trace_rows import COLUMN_LINKS
from haztrace.reports.hazards.sheet_layout import sheet_layout
from haztrace.reports.hazards.sheet_parts import Fields, as_cell
from haztrace.reports.source import Source

_WORKSHEET = "Hazard sheets"


def sheet_sections(source: Source, sheets: Sequence[Sheet]) -> list[Block]:
    """One section for each sheet."""
    return [
        Section(marks.titled(sheet.hazard), _blocks(source, sheet), about=sheet.hazard.id, new_page=at > 0)
        for at, sheet in enumerate(sheets)
    ]


def _blocks(source: Source, sheet: Sheet) -> list[Block]:
    matrix = source.log.matrix
    blocks: list[Block] = []
    for section in sheet_layout(sheet, matrix, partial(_trace, source, sheet)).sections:
        if isinstance(section, Fields):
            pairs = [(label, as_cell(matrix, value)) for label, value in section.rows]
            blocks.append(Facts(pairs, section.title, _WORKSHEET))
        else:
            rows = [[as_cell(matrix, value) for value in row] for row in section.rows]
            blocks.append(Table(section.title, section.columns, rows, section.if_empty))
    return blocks


def _trace(source: Source, sheet: Sheet, mitigation: Item) -> tuple[str, str, str]:
    graph = source.log.graph
    own = {sheet.hazard.id, *(cause.id for cause in sheet.causes if cause.kind == "Cause")}
    against = own.intersection(graph.ends(mitigation.id, ("MITIGATES",)))
    below = reach([mitigation.id], lambda item: graph.starts(item, COLUMN_LINKS))
    below -= {mitigation.id}
    requirements = [item for item in below if graph.nodes[item].kind == "Requirement"]
    tests = [item for item in below if graph.nodes[item].kind == "Test"]
    return marks.listed(against), marks.listed(requirements), marks.listed(tests)
