"""The whole log for the pages. After a write, only the items that it can affect are judged again."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from haztrace.analysis.hazards.lapses import life_cycles
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.rulebook import REPORTED_RULES
from haztrace.analysis.rules import Finding, Needs, Rule
from haztrace.analysis.snapshot import ItemResults, LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.matrices import Matrix
from haztrace.platform.change_sets import Operation
from haztrace.platform.journal import Head
from haztrace.platform.store import Transaction
from haztrace.queries.derived.affected import evidence_affected_by
from haztrace.queries.kept_graph import kept_graph, operations_since
from haztrace.queries.snapshots import part_of_log, whole_log

_FOLLOWED = Needs.ITEM | Needs.STEPS | Needs.LINKS | Needs.EVIDENCE  # what `_to_judge_again` can trace a write through
_FOLLOWED_RULES = [rule for rule in REPORTED_RULES if rule.needs in _FOLLOWED]
_ON_EVIDENCE = [rule for rule in _FOLLOWED_RULES if rule.area == "evidence"]
_ON_EACH_ITEM = [rule for rule in _FOLLOWED_RULES if rule.area != "evidence" and rule.each]
_LOADED_WITH_EVIDENCE = links_with("approval") | {"PERFORMS", "ARISES_IN", "LEADS_TO"}  # as in below.cypher
_FEW = 200  # items: so few are never worth judging the whole log
_SHARE_OF_THE_ITEMS = 0.05  # for more than these, judging everything is quicker
_SHARE_OF_THE_HAZARDS = 0.15

Findings = dict[Rule, list[Finding]]


class _Kept(NamedTuple):
    head: Head
    since: float  # the time for which the findings hold, in epoch seconds
    until: float
    settings: tuple[Matrix, set[str]]  # the matrix, and what the log has adopted
    findings: Findings
    life_cycles: dict[str, LifeCycle]
    item_results: ItemResults


class _Watched:
    """Stands in for a snapshot, to learn whether a rule looks at more than its item's surroundings in the graph.

    A rule that does is never kept. It may depend on the clock, on the journal, or on any item of the log.
    """

    def __init__(self, log: LogSnapshot) -> None:
        self._log = log
        self.graph = log.graph
        self.matrix = log.matrix
        self.adopted = log.adopted
        self.assessment = log.assessment
        self.has_looked_further = False

    def derived(self, calculate: Callable[[LogSnapshot], Any]) -> Any:
        """A hazard whose life cycle has changed is judged again, so a rule may look at that."""
        self.has_looked_further |= calculate is not life_cycles
        return self._log.derived(calculate)

    def __getattr__(self, name: str) -> Any:
        self.has_looked_further = True
        return getattr(self._log, name)


def whole_log_for_pages(transaction: Transaction) -> LogSnapshot:
    """It gives the same findings as `whole_log`. Nothing that is signed or issued may use it."""
    log = whole_log(transaction)
    now = log.now.timestamp()
    settings = log.matrix, set(log.adopted)
    kept: _Kept | None = transaction.memory.get(__name__)
    again = None
    if kept and kept.since <= now < kept.until and kept.settings == settings:
        operations = operations_since(transaction, kept.head)
        again = None if operations is None else _to_judge_again(transaction, operations)
    if kept is None or again is None or _is_much(log, again):
        findings, until = _judge_all(log)
    else:
        findings, until = _judge_some(transaction, log, kept, again)
    cycles = log.derived(life_cycles)
    transaction.memory[__name__] = _Kept(transaction.head, now, until, settings, findings, cycles, log.item_results)
    return log


def _judge_all(log: LogSnapshot) -> tuple[Findings, float]:
    findings = {rule: log.findings_of(rule) for rule in _ON_EVIDENCE}
    for rule in _ON_EACH_ITEM:
        items = [node.id for kind in rule.each for node in log.of_kind(kind)]
        found = _found_nearby(log, rule, items)
        if found is not None:
            findings[rule] = found
    log.take_findings(findings)
    return findings, _holds_until(log, math.inf)


def _judge_some(transaction: Transaction, log: LogSnapshot, kept: _Kept, again: set[str]) -> tuple[Findings, float]:
    live = [log.graph.nodes[item] for item in again if item in log.graph.nodes]
    part = part_of_log(transaction, live, _ON_EVIDENCE)
    findings = {rule: _without(kept.findings[rule], again) + part.findings_of(rule) for rule in _ON_EVIDENCE}
    log.take_verdicts(findings)

    again = reach(again, lambda item: log.graph.ends(item, _LOADED_WITH_EVIDENCE))
    for hazard, life_cycle in log.derived(life_cycles).items():
        if life_cycle != kept.life_cycles.get(hazard):
            again.add(hazard)
    items = [item for item in again if item in log.graph.nodes]
    for rule in _ON_EACH_ITEM:
        found = _found_nearby(log, rule, items) if rule in kept.findings else None
        if found is not None:
            findings[rule] = _without(kept.findings[rule], again) + found
    log.take_findings(findings)

    for calculate, results in list(kept.item_results.items()):  # another thread may still be adding to them
        log.item_results[calculate] = results.copy()
        for item in again:
            log.item_results[calculate].pop(item, None)
    return findings, _holds_until(part, kept.until)


def _found_nearby(log: LogSnapshot, rule: Rule, items: list[str]) -> list[Finding] | None:
    """What the rule finds on these live items, or None if it looks further than a write can be traced."""
    watched = _Watched(log)
    found = []
    for item in items:
        found += rule.find_on(watched, log.graph.nodes[item])
        if watched.has_looked_further:
            return None
    return found


def _without(findings: list[Finding], items: set[str]) -> list[Finding]:
    return [finding for finding in findings if finding.item not in items]


def _to_judge_again(transaction: Transaction, operations: list[Operation]) -> set[str]:
    graph = kept_graph(transaction)
    items = evidence_affected_by(transaction, operations)
    for operation in operations:
        items.update((operation.item, operation.to))
        if not operation.is_on_link:
            for link in graph.links_of(operation.item) + graph.past.links_of(operation.item):
                items.update((link.start, link.end))
    return items


def _is_much(log: LogSnapshot, items: set[str]) -> bool:
    """To judge a hazard is to load all that lies below it."""
    if len(items) <= _FEW:
        return False
    hazards = log.of_kind("Hazard")
    has_many_hazards = sum(hazard.id in items for hazard in hazards) > len(hazards) * _SHARE_OF_THE_HAZARDS
    return has_many_hazards or len(items) > len(log.graph.nodes) * _SHARE_OF_THE_ITEMS


def _holds_until(log: LogSnapshot, at_most: float) -> float:
    """A unit may leave service at any midnight."""
    midnight = span(log.now.date().isoformat(), log.now.tzinfo)[1]
    return min(at_most, midnight, log.assessment.next_turning_point())
