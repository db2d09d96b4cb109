"""When a waiver holds, and which findings it lifts."""

from collections.abc import Collection
from datetime import datetime

from haztrace.analysis.hazards.terms import content
from haztrace.analysis.rules import Finding
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line

IN_FORCE = "in force"


def waiver_state(waiver: Node, item: Node | None, now: datetime) -> str:
    """'in force', 'item changed' or 'expired'. `item` is None for a waiver on the log as a whole."""
    if item and waiver.fields.get("about") != content(item, as_released=True):
        return "item changed"
    until = str(waiver.fields.get("until", ""))
    if until and span(until, now.tzinfo)[1] < now.timestamp():
        return "expired"
    return IN_FORCE


def after_waiver(finding: Finding, waived_messages: Collection[str]) -> Finding | None:
    """What is left of a finding under a waiver in force for its rule and item. None if it is lifted."""
    if not finding.rule.waivable:
        return finding
    if one_line(finding.message) in waived_messages:
        return None
    return finding._replace(message=finding.message + " This is not the finding that was waived.")
