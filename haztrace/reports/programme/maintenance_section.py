"""Maintenance: the units that await a test, and proof tests against what the fault trees assume."""

from haztrace.analysis.fault_trees.assessment.trees import TREES
from haztrace.analysis.ordering import natural
from haztrace.analysis.programme.maintenance.achieved_rates import achieved_rate, proof_tests_under
from haztrace.analysis.programme.maintenance.work import untested_work
from haztrace.graph_schema.phrases import moment
from haztrace.queries.programme.proof_tests import proof_tests_of
from haztrace.reports import marks
from haztrace.reports.document import Cell, Mark, Section, Table, Tone, exact
from haztrace.reports.source import Source

_TONES: dict[str, Tone] = {"on time": "good", "overdue": "bad"}


def sections(source: Source) -> list[Section]:
    """The records themselves are in the table that their kind's declaration gives."""
    log = source.log
    if "maintenance" not in log.adopted and not log.of_kind("MaintenanceRecord"):
        return []
    return [
        Section("Maintenance and proof tests", [_untested(source), _proof_tests(source), _rates(source)], wide=True)
    ]


def _untested(source: Source) -> Table:
    rows = []
    for unit, record, _ in sorted(source.log.derived(untested_work), key=lambda work: natural(work.unit.id)):
        fields = record.fields
        rows.append([source.named(unit.id), exact(fields["activity"]), moment(str(fields["date"])), record.id])
    none = "No unit in service awaits a test after work or a failure."
    return Table("Units with no pass since work on them", ["Unit", "Work", "Date", "Record"], rows, none)


def _proof_tests(source: Source) -> Table:
    rows: list[list[Cell]] = []
    for one in proof_tests_of(source.log):
        achieved = None if one.achieved is None else round(one.achieved)
        state = Mark(one.state, _TONES.get(one.state, "warn"))
        unit = one.unit or "none known"
        rows.append([source.named(one.event), unit, exact(one.assumed), achieved, moment(one.last), one.due, state])
    headings = ["Event", "Unit", "Assumed, hours", "Achieved, hours", "Last", "Next due", "State"]
    return Table("Proof tests", headings, rows, "No fault tree assumes a proof test.")


def _rates(source: Source) -> Table:
    rows: list[list[Cell]] = []
    for tree in source.log.fact(TREES):
        events = proof_tests_under(source.log, tree.study)
        if events:
            assumed = achieved_rate(tree.study, [])
            top = achieved_rate(tree.study, events)
            rows.append([source.named(tree.study.top), assumed.rate, top.rate, top.target, marks.judged(top.status)])
    headings = ["Top event", "As assumed", "As achieved", "Target", "Against target"]
    return Table("Rates per hour at the intervals achieved", headings, rows)
