"""Early warning: how a rate moves over time."""

import calendar
from collections.abc import Iterator
from datetime import date

from haztrace.analysis.monitoring import poisson, signals
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.tally import Tally
from haztrace.errors import InputError
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.queries.monitoring.before_after import around_changes
from haztrace.queries.monitoring.breakdown import breakdown
from haztrace.queries.monitoring.exposure import Exposures
from haztrace.queries.monitoring.occurrences import hazards_above
from haztrace.queries.monitoring.record import Record, WholeRecord
from haztrace.queries.monitoring.results import Direction, EarlyWarning, RatePoint, Trend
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
    timeline = Exposures(transaction, hazards, record.day).of(*(hazard.id for hazard in hazards)).timeline
    tally = Tally(record.occurrences(node.id), timeline, record.day)
    threshold = record.threshold(node)[0] if node.kind == "Hazard" else None
    p_rising, shares = signals.p_rising(tally.occurrences, timeline), breakdown(transaction, tally)
    warnings = [warning.message for warning in _warnings(node, tally, threshold, window)]
    warnings += (f"The rate stands out for the {share.by} {share.value}." for share in shares if share.stands_out)
    return Trend(
        node.id,
        node.title,
        threshold,
        window,
        _direction(p_rising),
        p_rising,
        tuple(warnings),
        Rows(_point(tally, day, window) for day in _month_ends(tally, record.day)),
        shares,
        around_changes(transaction, node, tally, record.day, change),
    )


def early_warnings(transaction: Transaction, on: int | None, window: int) -> Rows[EarlyWarning]:
    _require_window(window)
    record = WholeRecord(transaction, on)
    warnings: list[EarlyWarning] = []
    for node in record.subjects.values():
        if occurrences := record.occurrences(node.id):
            is_hazard = node.kind == "Hazard"
            hazards = [node] if is_hazard else record.above[node.id]
            tally = Tally(occurrences, record.exposures.of(*(hazard.id for hazard in hazards)).timeline, record.day)
            warnings += _warnings(node, tally, record.threshold(node)[0] if is_hazard else None, window)
    return Rows(warnings)


def _warnings(node: Node, tally: Tally, threshold: float | None, window: int) -> Iterator[EarlyWarning]:
    timeline = tally.timeline
    if not timeline.total:
        return
    p_rising = signals.p_rising(tally.occurrences, timeline)
    if _direction(p_rising) == "rising":
        yield EarlyWarning(node.id, node.title, "trend", f"The rate is rising (p = {p_rising:.2g}).")
    count, exposure = tally.between(timeline.last - window, timeline.last)
    if threshold and exposure and (p := signals.p_at_least(count, threshold * exposure)) <= signals.FALSE_ALARMS:
        rates = f"{three_figures(count / exposure)}, above the threshold {three_figures(threshold)}"
        message = f"The rate in the {window} days to {iso(timeline.last)} is {rates} (p = {p:.2g})."
        yield EarlyWarning(node.id, node.title, "window", message)


def _direction(p_rising: float | None) -> Direction:
    if p_rising is None:
        return "too few"
    if p_rising <= signals.FALSE_ALARMS:
        return "rising"
    return "falling" if 1 - p_rising <= signals.FALSE_ALARMS else "no clear trend"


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
    so_far, lately = tally.between(0, day), tally.between(day - window, day)
    return RatePoint(iso(day), *so_far, *poisson.estimate(*so_far), *lately, *poisson.estimate(*lately))


def _require_window(days: int) -> None:
    if not 1 <= days <= _LONGEST_WINDOW:
        raise InputError(f"A window of {days} days is not possible. Give 1 to {_LONGEST_WINDOW:,}.")
