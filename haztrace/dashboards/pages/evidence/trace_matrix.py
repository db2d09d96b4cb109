"""The trace matrix, a few hazards at a time."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import (
    faint,
    folded,
    heading,
    id_link,
    id_links,
    join,
    lines,
    link,
    named,
    note,
    outcome,
    show,
    spaced,
    verdict,
    whole,
)
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.tables import grid, paged
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.text import excerpt
from haztrace.queries.results import Item
from haztrace.reports.evidence.trace_rows import TraceRow

_HAZARDS_A_PAGE, _ROWS_A_HAZARD = 12, 40
_HEADINGS = ("Cause", "Mitigation", "Requirement", "Components", "Test", "Latest run", "This row")


def draw(visit: Visit) -> None:
    heading(
        "Trace matrix", "Each row is one path from a hazard down to a test. A row ends early where a link is missing."
    )
    with buttons():
        text = controls.text_box("Hazards", "q", "Words in any field")
        only_gaps = controls.switch("Rows", "rows", {"all": "All", "gaps": "With gaps"}) == "gaps"
    ids = visit.matching("Hazard", text)
    if only_gaps:
        verified = {hazard.id for hazard in visit.overview().hazards if hazard.verdict == "verified"}
        ids = [item for item in ids if item not in verified]
    empty = "No hazard matches." if "Hazard" in visit.counts else "There is no hazard yet."
    paged("matrix", ids, lambda page: _matrix(visit, page, only_gaps), empty=empty, size=_HAZARDS_A_PAGE)
    note(
        spaced("The whole matrix, and its reverse, is among the", link("reports", "reports", report="trace-matrix"))
        + "."
    )


def _matrix(visit: Visit, ids: Sequence[str], only_gaps: bool) -> None:
    wanted = (row for row in visit.ask(visit.log.trace_matrix, *ids) if not only_gaps or row.verdict != "verified")
    by_hazard = {str(hazard): list(rows) for hazard, rows in groupby(wanted, lambda row: row.hazard)}
    shown = [row for rows in by_hazard.values() for row in rows[:_ROWS_A_HAZARD]]
    cited = (item for row in shown for item in (row.cause, row.mitigation, row.requirement, row.test) if item)
    items = visit.items([*ids, *cited])
    body: list[Sequence[object]] = []
    for hazard in ids:
        rows = by_hazard.get(hazard, [])
        body.append([spaced(verdict(items[hazard].verdict), named(items[hazard]))])
        body += (_cells(row, items) for row in rows[:_ROWS_A_HAZARD])
        if len(rows) > _ROWS_A_HAZARD:
            body.append([faint(f"{len(rows) - _ROWS_A_HAZARD:,} further rows of {hazard} are left out here.")])
    show(grid(_HEADINGS, body))


def _cells(row: TraceRow, items: Mapping[str, Item]) -> Sequence[object]:
    def brief(item: str | None) -> object:
        return item and spaced(id_link(item), excerpt(items[item].title, 70))

    if row.cause and items[row.cause].kind == "Hazard":
        return spaced(faint("Sub-hazard"), named(items[row.cause])), link(verdict(row.verdict), "matrix", q=row.cause)
    requirement = spaced(brief(row.requirement), faint(row.refines and f"(refines {row.refines})"))
    run = spaced(outcome(row.outcome), faint(whole((row.date or "")[:10])))
    state = join([verdict(row.verdict), faint(_first_of([page_text(gap) for gap in row.gaps]))], "\n")
    return brief(row.cause), brief(row.mitigation), requirement, id_links(row.components), brief(row.test), run, state


def _first_of(gaps: Sequence[str]) -> object:
    return gaps and spaced(gaps[0], gaps[1:] and folded(lines(*gaps[1:]), len(gaps), 1))
