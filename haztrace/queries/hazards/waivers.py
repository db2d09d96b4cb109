"""Findings that the project has decided to live with."""

from collections.abc import Iterable
from dataclasses import dataclass

from haztrace.analysis.hazards.waivers import IN_FORCE, after_waiver, waiver_state
from haztrace.analysis.rules import Finding
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.rows import Result, Rows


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
    items = transaction.graph.nodes(_text(record, "item") for record in records)
    now = transaction.now()
    return Rows(_view(record, waiver_state(record, items.get(_text(record, "item")), now)) for record in records)


def apply_waivers(transaction: Transaction, findings: Iterable[Finding]) -> tuple[list[Finding], list[Waiver]]:
    """The findings that are not waived, and the waivers that lift the others."""
    in_force = {(waiver.rule, waiver.item): waiver for waiver in waivers(transaction) if waiver.state == IN_FORCE}
    unwaived = []
    used = {}
    for finding in findings:
        waiver = in_force.get((finding.rule.name, finding.item))
        left = after_waiver(finding, waiver.findings) if waiver else finding
        if left:
            unwaived.append(left)
        elif waiver:
            used[waiver.id] = waiver
    return unwaived, list(used.values())


def _view(record: Node, state: str) -> Waiver:
    return Waiver(
        id=record.id,
        rule=_text(record, "rule"),
        item=_text(record, "item"),
        findings=tuple(_text(record, "findings").splitlines()),
        reason=_text(record, "reason"),
        person=_text(record, "person"),
        until=_text(record, "until") or None,
        entry=record.added_seq,
        state=state,
    )


def _text(record: Node, name: str) -> str:
    return str(record.fields.get(name, ""))
