"""Charts. Each series differs in dash as well as in colour."""

from collections.abc import Mapping, Sequence
from datetime import date
from math import ceil, floor, log10
from typing import Any

import altair as alt
import streamlit as st

from haztrace.platform import clock
from haztrace.queries.hazards.progress import Tally
from haztrace.queries.monitoring.results import Trend

_BLUE, _RED, _GREEN, _GREY = "#1f5488", "#b3262a", "#2c7d50", "#5b6876"
_SOLID, _DOTTED, _DASHED = [1, 0], [2, 2], [7, 4]
_A_WEEK = 7


def progress_chart(tallies: Sequence[Tally]) -> None:
    today = max(clock.now().date().isoformat(), tallies[-1].date)
    days = {f"{tally.date}T00:00Z": tally for tally in tallies} | {f"{today}T23:59Z": tallies[-1]}
    rows = [
        {"Date": day, "Series": name, "Value": number}
        for day, tally in days.items()
        for name, number in (("Unresolved", tally.unresolved), ("Closed", tally.closed))
    ]
    span = (date.fromisoformat(today) - date.fromisoformat(tallies[0].date)).days
    lines = _lines(rows, {"Unresolved": (_BLUE, _SOLID), "Closed": (_GREEN, _DASHED)}, ",d").encode(
        x=_dates("%Y-%m-%d", "day" if span < _A_WEEK else 5, padding=0),
        y=alt.Y("Value:Q", title=None, axis=alt.Axis(tickMinStep=1, tickCount=4, format=",d")),
    )
    st.altair_chart(lines.mark_line(interpolate="step-after"), height=200)


def rate_chart(trend: Trend) -> None:
    """A rate of zero has no place on a log scale: its line is left out, and its band reaches the floor."""
    points = [point for point in trend.series if point.upper]
    styles = {
        "Rate since the start": (_BLUE, _SOLID),
        f"Rate in the last {trend.window_days} days": (_GREY, _DOTTED),
        "Threshold": (_RED, _DASHED),
    }
    rows = [
        {"Date": point.date, "Series": name, "Value": rate or None}
        for point in points
        for name, rate in zip(styles, (point.rate, point.window_rate, trend.threshold), strict=True)
    ]
    figures = [rate for one in points for rate in (one.lower, one.upper, one.window_rate, trend.threshold) if rate]
    decades = [10.0**power for power in range(floor(log10(min(figures) / 1.5)), ceil(log10(max(figures))) + 1)]
    scale = alt.Scale(type="log", domain=[decades[0], decades[-1]])
    axis = alt.Axis(format=".0e", values=decades, title="Occurrences per hour")
    bounds = [{"Date": point.date, "lower": point.lower or decades[0], "upper": point.upper} for point in points]
    band = alt.Chart(alt.InlineData(bounds)).mark_area(color=_BLUE, opacity=0.13)
    x = _dates("%b %Y", 6)
    lines = _lines(rows, styles, ".2e").encode(x=x, y=alt.Y("Value:Q", scale=scale, axis=axis))
    lines = lines.mark_line(point=len(points) == 1)
    st.altair_chart(band.encode(x=x, y=alt.Y("lower:Q", scale=scale, axis=axis), y2="upper:Q") + lines, height=320)


def _lines(rows: Sequence[Mapping[str, Any]], styles: Mapping[str, tuple[str, list[int]]], digits: str) -> Any:
    colours, dashes = zip(*styles.values(), strict=True)
    legend = alt.Legend(title=None, orient="top", labelLimit=260, offset=4, symbolType="stroke", symbolSize=300)
    day = alt.Tooltip("Date:T", format="%Y-%m-%d", formatType="utc")
    return alt.Chart(alt.InlineData(list(rows))).encode(
        color=alt.Color("Series:N", scale=alt.Scale(domain=list(styles), range=list(colours)), legend=legend),
        strokeDash=alt.StrokeDash("Series:N", scale=alt.Scale(domain=list(styles), range=list(dashes)), legend=legend),
        tooltip=[day, "Series:N", alt.Tooltip("Value:Q", format=digits)],
    )


def _dates(spelling: str, ticks: Any, padding: int = 12) -> alt.X:
    axis = alt.Axis(format=spelling, tickCount=ticks, labelOverlap=True, labelSeparation=12)
    return alt.X("Date:T", title=None, scale=alt.Scale(type="utc", padding=padding), axis=axis)
