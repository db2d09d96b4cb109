"""Early warning: how a rate moves over time."""

import calendar
from collections.abc import Iterator
from datetime import date

from haztrace.analysis.monitoring import poisson, signals
from haztrace.analysis.monitoring.early_warning import direction_of, warnings_of
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.tally import Tally
from haztrace.errors import InputError
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.queries.monitoring.before_after import around_changes
from haztrace.queries.monitoring.breakdown import breakdown
from haztrace.queries.monitoring.exposure import load_exposures
from haztrace.queries.monitoring.occurrences import hazards_above
from haztrace.queries.monitoring.record import Record, WholeRecord
from haztrace.queries.monitoring.results import EarlyWarning, RatePoint, Trend
from haztrace.queries.rows import Rows

_LONGEST_WINDOW = 36_500


def trend(transaction: Transaction, typed: str, on: int | None, window: int, change: str | None) -> Trend:
    """A cause or a fault event is measured against the exposure of the hazards above it."""
    _require_window(window)
    node = require_node(transaction.graph, typed)
    if node.kind not in ("Hazard", "Cause", "FaultEvent"):
        raise InputError(f"{node.id} is a {node.kind}. Only a hazard, a cause or a fault event has occurrences.")
    record = Record(transaction, [node], on)
    hazards = [node] if node.kind == "Hazard" else hazards_above(transaction, [node])[node.id]
    timeline = load_exposures(transaction, hazards, record.day).of(*(hazard.id for hazard in hazards)).timeline
    tally = Tally(record.occurrences(node.id), timeline, record.day)
    threshold = record.threshold(node) if node.kind == "Hazard" else None
    p_rising = signals.p_rising(tally.occurrences, timeline)
    shares = breakdown(transaction, tally)
    warnings = [message for _, message in warnings_of(tally, threshold, window)]
    warnings += (f"The rate stands out for the {share.by} {share.value}." for share in shares if share.stands_out)
    return Trend(
        node.id,
        node.title,
        threshold,
        window,
        direction_of(p_rising),
        p_rising,
        tuple(warnings),
        Rows(_point(tally, day, window) for day in _month_ends(tally, record.day)),
        shares,
        around_changes(transaction, node, tally, record.day, change),
    )


def early_warnings(transaction: Transaction, on: int | None, window: int) -> Rows[EarlyWarning]:
    """For every hazard, cause and fault event that has occurred."""
    _require_window(window)
    record = WholeRecord(transaction, on)
    warnings: list[EarlyWarning] = []
    for node in record.subjects.values():
        occurrences = record.occurrences(node.id)
        if not occurrences:
            continue
        is_hazard = node.kind == "Hazard"
        hazards = [node] if is_hazard else record.above[node.id]
        timeline = record.exposures.of(*(hazard.id for hazard in hazards)).timeline
        threshold = record.threshold(node) if is_hazard else None
        for method, message in warnings_of(Tally(occurrences, timeline, record.day), threshold, window):
            warnings.append(EarlyWarning(node.id, node.title, method, message))
    return Rows(warnings)


def _month_ends(tally: Tally, today: int) -> Iterator[int]:
    """Up to the last exposure or occurrence, which ends the series."""
    if not tally.timeline.total:
        return
    day = tally.timeline.first - 1
    last = min(max([tally.timeline.last, *(one.day for one in tally.occurrences[-1:])]), today)
    while day < last:
        month = date.fromordinal(day + 1)
        day = min(month.replace(day=calendar.monthrange(month.year, month.month)[1]).toordinal(), last)
        yield day


def _point(tally: Tally, day: int, window: int) -> RatePoint:
    so_far = tally.between(0, day)
    lately = tally.between(day - window, day)
    return RatePoint(iso(day), *so_far, *poisson.estimate(*so_far), *lately, *poisson.estimate(*lately))


def _require_window(days: int) -> None:
    if not 1 <= days <= _LONGEST_WINDOW:
        raise InputError(f"A window of {days} days is not possible. Give 1 to {_LONGEST_WINDOW:,}.")
