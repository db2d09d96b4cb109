"""What should have been done by now: reports, periodic tests, re-quantification and all that has a due date."""

from collections.abc import Collection

from haztrace.analysis.monitoring.deadlines import missed_due_date
from haztrace.analysis.ordering import natural
from haztrace.graph_schema.dates import moment
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.due_dates import load_due_dates
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.monitoring.case_views import list_cases
from haztrace.queries.monitoring.occurrences import days_entered, days_last_quantified
from haztrace.queries.monitoring.results import OverdueTask
from haztrace.queries.rows import Rows


def overdue(transaction: Transaction) -> Rows[OverdueTask]:
    """The longest overdue first."""
    today = transaction.now().toordinal()
    rows = []
    for case in list_cases(transaction, None):
        if case.overdue:
            rows.append(OverdueTask(case.id, case.title, "report", case.report_due))

    for due_date in load_due_dates(transaction):
        if due_date.is_overdue(transaction.now().date()):
            rows.append(OverdueTask(due_date.item, due_date.title, due_date.task, due_date.due))

    periodic = find_nodes(transaction.graph, "monitoring/periodic")
    tests = [node for node in periodic if node.kind == "Test"]
    last_run = _days_last_run(transaction, tests)
    for test in tests:
        due = missed_due_date(last_run[test.id], test.fields["interval_days"], today)
        if due:
            rows.append(OverdueTask(test.id, test.title, "periodic test", due))

    trees = [node for node in periodic if "requantify_days" in node.fields]
    last_quantified = days_last_quantified(transaction, trees)
    for tree in trees:
        due = missed_due_date(last_quantified[tree.id], tree.fields["requantify_days"], today)
        if due:
            rows.append(OverdueTask(tree.id, tree.title, "re-quantification", due))
    return Rows(sorted(dict.fromkeys(rows), key=lambda row: (row.due, natural(row.item))))


def _days_last_run(transaction: Transaction, tests: Collection[Node]) -> dict[str, int]:
    """A test that has never been run counts from the day on which it was entered."""
    ids = [test.id for test in tests]
    zone = transaction.now().tzinfo
    rows = transaction.graph.query(cypher("monitoring/last_performed"), ids=ids)
    days = {row["id"]: moment(row["instant"], zone).toordinal() for row in rows}
    return days | days_entered(transaction, set(ids) - days.keys())
