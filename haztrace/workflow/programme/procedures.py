"""The railway's approval of a test procedure."""

from haztrace.analysis.hazards.steps import Agreement, steps_of
from haztrace.analysis.programme.field_tests.procedures import (
    approval_text,
    approved_digests,
    digest_of,
    missing_contents,
)
from haztrace.analysis.programme.field_tests.rules import why_incomplete
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import live_and_retired
from haztrace.queries.traversal import Traversal


def procedure_approval(transaction: Transaction, procedure: Node) -> Agreement:
    """The procedure with the tests that it is for, as they now read."""
    if missing_contents(procedure):
        raise InputError(why_incomplete(procedure))
    traversal = Traversal(transaction, [procedure])
    traversal.step("neighbours", [procedure.id])
    graph = traversal.found
    tests = [graph.nodes[item] for item in sorted(graph.ends(procedure.id, ("PROCEDURE_FOR",)))]
    tests = [test for test in tests if not test.retired]
    if not tests:
        raise InputError(f"The procedure {procedure.id} is for no test. Name its tests before it is approved.")
    return Agreement(approval_text([procedure, *tests]), earliest=_last_revision(traversal, procedure, tests))


def _last_revision(traversal: Traversal, procedure: Node, tests: list[Node]) -> str:
    """The time before which the approval cannot have been given. It is empty for a first approval.

    Otherwise an old date would make the passes under one wording count for another.
    """
    graph = traversal.transaction.graph
    procedures = live_and_retired(graph, "TestProcedure")
    traversal.step("hazards/steps", [node.id for node in procedures])
    times = [""]
    for earlier in procedures:
        for step in steps_of(traversal.found, earlier.id):
            digests = approved_digests(step)
            for node in (procedure, *tests):
                if node.id not in digests:
                    continue
                if digests[node.id] != digest_of(node):
                    times += [step.time, node.changed_at]
                if earlier.id != procedure.id and _is_replaced(traversal, earlier, node):
                    times.append(step.time)
    return max(times)


def _is_replaced(traversal: Traversal, earlier: Node, test: Node) -> bool:
    traversal.step("neighbours", [earlier.id])
    return earlier.retired or test.id not in traversal.found.ends(earlier.id, ("PROCEDURE_FOR",))
