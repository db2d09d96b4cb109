"""Waiving a finding, and taking a waiver back."""

from collections import defaultdict
from collections.abc import Sequence

from haztrace.analysis.changes.rules import CHANGES, change_self_approved
from haztrace.analysis.hazards.independence_rules import own_mitigation_approved, part_in_mitigation
from haztrace.analysis.hazards.people import SAFETY_AUTHORITY
from haztrace.analysis.hazards.terms import content
from haztrace.analysis.rulebook import RULES
from haztrace.analysis.rules import Rule
from haztrace.errors import InputError, Problem, command, did_you_mean, in_terminal
from haztrace.graph_schema.dates import parse_date, span
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.checks import findings_on
from haztrace.queries.hazards.waivers import waivers
from haztrace.queries.items import require_node
from haztrace.queries.snapshots import part_of_log
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards.recording import new_record, required
from haztrace.workflow.permissions import require_role


def waive(
    transaction: Transaction, who: str, typed_rule: str, typed: Sequence[str], reason: str, until: str | None
) -> Plan:
    """Only a finding that exists can be waived. A new waiver replaces an earlier one."""
    require_role(transaction, who, (SAFETY_AUTHORITY,), "waive a finding", or_alone=True)
    rule, reason = _rule_named(typed_rule), required(reason, "The reason", "why")
    in_words = in_terminal(rule.name, "\u201c" + rule.name.replace("-", " ") + "\u201d")
    if not rule.waivable:
        raise InputError("The rule " + in_words + " cannot be waived. Put right what it found.")
    fields = {"rule": rule.name, "reason": reason, "person": who, "until": _last_day(transaction, until)}
    nodes = [require_node(transaction.graph, item) for item in typed]
    contents = {node.id: content(node, as_released=True) for node in nodes} or {"": ""}
    messages = defaultdict(set)
    for finding in findings_on(transaction, nodes, rule.name):
        messages[finding.item].add(one_line(finding.message))
    clear = [item or "the log as a whole" for item in contents if item not in messages]
    if clear:
        raise InputError(
            Problem(
                "There is no " + in_words + f" finding on {', '.join(clear)}.",
                "See " + command("check") + " and " + in_terminal("`readiness`", "the Readiness page") + ".",
            )
        )
    if rule is own_mitigation_approved:
        _require_independence(transaction, who, nodes)
    elif rule is change_self_approved:
        _refuse_author_of_change(transaction, who, nodes)
    operations = _withdrawals(transaction, rule, list(contents))
    for item, about in contents.items():
        own = {"title": f"Waiver of {rule.name} for {item or 'the log'}", "item": item, "about": about}
        own["findings"] = "\n".join(sorted(messages[item]))
        operations.append(new_record(transaction, "Waiver", item, own | fields))
    return Plan(operations)


def unwaive(transaction: Transaction, who: str, typed_rule: str, typed: Sequence[str]) -> Plan:
    require_role(transaction, who, (SAFETY_AUTHORITY,), "withdraw a waiver", or_alone=True)
    items = [require_node(transaction.graph, item).id for item in typed]
    return Plan(_withdrawals(transaction, _rule_named(typed_rule), items or [""]))


def _require_independence(transaction: Transaction, who: str, hazards: Sequence[Node]) -> None:
    log = part_of_log(transaction, hazards, [own_mitigation_approved])
    for hazard in hazards:
        part = part_in_mitigation(log, hazard, who)
        if part:
            raise InputError(f"{who} {part}, and so may not waive this for {hazard.id}. Ask another safety authority.")


def _refuse_author_of_change(transaction: Transaction, who: str, changes: Sequence[Node]) -> None:
    for change in part_of_log(transaction, changes, [change_self_approved]).fact(CHANGES):
        if change.is_authored_by(who, transaction.head.seq + 1):
            raise InputError(f"{who} wrote {change.id}, and so may not waive this. Ask another safety authority.")


def _rule_named(typed: str) -> Rule:
    if rule := RULES.get(one_line(typed).lower()):
        return rule
    hint = did_you_mean(typed, RULES) or (
        " " + command("check") + " and " + command("readiness") + " name the rule of each finding."
    )
    raise InputError(f"'{excerpt(typed)}' is not a rule." + hint)


def _last_day(transaction: Transaction, until: str | None) -> str:
    day, now = parse_date(one_line(until)) if until else "", transaction.now()
    if day and span(day, now.tzinfo)[1] < now.timestamp():
        raise InputError(f"{day} has passed, so the waiver would never hold. Give a later date.")
    return day


def _withdrawals(transaction: Transaction, rule: Rule, items: Sequence[str]) -> list[Operation]:
    wanted = {(rule.name, item) for item in items}
    return [Operation("retire", waiver.id) for waiver in waivers(transaction) if (waiver.rule, waiver.item) in wanted]
