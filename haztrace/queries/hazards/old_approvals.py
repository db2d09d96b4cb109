"""Checking approvals that were given under an earlier edition of the rules against the present rules."""

from collections.abc import Collection

from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction


def unsettled(transaction: Transaction, hazards: Collection[Node]) -> dict[str, list[str]]:
    """For each of these hazards that could not be approved today, the reasons."""
    from haztrace.analysis.rulebook import CLOSING_RULES  # only now, to keep the start of a command quick
    from haztrace.queries.snapshots import part_of_log

    log = part_of_log(transaction, hazards, CLOSING_RULES)
    reasons: dict[str, list[str]] = {}
    for hazard in hazards:
        for rule in CLOSING_RULES:
            for finding in rule.find_on(log, hazard):
                reason = "The rules for closing are stricter than when it was approved. " + finding.message
                reasons.setdefault(hazard.id, []).append(reason)
    return reasons
