"""The coverage matrix of hazard by site and version, and the approvals of test procedures."""

from collections import Counter
from collections.abc import Sequence

from markupsafe import Markup

from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import badge, faint, id_link, lines, link, note, section, spaced, whole
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.programme.field_tests import CoverageCell, ProcedureApproval, place_of, places_in

TITLE = "Field tests"
_TONES = {"passed": "good", "approved": "good", "failed": "bad", "stale": "old"}
_MOST_PLACES = 30  # side by side


def show(visit: Visit) -> None:
    """The matrix, and then the procedures."""
    section("Coverage", "Each hazard needs a current pass in the factory, and at each site that has its equipment.")
    _matrix(visit.ask(visit.log.field_test_coverage))
    section("Procedures", "The railway approves a procedure before it is run. Record that on the procedure's page.")
    table(
        ["Procedure", "Test", "Approval", "Date", "By", "Reference"],
        visit.ask(visit.log.procedure_approvals),
        _approval_cells,
        empty=spaced("There is no test procedure yet.", link("Enter one", "worksheet", layout="TestProcedure")),
    )


def _matrix(cells: Sequence[CoverageCell]) -> None:
    tally = Counter(cell.state for cell in cells)
    with buttons():
        state = controls.filter_by(
            "State", "state", {one: f"{sentence(one)} ({tally[one]:,})" for one in sorted(tally)}
        )
        place = controls.filter_by("Site", "site", {one: one for one in places_in(cells)})
    cells = [cell for cell in cells if state in ("", cell.state) and place in ("", place_of(cell))]
    places = places_in(cells)
    if len(places) > _MOST_PLACES:
        note(f"These are the first {_MOST_PLACES} of {len(places):,} columns. Choose a state or a site to see others.")
    places = places[:_MOST_PLACES]
    by_place = {(cell.hazard, place_of(cell)): cell for cell in cells}
    titles = {cell.hazard: cell.title for cell in cells}

    def row(hazard: str) -> Sequence[object]:
        shown = [_cell(by_place.get((hazard, one))) for one in places]
        name = lines(id_link(hazard), faint(titles[hazard]))
        return [Markup('<div style="min-width: 16em">{}</div>').format(name), *shown]

    table(["Hazard", *places], list(titles), row, empty="There is nothing to show.", size=25)


def _cell(cell: CoverageCell | None) -> object:
    if cell is None:
        return ""
    run = link(f"{cell.test}, {(cell.date or '')[:10]}", "item", id=cell.run) if cell.run else ""
    return whole(lines(_state(cell.state), run, *map(faint, cell.versions)))


def _approval_cells(one: ProcedureApproval) -> Sequence[object]:
    name = spaced(id_link(one.procedure), one.title)
    return name, id_link(one.test), _state(one.state), whole(one.date or ""), one.party, one.reference


def _state(name: str) -> object:
    return badge(sentence(name), _TONES.get(name, "warn"))
