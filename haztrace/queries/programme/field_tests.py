"""The coverage of hazards by factory and field tests, and the approvals of test procedures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from haztrace.analysis.ordering import by_id, natural
from haztrace.analysis.programme.field_tests.coverage import Cell, Coverage, State
from haztrace.analysis.programme.field_tests.installations import Installation
from haztrace.analysis.programme.field_tests.procedures import Approvals, missing_contents
from haztrace.analysis.programme.field_tests.stages import FACTORY, FIELD, tester_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node
from haztrace.queries.rows import Result, Rows

ApprovalState = Literal["approved", "lapsed", "incomplete", "not approved"]


@dataclass(frozen=True)
class CoverageCell(Result):
    """What the runs say of one hazard in the factory, or at one site with the versions that it has now."""

    hazard: str
    title: str
    stage: str  # factory or field
    site: str | None  # None in the factory, and for a hazard with no known installation
    versions: tuple[str, ...]  # each component with its version
    state: State
    test: str | None  # these four describe the run that decides the state
    run: str | None
    date: str | None
    tester: str | None


@dataclass(frozen=True)
class ProcedureApproval(Result):
    """Whether the railway has approved a procedure for one of its tests, as both now read."""

    procedure: str
    title: str
    test: str | None
    state: ApprovalState
    date: str | None
    party: str | None
    reference: str | None


def coverage_of(log: LogSnapshot) -> Rows[CoverageCell]:
    """By hazard, the factory first and then each site. The snapshot is of the whole log."""
    cells = []
    for hazard, factory, sites in sorted(log.derived(Coverage).rows, key=lambda row: natural(row.hazard.id)):
        cells.append(_view(hazard, FACTORY, None, factory))
        cells += [_view(hazard, FIELD, installation, cell) for installation, cell in sites]
        if not sites:
            cells.append(_view(hazard, FIELD, None, Cell("missing")))
    return Rows(cells)


def place_of(cell: CoverageCell) -> str:
    """The heading of the cell's column."""
    if cell.stage == FACTORY:
        return "Factory"
    return cell.site or "No site known"


def places_in(cells: Sequence[CoverageCell]) -> list[str]:
    """The headings of the matrix, with the sites last."""
    sites = sorted({cell.site for cell in cells if cell.site}, key=natural)
    return list(dict.fromkeys([*(place_of(cell) for cell in cells if not cell.site), *sites]))


def _view(hazard: Node, stage: str, installation: Installation | None, cell: Cell) -> CoverageCell:
    run = cell.run
    return CoverageCell(
        hazard=hazard.id,
        title=hazard.title,
        stage=stage,
        site=installation.site if installation else None,
        versions=tuple(map(str, installation.versions)) if installation else (),
        state=cell.state,
        test=cell.test.id if cell.test else None,
        run=run.id if run else None,
        date=str(run.fields["date"]) if run else None,
        tester=(tester_of(run) or None) if run else None,
    )


def procedure_approvals_of(log: LogSnapshot) -> Rows[ProcedureApproval]:
    """One for each test of each procedure."""
    graph = log.graph
    approvals = Approvals(graph)
    rows = []
    for procedure in by_id(log.of_kind("TestProcedure")):
        tests = by_id(graph.nodes[item] for item in graph.ends(procedure.id, ("PROCEDURE_FOR",)))
        if not tests:
            rows.append(ProcedureApproval(procedure.id, procedure.title, None, "incomplete", None, None, None))
        rows += [_approval_view(approvals, procedure, test) for test in tests]
    return Rows(rows)


def _approval_view(approvals: Approvals, procedure: Node, test: Node) -> ProcedureApproval:
    approval = approvals.of(procedure, test)
    if approval:
        step = approval.step
        return ProcedureApproval(
            procedure.id, procedure.title, test.id, "approved", approval.day, step.party, step.reference
        )
    state: ApprovalState = "not approved"
    if missing_contents(procedure):
        state = "incomplete"
    elif approvals.has_lapsed(procedure, test):
        state = "lapsed"
    return ProcedureApproval(procedure.id, procedure.title, test.id, state, None, None, None)
