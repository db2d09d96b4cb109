"""A rate before and after a change was implemented."""

from haztrace.analysis.monitoring import signals
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import parse_day_number
from haztrace.analysis.monitoring.tally import Tally
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.loading import all_changes
from haztrace.queries.changes.lookup import load_change
from haztrace.queries.monitoring.results import Difference, RateAroundChange
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal


def around_changes(
    transaction: Transaction, subject: Node, tally: Tally, today: int, only: str | None
) -> Rows[RateAroundChange]:
    """For one change, or for each implemented change to the subject or to something that it rests on."""
    if only is not None:
        changes = [load_change(transaction, only)]
        if not changes[0].implemented_on:
            raise InputError(f"{changes[0].id} is {changes[0].status}. There is no 'after' until it is implemented.")
    else:
        changes = [change for change in all_changes(transaction) if change.implemented_on]
    if changes and only is None:
        traversal = Traversal(transaction, [subject])
        traversal.walk("below", [subject.id])
        changes = [change for change in changes if not traversal.found.nodes.keys().isdisjoint(change.targets)]
    days = sorted((parse_day_number(str(change.implemented_on)), change.id) for change in changes)
    return Rows(_compare(change, day, tally, today) for day, change in days if day <= today)


def _compare(change: str, day: int, tally: Tally, today: int) -> RateAroundChange:
    """The day of the change counts as after it."""
    before, hours_before = tally.between(0, day - 1)
    after, hours_after = tally.between(day - 1, today)
    rate_before = before / hours_before if hours_before else None
    rate_after = after / hours_after if hours_after else None
    p = None
    verdict: Difference = "unknown"
    if rate_before is not None and rate_after is not None:
        p = signals.p_different(before, hours_before, after, hours_after)
        if p > signals.FALSE_ALARMS:
            verdict = "no clear difference"
        else:
            verdict = "better" if rate_after < rate_before else "worse"
    return RateAroundChange(
        change, iso(day), before, hours_before, rate_before, after, hours_after, rate_after, p, verdict
    )
