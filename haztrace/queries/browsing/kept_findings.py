"""The whole log for the pages. Most of the work is on evidence, so after a write only what it affects is judged."""

import math
from typing import NamedTuple

from haztrace.analysis.rulebook import REPORTED_RULES
from haztrace.analysis.rules import Finding, Needs, Rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.dates import span
from haztrace.platform.change_sets import Operation
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.queries.derived.affected import evidence_affected_by
from haztrace.queries.kept_graph import kept_graph, operations_since
from haztrace.queries.snapshots import part_of_log, whole_log

_FOLLOWED = Needs.ITEM | Needs.LINKS | Needs.EVIDENCE  # what `_to_judge_again` can trace a write through
_KEPT_RULES = [rule for rule in REPORTED_RULES if rule.area == "evidence" and rule.needs in _FOLLOWED]
_FEW = 200  # items: so few are never worth judging the whole log
_SHARE_OF_THE_LOG = 0.05  # for more than this, judging everything is quicker


class _Kept(NamedTuple):
    head: Head
    since: float  # the time for which the findings hold, in epoch seconds
    until: float
    findings: dict[Rule, list[Finding]]


def whole_log_for_pages(transaction: Transaction) -> LogSnapshot:
    """It gives the same findings as `whole_log`. Nothing that is signed or issued may use it."""
    log = whole_log(transaction)
    now = log.now.timestamp()
    kept: _Kept | None = transaction.memory.get(__name__)
    operations = operations_since(transaction, kept.head) if kept and kept.since <= now < kept.until else None
    again = None if operations is None else _to_judge_again(transaction, operations)
    if kept is None or again is None or len(again) > max(_FEW, len(log.graph.nodes) * _SHARE_OF_THE_LOG):
        findings = {rule: log.findings_of(rule) for rule in _KEPT_RULES}
        until = _holds_until(log, math.inf)
    else:
        live = [log.graph.nodes[item] for item in again if item in log.graph.nodes]
        part = part_of_log(transaction, live, _KEPT_RULES)
        findings = {}
        for rule in _KEPT_RULES:
            findings[rule] = [old for old in kept.findings[rule] if old.item not in again] + part.findings_of(rule)
        until = _holds_until(part, kept.until)
        log.take_findings(findings)
    transaction.memory[__name__] = _Kept(transaction.head, now, until, findings)
    return log


def _to_judge_again(transaction: Transaction, operations: list[Operation]) -> set[str]:
    graph = kept_graph(transaction)
    items = evidence_affected_by(transaction, operations)
    for operation in operations:
        items.update((operation.item, operation.to))
        if not operation.is_on_link:
            for link in graph.links_of(operation.item) + graph.past.links_of(operation.item):
                items.update((link.start, link.end))
    return items


def _holds_until(log: LogSnapshot, at_most: float) -> float:
    """A unit may leave service at any midnight."""
    midnight = span(log.now.date().isoformat(), log.now.tzinfo)[1]
    return min(at_most, midnight, log.assessment.next_turning_point())
