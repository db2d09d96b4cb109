"""One hazard's rate over time, and where its occurrences fall."""

import math
from collections.abc import Iterator

from haztrace.queries.monitoring.results import HazardRate, Trend
from haztrace.queries.monitoring.trends import trend
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Figure, Mark, Paragraph, Section, Table, shown
from haztrace.reports.drawing.plots import RatePoint, plot_rates
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Source

WINDOW = 365  # days
_MOST_POINTS = 60
_BOUNDS = "95% bounds"
_CHANGES = ("Change", "Date", "Count before", "Rate before", "Count after", "Rate after", "Finding")


def verdict_cell(rate: HazardRate) -> Cell:
    """A verdict is not shown as good while the last year is above the threshold."""
    if rate.is_above_lately:
        return Mark(f"{rate.verdict};\nhigh in the last year", "warn")
    return marks.judged(rate.verdict)


def trend_section(source: Source, rate: HazardRate) -> Section:
    assert rate.hazard
    found = trend(source.transaction, rate.hazard, None, WINDOW, None)
    origin = "" if rate.threshold_from == "threshold" else f", from its {rate.threshold_from}".replace("_", " ")
    facts = [
        ("Verdict", verdict_cell(rate)),
        ("Observed", f"{rate.count:,} in {shown(rate.exposure)} {rate.unit}"),
        ("Threshold", f"{shown(rate.threshold)} per hour{origin}" if rate.threshold else "none"),
        ("Trend", "too few occurrences to tell" if found.direction == "too few" else found.direction),
    ]
    warnings = [Paragraph("\n".join(map(plain, found.warnings)), "warn")] if found.warnings else []
    blocks = [Facts(facts, worksheet="Trends"), *warnings, *_plots(found), *_tables(found)]
    return Section(source.named(rate.hazard), blocks, about=rate.hazard)


def _plots(found: Trend) -> Iterator[Block]:
    series = found.series[:: -math.ceil(len(found.series) / _MOST_POINTS) or 1][::-1]
    so_far = [RatePoint(point.date[:7], point.rate, point.lower, point.upper) for point in series]
    lately = [RatePoint(point.date[:7], point.window_rate, point.window_lower, point.window_upper) for point in series]
    for points, span in ((so_far, "since the start"), (lately, f"in the {WINDOW} days before")):
        drawing = plot_rates(points, found.threshold, "per hour", _BOUNDS)
        yield Figure(drawing, f"{found.id}: at the end of each month, the rate {span}")


def _tables(found: Trend) -> Iterator[Block]:
    shares: list[list[Cell]] = [
        [
            share.by,
            share.value or "not given",
            share.count,
            share.exposure,
            share.rate,
            Mark("stands out", "warn") if share.stands_out else None,
        ]
        for share in found.breakdown
    ]
    yield Table("Breakdown", ["By", "Value", "Count", "Exposure, hours", "Rate", "Finding"], shares)
    changes: list[list[Cell]] = [
        [one.change, one.date, one.count_before, one.rate_before, one.count_after, one.rate_after, one.verdict]
        for one in found.changes
    ]
    yield Table("Before and after changes", _CHANGES, changes)
