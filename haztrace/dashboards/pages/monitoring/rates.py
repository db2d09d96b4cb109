"""Service against what the safety case promised."""

from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from haztrace.dashboards.pages.monitoring import cases, feedback, occurrences
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.charts import rate_chart
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import (
    badge,
    facts,
    faint,
    heading,
    id_link,
    join,
    link,
    note,
    notice,
    section,
    spaced,
    tiles,
    whole,
)
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import figure, sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.monitoring.results import HazardRate, OccurrenceShare, RateAroundChange, Trend

_SOURCES = {"mtthe": "from its MTTHE", "residual_frequency": "the top of its residual band"}
_VERDICTS = {
    "exceeded": ("Exceeded", "bad"),
    "undemonstrated": ("\u25cb Not yet demonstrated", "plain"),
    "demonstrated": ("Demonstrated", "good"),
    "unknown": ("? Unknown", "plain"),
}


def draw(visit: Visit) -> None:
    with buttons():
        heading("Monitoring", "Is service as safe as we promised? Each hazard's rate, against its threshold.")
        occurrences.record_buttons(visit)
    rates = visit.ask(visit.log.monitor)
    _headlines(visit, rates)
    controls.tabs(
        {
            "Rates": lambda: _rates(visit, rates),
            "Cases": lambda: cases.draw_list(visit),
            "To classify": lambda: occurrences.to_classify(visit),
            "Early warnings": lambda: _warnings(visit),
            "Overdue": lambda: feedback.overdue(visit),
            "Feed back": lambda: feedback.draw(visit),
        }
    )


def _headlines(visit: Visit, rates: Sequence[HazardRate]) -> None:
    verdicts = [rate.verdict for rate in rates]
    unmatched = sum(rate.count for rate in rates if rate.hazard is None)
    above_lately = sum(rate.is_above_lately for rate in rates if rate.verdict == "demonstrated")
    demonstrated_note: object = f"{verdicts.count('undemonstrated'):,} not yet"
    if above_lately:
        demonstrated_note = badge(f"{above_lately:,} high in the last year", "warn")
    still_open = [case for case in visit.ask(visit.log.cases) if case.is_open]
    overdue = sum(case.overdue for case in still_open)
    tiles(
        ("Exceeded", f"{verdicts.count('exceeded'):,}", "too frequent, or not in the log"),
        (
            "Open cases",
            link(f"{len(still_open):,}", "monitoring", tab="Cases"),
            badge(f"{overdue:,} overdue", "bad") if overdue else "none overdue",
        ),
        ("To classify", link(f"{unmatched:,}", "monitoring", tab="To classify"), "match no hazard"),
        ("Demonstrated", f"{verdicts.count('demonstrated'):,}", demonstrated_note),
        ("Unknown", f"{verdicts.count('unknown'):,}", "no threshold, or no exposure"),
    )


def _rates(visit: Visit, rates: Sequence[HazardRate]) -> None:
    by_hazard = {rate.hazard: rate for rate in rates if rate.hazard}
    if "Exposure" not in visit.counts:
        notice(
            spaced(
                "Rates need exposure: the hours that each system has run.",
                link("Import", "import"),
                "a table headed system, start, end, hours.",
            )
        )
    elif by_hazard:
        every = options_of(visit, "Hazard", "Cause", "FaultEvent")
        first = next(iter(by_hazard))
        with st.container(width=620):
            chosen = controls.choose_item("Hazard, cause or event", "id", {first: every.get(first, first)} | every)
        _detail(visit.ask(visit.log.trend, chosen), by_hazard.get(chosen))
    section("All hazards", "Rates are per hour. The upper bound is one-sided, at 95%.")
    headings = ["Hazard", "Verdict", "Count #", "Hours #", "Rate #", "Upper bound #", "Threshold #", "Case"]
    table(headings, list(by_hazard.values()), _rate_cells, empty="There is no hazard yet.", size=25)


def rate_verdict(rate: HazardRate) -> Markup:
    """How a rate in service stands against its threshold, as a badge."""
    if rate.is_above_lately:
        return badge("Above threshold in the last year", "warn")
    return badge(*_VERDICTS[rate.verdict])


def _rate_cells(rate: HazardRate) -> Sequence[object]:
    name = spaced(id_link(rate.hazard, "monitoring"), rate.title)
    case = spaced(id_link(rate.case), badge("Overdue", "bad") if rate.overdue else "")
    figures = map(figure, (rate.exposure or None, rate.rate, rate.upper, rate.threshold))
    return name, rate_verdict(rate), f"{rate.count:,}", *figures, case


def _detail(trend: Trend, rate: HazardRate | None) -> None:
    left, right = st.columns([2, 1], gap="large")
    with left:
        if any(point.upper for point in trend.series):
            rate_chart(trend)
            note("The band joins the lower and upper 95% bounds of the rate since the start. The scale is logarithmic.")
        else:
            notice(
                f"{trend.id} has no exposure, so its rate is unknown. "
                "Link it to a system, and import that system's hours."
            )
    with right:
        facts(
            ("Item", id_link(trend.id)),
            *(_rate_facts(rate) if rate else ()),
            ("Trend", sentence(trend.direction.replace("too few", "too few to tell"))),
        )
        warn([*trend.warnings, *(rate.notes if rate else ())])
    if trend.breakdown or trend.changes:
        with st.expander("By location, equipment and version; before and after changes"):
            table(["By", "Value", "Count #", "Hours #", "Rate #", ""], trend.breakdown, _share_cells, size=15)
            if trend.changes:
                table(
                    ["Change", "On", "Rate before #", "Rate after #", "Finding"], trend.changes, _change_cells, size=15
                )


def _rate_facts(rate: HazardRate) -> list[tuple[object, object]]:
    deadline = f"reported on {rate.reported}" if rate.reported else f"report due {rate.report_due}"
    below = join((spaced(id_link(item), f"\u00d7{number:,}") for item, number in list(rate.below.items())[:12]), ", ")
    return [
        ("Verdict", rate_verdict(rate)),
        ("Occurrences", f"{rate.count:,} in {figure(rate.exposure)} {rate.unit or 'hours'}"),
        ("Rate", figure(rate.rate)),
        ("In the last year", figure(rate.recent_rate)),
        ("Upper bound", figure(rate.upper)),
        ("Threshold", spaced(figure(rate.threshold), faint(_SOURCES.get(rate.threshold_from or "")))),
        ("MTTHE (hours)", figure(rate.mtthe)),
        ("To demonstrate", rate.exposure_needed and f"{figure(rate.exposure_needed)} more hours with no occurrence"),
        (
            "Case",
            rate.case and spaced(id_link(rate.case), whole(deadline), badge("Overdue", "bad") if rate.overdue else ""),
        ),
        ("Causes seen", below),
    ]


def _share_cells(share: OccurrenceShare) -> Sequence[object]:
    mark = badge("Stands out", "warn") if share.stands_out else ""
    return (
        sentence(share.by),
        share.value or faint("Not stated"),
        f"{share.count:,}",
        figure(share.exposure),
        figure(share.rate),
        mark,
    )


def _change_cells(one: RateAroundChange) -> Sequence[object]:
    return id_link(one.change), whole(one.date), figure(one.rate_before), figure(one.rate_after), sentence(one.verdict)


def _warnings(visit: Visit) -> None:
    table(
        ["Item", "Warning", ""],
        visit.ask(visit.log.early_warnings),
        lambda one: (spaced(id_link(one.id), one.title), one.message, link("Chart", "monitoring", id=one.id)),
        empty="No rate is rising, and none was above its threshold in the last year.",
    )
