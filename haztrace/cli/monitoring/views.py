"""Rates, cases and occurrences, for people."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from rich.text import Text

from haztrace.cli import screen
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.phrases import listing
from haztrace.queries.monitoring.results import Case, HazardRate, IncidentCode, Unclassified
from haztrace.queries.rows import Rows

_WIDE_ENOUGH_FOR_ALL = 120
_OCCURRENCES_SHOWN = 200  # and any others that have suggestions
_STYLES = {"exceeded": "bold red", "unknown": "bold magenta", "undemonstrated": "yellow", "demonstrated": "green"}


def figure(number: float | None) -> str:
    return "-" if number is None else three_figures(number)


def print_rates(rates: Rows[HazardRate]) -> None:
    if not rates:
        screen.say("The log has no hazards to monitor.")
        return
    columns: dict[str, Sequence[object]] = {
        "Hazard": [rate.hazard or "none" for rate in rates],
        "Title": [rate.title for rate in rates],
        "Count": [f"{rate.count:,}" for rate in rates],
        "Hours": [figure(rate.exposure or None) for rate in rates],
        "Rate": [figure(rate.rate) for rate in rates],
        "MTTHE": [figure(rate.mtthe) for rate in rates],
        "Lower": [figure(rate.lower) for rate in rates],
        "Upper": [figure(rate.upper) for rate in rates],
        "Limit": [figure(rate.threshold) for rate in rates],
        "Verdict": [Text(rate.verdict, "yellow" if rate.is_above_lately else _STYLES[rate.verdict]) for rate in rates],
        "Needs": [figure(rate.exposure_needed) if rate.exposure_needed else "" for rate in rates],
    }
    if screen.console().width < _WIDE_ENOUGH_FOR_ALL:
        del columns["Title"], columns["Lower"]
    screen.table(list(columns), zip(*columns.values(), strict=True), wrap=["Title"])
    screen.say(
        "",
        "Rates are per hour. Bounds are one-sided at 95%, and Limit is the threshold.",
        "Needs is how many more hours with no occurrence would demonstrate it.",
    )
    _print_remarks(rates)
    counts = Counter(str(rate.verdict) for rate in rates)
    parts = [Text.assemble(f"{counts[name]:,} ", (name, style)) for name, style in _STYLES.items() if name in counts]
    screen.say("", Text(", ").join(parts))
    for rate in filter(lambda rate: rate.case, rates):
        due = f"reported on {rate.reported}" if rate.reported else f"report due {rate.report_due}"
        screen.say(screen.text(f"Open case {rate.case}: {due}{', OVERDUE' * rate.overdue}", "bold red"))


def _print_remarks(rates: Rows[HazardRate]) -> None:
    subjects = defaultdict(list)
    for rate in rates:
        below = ", ".join(f"{item} ({count:,})" for item, count in rate.below.items())
        for note in (*rate.notes, *([f"Occurred below it, not counted: {below}."] if below else [])):
            subjects[note].append(rate.hazard or str(rate.occurrence))
    if subjects:
        screen.say("", *(f"{listing(items)}: {note}" for note, items in subjects.items()))


def print_cases(cases: Rows[Case]) -> None:
    if not cases:
        screen.say("There has been no exceedance.")
        return
    screen.table(
        ["Case", "Title", "Discovered", "Report due", "Status", "To do"],
        (
            [case.id, case.title, case.discovered, case.report_due, _status(case), ", ".join(case.to_do)]
            for case in cases
        ),
        wrap=["Title", "To do"],
    )


def print_case(case: Case) -> None:
    measured = f"{case.count:,} in {figure(case.exposure)} hours, against {figure(case.threshold)} per hour"
    rows = {
        "Case": f"{case.id}  {case.title}",
        "Status": _status(case),
        "Hazard": case.hazard or "none",
        "Started by": f"{case.occurrence} on {case.occurred}",
        "Occurrences": measured if case.threshold else "of a hazard that was not in the log",
        "Discovered": case.discovered,
        "Report due": f"{case.report_due} ({case.rule})",
        "Reported": case.reported,
        "Vendor told": case.vendor_told,
        "Reference": case.report_reference,
        "Countermeasures": "\n".join(case.countermeasures),
        "Time to correct": case.time_to_correct,
        "Final report": case.final_report,
        "Resolution": case.resolution,
        "Withdrawn": case.withdrawn,
        "To do": "\n".join(case.to_do),
    }
    screen.table(["Field", "Value"], (row for row in rows.items() if row[1]), wrap=["Value"])


def print_unclassified(occurrences: Rows[Unclassified]) -> None:
    shown = [one for place, one in enumerate(occurrences) if place < _OCCURRENCES_SHOWN or one.suggestions]
    for occurrence in shown:
        facts = filter(None, (occurrence.id, occurrence.date, occurrence.location, occurrence.equipment))
        lines = [occurrence.description or occurrence.title]
        lines += (f"Perhaps {one.hazard} {one.title} ({one.why})" for one in occurrence.suggestions)
        screen.say(screen.text("  ".join(facts), "bold"), *(Text(f"  {screen.text(line)}") for line in lines), "")
    if len(shown) < len(occurrences):
        screen.say(
            f"... and {len(occurrences) - len(shown):,} more, which --json lists. To match many at once, see "
            "`haztrace occurrence codes`."
        )
    if occurrences:
        screen.say("Classify each with `haztrace occurrence classify ID HAZARD`. Add --new TITLE to open a hazard.")
    else:
        screen.say("Every occurrence matches a hazard. `haztrace list occurrences` shows them all.")


def print_codes(codes: Rows[IncidentCode]) -> None:
    if not codes:
        return screen.say("The log has no incident code. Import an incident log with --kind Occurrence.")
    screen.table(
        ["Code", "Occurrences", "Matched to"], ((one.code, one.count, one.match or "NOTHING") for one in codes)
    )
    if not all(one.match for one in codes):
        screen.say("Match each with `haztrace occurrence match CODE HAZARD`, or with --new TITLE or --not-relevant.")


def _status(case: Case) -> Text:
    return Text("OVERDUE", "bold red") if case.overdue else Text(case.status, "bold yellow" if case.is_open else "")
