"""Findings that the project has decided to live with."""

from collections.abc import Iterable
from dataclasses import dataclass

from haztrace.analysis.hazards.terms import content
from haztrace.analysis.rules import Gap
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.rows import Result, Rows

IN_FORCE = "in force"


@dataclass(frozen=True)
class Waiver(Result):
    id: str
    rule: str
    item: str
    findings: tuple[str, ...]  # as they were worded then; it lifts no other
    reason: str
    person: str
    until: str | None
    entry: int
    state: str  # in force, expired, or item changed


def waivers(transaction: Transaction) -> Rows[Waiver]:
    """Those not withdrawn, oldest first."""
    records = sorted(find_nodes(transaction.graph, "hazards/waivers"), key=lambda node: (node.added_seq, node.id))
    items, now = transaction.graph.nodes(_text(record, "item") for record in records), transaction.now()

    def view(record: Node) -> Waiver:
        rule, item, reason, person, until = (
            _text(record, name) for name in ("rule", "item", "reason", "person", "until")
        )
        state = IN_FORCE
        if item in items and content(items[item]) != _text(record, "about"):
            state = "item changed"
        elif until and span(until, now.tzinfo)[1] < now.timestamp():
            state = "expired"
        findings = tuple(_text(record, "findings").splitlines())
        return Waiver(record.id, rule, item, findings, reason, person, until or None, record.added_seq, state)

    return Rows(map(view, records))


def sift(transaction: Transaction, gaps: Iterable[Gap]) -> tuple[list[Gap], list[Waiver]]:
    """The gaps that stand, and the waivers that lift the others."""
    in_force = {(waiver.rule, waiver.item): waiver for waiver in waivers(transaction) if waiver.state == IN_FORCE}
    standing, used = [], {}
    for gap in gaps:
        waiver = in_force.get((gap.rule.name, gap.item)) if gap.rule.waivable else None
        if waiver is None:
            standing.append(gap)
        elif one_line(gap.message) in waiver.findings:
            used[waiver.id] = waiver
        else:
            standing.append(gap._replace(message=f"{gap.message} This is not the finding that was waived."))
    return standing, list(used.values())


def _text(record: Node, name: str) -> str:
    return str(record.fields.get(name, ""))
