"""What should have been done by now: reports, periodic tests and the re-quantification of fault trees."""

from collections.abc import Collection, Iterator

from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import day_of, number_of
from haztrace.graph_schema.dates import moment
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.monitoring.case_views import list_cases
from haztrace.queries.monitoring.occurrences import days_entered
from haztrace.queries.monitoring.results import Overdue, Task
from haztrace.queries.rows import Rows
from haztrace.queries.views import natural


def overdue(transaction: Transaction) -> Rows[Overdue]:
    periodic = find_nodes(transaction.graph, "monitoring/periodic")
    rows = [
        *(
            Overdue(case.id, case.title, "report", case.report_due)
            for case in list_cases(transaction, None)
            if case.overdue
        ),
        *_tests(transaction, [node for node in periodic if node.kind == "Test"]),
        *late_trees(transaction, periodic),
    ]
    return Rows(sorted(rows, key=lambda row: (row.due, natural(row.item))))


def late_trees(transaction: Transaction, events: Collection[Node]) -> Iterator[Overdue]:
    """A tree with no date was quantified when it was entered."""
    trees = [node for node in events if "requantify_days" in node.fields]
    last = {tree.id: day for tree in trees if (day := day_of(tree.fields.get("quantified_on")))}
    return _late(transaction, trees, "requantify_days", last, "re-quantification")


def _tests(transaction: Transaction, tests: Collection[Node]) -> Iterator[Overdue]:
    rows = transaction.graph.query(cypher("monitoring/last_performed"), ids=[test.id for test in tests])
    zone = transaction.now().tzinfo
    last = {row["id"]: moment(row["instant"], zone).toordinal() for row in rows}
    return _late(transaction, tests, "interval_days", last, "periodic test")


def _late(
    transaction: Transaction, nodes: Collection[Node], interval: str, last: dict[str, int], task: Task
) -> Iterator[Overdue]:
    today = transaction.now().toordinal()
    since = days_entered(transaction, {node.id for node in nodes} - last.keys()) | last
    for node in nodes:
        days = number_of(node.fields[interval])
        if days and today > since[node.id] + days:
            yield Overdue(node.id, node.title, task, iso(since[node.id] + int(days)))
