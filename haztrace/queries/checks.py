"""The findings of the rules, on the whole log or on a few items."""

from collections.abc import Sequence

from haztrace.analysis.rulebook import CHECK_RULES, REPORTED_RULES, evaluate
from haztrace.analysis.rules import Finding
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries import results
from haztrace.queries.hazards.waivers import apply_waivers
from haztrace.queries.rows import Rows
from haztrace.queries.snapshots import part_of_log, whole_log
from haztrace.queries.views import finding_views


def check(transaction: Transaction) -> Rows[results.Finding]:
    """Every finding that is not waived, worst first."""
    return check_of(transaction, whole_log(transaction))


def check_of(transaction: Transaction, log: LogSnapshot) -> Rows[results.Finding]:
    """The same, for a snapshot of the whole log."""
    findings = evaluate(log, CHECK_RULES)
    unwaived, _ = apply_waivers(transaction, findings)
    return finding_views(unwaived)


def findings_on(transaction: Transaction, nodes: Sequence[Node], rule_name: str) -> list[Finding]:
    """What one rule finds on these items, waived or not. With no item, what it finds in the whole log."""
    rules = [rule for rule in REPORTED_RULES if rule.name == rule_name]
    log = part_of_log(transaction, nodes, rules) if nodes else whole_log(transaction)
    return evaluate(log, rules)
