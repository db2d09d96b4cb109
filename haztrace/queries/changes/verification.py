"""Loading what the verification of an implemented change looks at."""

from collections.abc import Collection

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import record_of
from haztrace.analysis.changes.statuses import IMPLEMENTED
from haztrace.analysis.changes.verification import (
    NewConfiguration,
    Verification,
    suspect_links_in,
    verification_problems,
    without_new_pass_on_a_unit,
)
from haztrace.analysis.ordering import by_id, in_order
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.impact_loader import ImpactLoader, live_neighbourhood
from haztrace.queries.traversal import Traversal


def outstanding_for_verification(transaction: Transaction, change: Change) -> list[str]:
    """The tests to pass are those listed at the implementation, and any that the change reaches now."""
    if change.is_undone:
        return ["Every edit that it made has been set back. Make them again, or reject it."]
    implementation = _implementation(change)
    scope = ImpactLoader(transaction, change.changed_items()).scope
    tests = transaction.graph.nodes([*record_of(implementation)["tests"], *scope.tests])
    live_tests = by_id(test for test in tests.values() if not test.retired)
    evidence = Traversal(transaction, live_tests)
    evidence.load_evidence([test.id for test in live_tests])
    configuration = NewConfiguration(scope.graph, change)
    verification = Verification(implementation, configuration, evidence.found, transaction.now())
    return verification_problems(verification, live_tests, suspect_links(transaction, change))


def suspect_links(transaction: Transaction, change: Change) -> list[LinkKey]:
    """The links of the changed items that need a review."""
    return suspect_links_in(live_neighbourhood(transaction, change.changed_items()))


def retired_tests(transaction: Transaction, change: Change) -> tuple[str, ...]:
    """The tests that were listed at the implementation and have been retired since."""
    tests = transaction.graph.nodes(record_of(_implementation(change))["tests"])
    return in_order(test.id for test in tests.values() if test.retired)


def passed_on_no_unit(transaction: Transaction, change: Change, tests: Collection[str]) -> tuple[str, ...]:
    """Where units were changed, the tests whose new passes do not say which unit they used."""
    if all(node.kind != "ConfigItem" for node in change.changed_items()):
        return ()
    traversal = Traversal(transaction)
    traversal.load(tests)
    traversal.load_runs(tests)
    return without_new_pass_on_a_unit(traversal.found, _implementation(change), tests)


def _implementation(change: Change) -> Node:
    step = change.step(IMPLEMENTED)
    assert step
    return step
