"""Early warnings and trends, for people."""

from haztrace.cli import screen
from haztrace.cli.monitoring.views import figure
from haztrace.queries.monitoring.results import EarlyWarning, Trend
from haztrace.queries.rows import Rows

_POINTS_SHOWN = 12


def print_warnings(warnings: Rows[EarlyWarning]) -> None:
    if not warnings:
        screen.say("No early warning. With few occurrences the tests see little, so this does not show safety.")
        return
    screen.table(
        ["Item", "Title", "Warning"], ((w.id, w.title, w.message) for w in warnings), wrap=["Title", "Warning"]
    )
    screen.say("", "At a steady rate, each test still warns of one item in 20. `haztrace trend ID` shows more.")


def print_trend(trend: Trend) -> None:
    direction = "too few occurrences to tell" if trend.direction == "too few" else trend.direction
    threshold = f" Threshold: {figure(trend.threshold)} per hour." if trend.threshold else ""
    screen.say(screen.text(f"{trend.id}  {trend.title}", "bold"), f"Trend: {direction}.{threshold}")
    screen.say(*(screen.text(warning, "bold yellow") for warning in trend.warnings), "")
    if trend.series:
        _print_series(trend)
    else:
        screen.say("There is no exposure to measure it against.")
    if trend.breakdown:
        _print_breakdown(trend)
    for one in trend.changes:
        before = f"{one.count_before:,} in {figure(one.exposure_before)} hours before ({figure(one.rate_before)})"
        after = f"{one.count_after:,} in {figure(one.exposure_after)} after ({figure(one.rate_after)})"
        chance = "" if one.p_value is None else f" (p = {figure(one.p_value)})"
        screen.say("", f"{one.change} of {one.date}: {before}, {after}: {one.verdict}{chance}.")


def _print_series(trend: Trend) -> None:
    screen.say(f"Since the start, then in a window of {trend.window_days} days, with 95% bounds:")
    every = -(-len(trend.series) // _POINTS_SHOWN)
    screen.table(
        ["Up to", "Count", "Hours", "Rate", "Upper", "Window", "Rate", "Lower", "Upper"],
        (
            [
                point.date,
                f"{point.count:,}",
                *map(figure, (point.exposure, point.rate, point.upper)),
                f"{point.window_count:,}",
                *map(figure, (point.window_rate, point.window_lower, point.window_upper)),
            ]
            for point in trend.series[::-every][::-1]
        ),
    )


def _print_breakdown(trend: Trend) -> None:
    screen.say("")
    screen.table(
        ["By", "Value", "Count", "Hours", "Rate", "Note"],
        (
            [
                share.by,
                share.value or "(not given)",
                f"{share.count:,}",
                *map(figure, (share.exposure, share.rate)),
                "stands out" * share.stands_out,
            ]
            for share in trend.breakdown
        ),
        wrap=["Value"],
    )
