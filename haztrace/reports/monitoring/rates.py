"""Hazard rates in service, against what the safety case promised."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import get_args

from haztrace.analysis.monitoring.poisson import RateVerdict
from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.phrases import counted
from haztrace.graph_schema.text import one_line
from haztrace.queries.monitoring.case_views import list_cases
from haztrace.queries.monitoring.monitor import monitor
from haztrace.queries.monitoring.overdue import overdue
from haztrace.queries.monitoring.results import Case, HazardRate
from haztrace.queries.monitoring.trends import early_warnings
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Paragraph, Section, Table
from haztrace.reports.monitoring.exceedances import case_status, drafts
from haztrace.reports.monitoring.trends import WINDOW, trend_section, verdict_cell
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Content, Source

MOST_TRENDS, MOST_DRAFTS = 100, 10
_RATES = (
    "Hazard",
    "Count",
    "Exposure, hours",
    "Rate",
    "Lower bound",
    "Upper bound",
    "MTTHE, hours",
    "Threshold",
    "Verdict",
    "Hours still needed",
)
_CASES = ("Case", "Subject", "Discovered", "Report due", "Status", "To do")
_MEANINGS = {
    "exceeded": "The observed rate is above the threshold, or the occurrence matches no hazard.",
    "unknown": "There is no threshold or no exposure. This does not show safety.",
    "undemonstrated": "The rate is not above the threshold, but there is too little exposure to show that it is below.",
    "demonstrated": "The upper bound is at or below the threshold.",
}
_METHOD = (
    "Rates are per hour. Each bound is an exact one-sided Poisson bound at 95%. The hours still needed are the further "
    "exposure, with no occurrence, that would demonstrate the threshold."
)
_WARNING_LIMITS = (
    "Even if rates are steady, each test gives a false warning for about one item in 20. "
    "With few occurrences the tests can miss a rise, so "
    "the absence of a warning does not show safety."
)


def content(source: Source, subjects: Sequence[str]) -> Content:
    rates, cases = monitor(source.transaction, None), list_cases(source.transaction, None)
    if subjects:
        return _about(source, subjects, rates, cases)
    still_open = [case for case in cases if case.is_open]
    warnings = [[source.named(one.id), plain(one.message)] for one in early_warnings(source.transaction, None, WINDOW)]
    early = Table("Early warnings", ["Item", "Warning"], warnings, "None.")
    tasks = [[source.named(one.item), one.task, one.due] for one in overdue(source.transaction)]
    late = Table("Overdue work", ["Item", "Task", "Due"], tasks, "None.")
    return Content(
        "Hazard rates in service",
        [
            Section("Summary", _summary(source, rates, cases)),
            Section(early.title, [early, Paragraph(_WARNING_LIMITS, "quiet")]),
            Section(late.title, [late]),
            Section("Rates", _rates(source, rates), wide=True),
            Section("Rates over time", list(_trends(source, rates))),
            *(part for case in still_open[:MOST_DRAFTS] for part in drafts(source, case, rates)),
        ],
    )


def _about(source: Source, subjects: Sequence[str], rates: Sequence[HazardRate], cases: Sequence[Case]) -> Content:
    """Cases, or hazards with their cases."""
    chosen: dict[str, Case] = {}
    hazards: set[str | None] = set()
    for typed in subjects:
        named = [case for case in cases if one_line(typed) in (case.id, case.hazard, case.occurrence)]
        if named:
            chosen |= {case.id: case for case in named}
            hazards |= {case.hazard for case in named}
        elif (item := source.require(typed)) in source.hazards:
            hazards.add(item)
        else:
            raise InputError(
                Problem(f"{item} is not a hazard and has no case.", command("case list") + " shows the cases.")
            )
    letters = [part for case in chosen.values() for part in drafts(source, case, rates)]
    own = [rate for rate in rates if rate.hazard and rate.hazard in hazards]
    figures = [Section("Rates", _rates(source, own), wide=True), Section("Rates over time", list(_trends(source, own)))]
    return Content(", ".join(chosen or map(one_line, subjects)), [*letters, *(figures if own else [])])


def _summary(source: Source, rates: Sequence[HazardRate], cases: Sequence[Case]) -> list[Block]:
    still_open, unsent = sum(case.is_open for case in cases), sum(case.overdue for case in cases)
    blocks: list[Block] = []
    if still_open:
        late = f", with {counted(unsent, 'report')} overdue" if unsent else ""
        blocks.append(Paragraph(f"{counted(still_open, 'open case')} of exceedance{late}.", "bad"))
    tally = Counter(str(rate.verdict) for rate in rates)
    verdicts: list[list[Cell]] = [[marks.judged(name), tally[name], _MEANINGS[name]] for name in get_args(RateVerdict)]
    rows = [
        [
            marks.strong(case.id),
            source.named(case.hazard) or case.title,
            *(case.discovered, case.report_due, case_status(case), "; ".join(case.to_do)),
        ]
        for case in cases
    ]
    blocks += [Table("Verdicts", ["Verdict", "Number", "Meaning"], verdicts), Table("Cases", _CASES, rows, "None.")]
    if still_open > MOST_DRAFTS:
        blocks.append(
            Paragraph(
                f"The first {MOST_DRAFTS} cases have drafts here. For another case, make a report on that case.",
                "quiet",
            )
        )
    return blocks


def _rates(source: Source, rates: Sequence[HazardRate]) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            source.named(rate.hazard) or f"Not in the log: {source.named(rate.occurrence)}",
            *(rate.count, rate.exposure or None, rate.rate, rate.lower, rate.upper, rate.mtthe, rate.threshold),
            verdict_cell(rate),
            rate.exposure_needed,
        ]
        for rate in rates
    ]
    subjects = defaultdict(list)
    for rate in rates:
        below = ", ".join(f"{item} ({count:,})" for item, count in rate.below.items())
        for note in (*rate.notes, *[f"Occurrences of its causes and sub-hazards, not counted: {below}."] * bool(below)):
            subjects[note].append(source.marked(rate.hazard or rate.occurrence or ""))
    notes = [[marks.listed(items), plain(note)] for note, items in subjects.items()]
    return [
        Paragraph(f"{_METHOD} {marks.CRITICAL_KEY.text}", "quiet"),
        Table("Rates", _RATES, rows, "There are no hazards."),
        Table("Notes on the rates", ["Hazards", "Note"], notes),
    ]


def _trends(source: Source, rates: Sequence[HazardRate]) -> Iterator[Block]:
    """A report on one hazard plots it even if it has never occurred."""
    plotted = [
        rate for rate in rates if rate.hazard in source.hazards and rate.exposure and (rate.count or len(rates) == 1)
    ]
    if not plotted:
        yield Paragraph("No hazard has both occurrences and exposure, so there is nothing to plot.", "quiet")
    if len(plotted) > MOST_TRENDS:
        yield Paragraph(
            f"These are the first {MOST_TRENDS} of {len(plotted):,}. For another hazard, make a report on that hazard.",
            "quiet",
        )
    yield from (trend_section(source, rate) for rate in plotted[:MOST_TRENDS])
