"""Which tests have run on which units. A run remembers its units by name, even when it has no link to them."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from haztrace.analysis.evidence.configurations import unit_names
from haztrace.graph_schema.item_history import removed_links
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import operations_since
from haztrace.queries.library import cypher

_TestsByUnit = defaultdict[str, set[str]]


def tests_run_on(transaction: Transaction, units: Collection[str]) -> set[str]:
    """It may name too many. An open log searches all the runs once, and then only adds those written since."""
    head, known = transaction.memory.get(__name__, (None, None))
    operations = operations_since(transaction, head) if head else None
    if operations is None:
        known = _search_all_runs(transaction)
    else:
        _add_written_runs(transaction, known, operations)
    transaction.memory[__name__] = transaction.head, known
    tests: set[str] = set()
    for unit in units:
        tests |= known[unit]
    return tests


def _search_all_runs(transaction: Transaction) -> _TestsByUnit:
    known: _TestsByUnit = defaultdict(set)
    for row in transaction.graph.query(cypher("derived/tests_by_units")):
        run = Node("", "TestRun", {}, unlinked=row["unlinked"], unit_ids=row["units"])
        _add(known, run, row["tests"])
    return known


def _add_written_runs(transaction: Transaction, known: _TestsByUnit, operations: list[Operation]) -> None:
    nodes = transaction.graph.nodes(operation.item for operation in operations)
    runs = {item: node for item, node in nodes.items() if node.kind == "TestRun"}
    tests = defaultdict(list)
    for link in transaction.graph.edges_from(runs):
        if link.type == "RESULT_OF":
            tests[link.start].append(link.end)
    for item, run in runs.items():
        _add(known, run, tests[item])


def _add(known: _TestsByUnit, run: Node, tests: Iterable[str]) -> None:
    unlinked = [link.end for link in removed_links(run) if link.type == "RESULT_OF"]
    for unit in unit_names(run):
        known[unit].update(tests, unlinked)
