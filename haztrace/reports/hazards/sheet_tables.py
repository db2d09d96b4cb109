"""The tables that a printed sheet has besides its layout: requirements and tests, rates, and actions."""

from collections import defaultdict

from haztrace.analysis.hazards.actions import due_day, is_done, is_overdue
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.analysis.subgraph import reach
from haztrace.queries.fault_trees.loading import hazard_studies
from haztrace.queries.fault_trees.quantifying import hazard_rates
from haztrace.queries.monitoring.monitor import monitor
from haztrace.queries.views import by_id
from haztrace.reports import marks
from haztrace.reports.document import Cell, Mark, Table, exact, shown
from haztrace.reports.evidence.trace_rows import COLUMN_LINKS
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Source

_EVIDENCE = ("Requirement or mitigation", "Test", "Latest results", "Evidence")
_RATES = ("Source", "Rate per hour", "Limit per hour", "Verdict")
_SECONDS_A_TREE = 60
_MOST_RUNS = 8


def evidence_table(source: Source, hazard: str) -> Table:
    """A row for each test, and for each requirement without one. A sub-hazard has them on its own sheet."""
    graph = source.log.graph

    def own_evidence(item: str) -> list[str]:
        return [below for below in graph.starts(item, COLUMN_LINKS) if below not in source.hazards]

    rows: list[list[Cell]] = []
    for subject in by_id(graph.nodes[item] for item in reach([hazard], own_evidence)):
        tests = by_id(graph.nodes[test] for test in graph.starts(subject.id, ("VERIFIES",)))
        words = _in_full(source, subject.id) if subject.kind == "Requirement" else source.named(subject.id)
        verdict = marks.judged(source.log.assessment.verdict(subject.id))
        for test in tests:
            rows.append([words, _in_full(source, test.id), _results(source, test.id), verdict])
        if subject.kind == "Requirement" and not tests:
            derived = marks.listed(graph.starts(subject.id, ("REFINES",)))
            rows.append([words, f"through {derived}" if derived else Mark("no test", "warn"), None, verdict])
    return Table("Requirements and tests", _EVIDENCE, rows)


def _in_full(source: Source, item: str) -> str:
    node = source.log.graph.nodes[item]
    description = exact(node.fields.get("description"))
    return "\n".join(filter(None, [source.named(item), description if description != node.title else ""]))


def _results(source: Source, test: str) -> Cell:
    """The runs by which the test is judged, the worst first. A pass is left plain, since it may be stale."""
    assessment = source.log.assessment
    worst = assessment.deciding_run(test)
    if worst is None:
        return Mark("never run", "warn")
    runs = [worst, *(run for run in by_id(assessment.deciding_runs(test)) if run.id != worst.id)]
    lines = []
    for run in runs[:_MOST_RUNS]:
        units = marks.listed(source.log.graph.ends(run.id, ("RAN_ON",)))
        lines.append(f"{run.fields['outcome']}, {str(run.fields['date'])[:10]}" + (f", on {units}" if units else ""))
    if runs[_MOST_RUNS:]:
        lines.append(f"and {len(runs) - _MOST_RUNS:,} more")
    outcome = str(worst.fields["outcome"])
    return "\n".join(lines) if outcome == "pass" else marks.judged(outcome, "\n".join(lines))


def rate_tables(source: Source, hazards: list[str]) -> dict[str, Table]:
    """For each of these hazards that has a fault tree, or a record in service."""
    rows: dict[str, list[list[Cell]]] = defaultdict(list)
    with_trees = [hazard for hazard in hazards if source.log.graph.starts(hazard, ("TOP_EVENT_OF",))]
    for tree in hazard_rates(hazard_studies(source.transaction, with_trees), _SECONDS_A_TREE) if with_trees else ():
        calculated = "\n".join(filter(None, [shown(tree.rate), plain(tree.problem or "")]))
        limit = _limit(tree.target, tree.limit)
        rows[tree.hazard].append([f"Fault tree {tree.top}", calculated, limit, marks.judged(tree.standing)])
    for rate in monitor(source.transaction, None):
        if rate.hazard and (rate.count or rate.exposure):
            observed = f"{shown(rate.rate)}, and at most {shown(rate.upper)} (95%)" if rate.upper else "unknown"
            record = f"In service: {rate.count:,} in {rate.exposure:,.0f} hours"
            limit = _limit(rate.threshold, rate.threshold_from)
            rows[rate.hazard].append([record, observed, limit, marks.judged(rate.verdict)])
    return {hazard: Table("Rates against limits", _RATES, own) for hazard, own in rows.items()}


def _limit(rate: float | None, name: str | None) -> Cell:
    return f"{shown(rate)}, {limit_phrase(name)}" if rate else Mark("none set", "quiet")


def action_table(source: Source, hazard: str) -> Table:
    """Who is to do what, and by when."""
    graph = source.log.graph
    today = source.transaction.now().date()
    rows: list[list[Cell]] = []
    for action in by_id(graph.nodes[item] for item in graph.starts(hazard, ("ACTION_FOR",))):
        state: Cell = "open"
        if is_done(action.fields, today):
            state = Mark("done", "good")
        elif is_overdue(action.fields, today):
            state = Mark("overdue", "bad")
        rows.append([source.named(action.id), exact(action.fields.get("owner")), due_day(action.fields), state])
    return Table("Actions", ["Action", "Owner", "Due", "State"], rows)
