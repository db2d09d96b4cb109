"""Factory and field tests: the coverage matrix, the runs behind it, and the procedures."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.ordering import by_id, natural
from haztrace.analysis.programme.field_tests.procedures import CONTENTS
from haztrace.analysis.programme.field_tests.stages import stated_stage
from haztrace.graph_schema.phrases import field_label, moment
from haztrace.queries.programme.field_tests import (
    CoverageCell,
    coverage_of,
    place_of,
    places_in,
    procedure_approvals_of,
)
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table, Tone, exact
from haztrace.reports.source import Source

_SITES_IN_A_TABLE = 6
_TONES: dict[str, Tone] = {"passed": "good", "approved": "good", "failed": "bad", "stale": "doubt"}
_KEY = (
    "A hazard needs a current pass in the factory and at each site that has its equipment, on the versions shown. "
    "'Unapproved' is a pass that did not follow the railway's approval of its procedure. An empty cell means that "
    "the site has none of the hazard's equipment."
)


def sections(source: Source) -> list[Section]:
    """Nothing for a log that neither requires these tests nor has a procedure."""
    log = source.log
    if "field-tests" not in log.adopted and not log.of_kind("TestProcedure"):
        return []
    cells = coverage_of(log)
    blocks: list[Block] = [Paragraph(_KEY, "quiet"), *_matrices(source, cells), _runs(cells)]
    blocks += [_procedures(source), _approvals(source)]
    return [Section("Factory and field tests", blocks, wide=True)]


def _matrices(source: Source, cells: Sequence[CoverageCell]) -> Iterator[Table]:
    """The first table has the factory, and each has a few of the sites."""
    hazards = dict.fromkeys(cell.hazard for cell in cells)
    shown: dict[tuple[str, str], Cell] = {}
    for cell in cells:
        shown[cell.hazard, place_of(cell)] = _marked(cell.state, *cell.versions)
    places = places_in(cells)
    for start in range(0, len(places), _SITES_IN_A_TABLE):
        columns = places[start : start + _SITES_IN_A_TABLE]
        rows = []
        for hazard in hazards:
            row = [shown.get((hazard, place)) for place in columns]
            if any(row):
                rows.append([source.named(hazard), *row])
        title = "Coverage by site and version" + (", continued" if start else "")
        yield Table(title, ["Hazard", *columns], rows)


def _runs(cells: Sequence[CoverageCell]) -> Table:
    """A run may speak for several hazards, and is listed once."""
    by_run: dict[tuple[str, str], list[CoverageCell]] = {}
    for cell in cells:
        if cell.run:
            by_run.setdefault((place_of(cell), cell.run), []).append(cell)
    rows = []
    for (place, _), alike in sorted(by_run.items(), key=lambda pair: natural(pair[0][0])):
        hazards = marks.listed(cell.hazard for cell in alike)
        rows.append([place, alike[0].test, moment(alike[0].date), alike[0].tester, hazards])
    return Table("The runs behind the matrix", ["Where", "Test", "Date", "Tester", "Hazards"], rows)


def _procedures(source: Source) -> Table:
    rows = []
    for procedure in by_id(source.log.of_kind("TestProcedure")):
        stated = [exact(procedure.fields.get(name)) or marks.BLANK for name in CONTENTS]
        rows.append(
            [source.named(procedure.id), exact(procedure.fields.get("revision")), stated_stage(procedure), *stated]
        )
    headings = ["Procedure", "Revision", "Stage", *(field_label(name, "TestProcedure") for name in CONTENTS)]
    return Table("Test procedures", headings, rows, "The log holds no test procedure.")


def _approvals(source: Source) -> Table:
    rows = []
    for one in procedure_approvals_of(source.log):
        rows.append([one.procedure, one.test, _marked(one.state), one.date, one.party, one.reference])
    return Table("Approvals of procedures", ["Procedure", "Test", "Approval", "Date", "By", "Reference"], rows)


def _marked(state: str, *more: str) -> Mark:
    return Mark("\n".join([state, *more]), _TONES.get(state, "warn"))
