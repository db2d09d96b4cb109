"""What the rules on people's elements need beyond their own snapshot."""

from collections import defaultdict

from haztrace.analysis.argument.cited_items import OTHER_BLOCKERS
from haztrace.analysis.argument.rules import WHOLE_LOG
from haztrace.analysis.argument.withdrawals import ELEMENT_HISTORY, ElementHistory
from haztrace.analysis.rulebook import REPORTED_RULES, evaluate
from haztrace.analysis.rules import Finding
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.argument.element_history import element_history
from haztrace.queries.hazards.waivers import apply_waivers
from haztrace.queries.snapshots import supplies, whole_log


@supplies(WHOLE_LOG)
def _whole_log(transaction: Transaction, log: LogSnapshot) -> LogSnapshot:
    return whole_log(transaction)


@supplies(OTHER_BLOCKERS)
def _other_blockers(transaction: Transaction, log: LogSnapshot) -> dict[str, list[Finding]]:
    rules = [rule for rule in REPORTED_RULES if rule.blocks_service and rule.area != "argument"]
    unwaived, _ = apply_waivers(transaction, evaluate(log, rules))
    by_item = defaultdict(list)
    for finding in unwaived:
        by_item[finding.item].append(finding)
    return by_item


@supplies(ELEMENT_HISTORY)
def _element_history(transaction: Transaction, log: LogSnapshot) -> ElementHistory:
    return element_history(transaction)
