"""Changes, what-ifs and the register, for people."""

from collections.abc import Callable

from haztrace.analysis.changes.statuses import NEXT_COMMAND
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.cli import screen
from haztrace.cli.changes.impact_view import link_text, section
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.phrases import counted, listing, marked
from haztrace.queries.changes.impact_results import HazardShift, HazardState, WhatIf
from haztrace.queries.changes.progress import ChangeDetails, ChangeSummary
from haztrace.queries.changes.register import InstalledUnit
from haztrace.queries.changes.significance import Significance
from haztrace.queries.rows import Json, Rows

_REGISTER_COLUMNS = {
    "unit": "Unit",
    "title": "Title",
    "component": "Component",
    "model": "Model",
    "hardware_version": "Hardware",
    "version": "Version",
    "location": "Location",
    "fitted_in": "Fitted in",
    "since": "Since",
    "until": "Until",
}
_ALLOWED = {True: "is allowed", False: "is not allowed", None: "is undecided"}


def print_register(fittings: Rows[InstalledUnit], dated: bool) -> None:
    if not fittings:
        screen.say("None found.")
        return
    rows = [fitting.to_json() | {"since": fitting.since or "not stated"} for fitting in fittings]
    names = [name for name in _REGISTER_COLUMNS if any(row[name] for row in rows)]
    headings = [_REGISTER_COLUMNS[name] for name in names]
    screen.table(headings, ([row[name] for name in names] for row in rows), wrap=["Title", "Model", "Location"])
    screen.say("", counted(len({fitting.unit for fitting in fittings}), "unit"))
    if dated and (undated := [fitting.unit for fitting in fittings if fitting.since is None]):
        screen.say(f"No installation date is stated for {listing(undated)}, which may have come later.")


def print_changes(changes: Rows[ChangeSummary]) -> None:
    if not changes:
        screen.say("There are no changes. Enter one with `haztrace change propose`.")
        return
    rows = ((change.id, change.title, change.change_type, change.status, listing(change.targets)) for change in changes)
    screen.table(["Change", "Title", "Type", "Status", "Targets"], rows, wrap=["Title", "Targets"])


def print_change(change: ChangeDetails) -> None:
    screen.say(screen.text(f"{change.id}  {change.title}", "bold"), *filter(None, [change.description]))
    done = f"; the work was done on {change.implemented_on}" if change.implemented_on else ""
    screen.say(f"Type: {change.change_type or 'not stated'}. Status: {change.status}{done}.")
    if change.files:
        screen.say(f"Attached: {', '.join(change.files)}.")
    if change.edits:
        screen.heading("Edits")
        edits = ((edit.item, edit.field, edit.old, edit.new, edit.state) for edit in change.edits)
        screen.table(["Item", "Field", "From", "To", "State"], edits, wrap=["From", "To"])
    if change.steps:
        screen.heading("Steps")
        steps = ((s.time[:10], s.step + (" (lapsed)" if s.lapsed else ""), s.who, s.why) for s in change.steps)
        screen.table(["Date", "Step", "Who", "Why"], steps, wrap=["Why"])
    if assessment := change.assessment:
        judgements = (f"{_label(name)}: {text}" for name, text in assessment.judgements.items())
        section(f"Judged {'' if assessment.significant else 'not '}significant", judgements)
        _print_comparison(assessment.comparison)
    section("Outstanding", change.outstanding)
    if not change.outstanding and change.status in NEXT_COMMAND:
        screen.say("", f"Next: haztrace change {NEXT_COMMAND[change.status]} {change.id}")


def print_significance(significance: Significance) -> None:
    screen.say(f"What the log knows about {significance.id}. Whether it is significant is your judgement.")
    for name, facts in significance.facts.items():
        section(_label(name), facts)
    _print_comparison(significance.comparison.to_json())


def _print_comparison(risk: Json) -> None:
    section(f"An abbreviated risk assessment {_ALLOWED[risk['abbreviated_allowed']]}", risk["reasons"])
    if not risk["quantified"]:
        return
    screen.heading(f"Against {risk['previous'] or 'the log before the change'}, over {listing(risk['quantified'])}")
    figures = [("MTTHE, hours", "mtthe"), ("Total risk, cost an hour", "total_risk")]
    rows = ([label, *(_figure(risk[f"{name}_{side}"]) for side in ("before", "after"))] for label, name in figures)
    screen.table(["", "Before", "After"], rows)
    if risk["total_risk_after"] is None:
        screen.say("Total risk needs a severity for each of these hazards, and a --cost for each severity.")


def print_what_if(trial: WhatIf) -> None:
    screen.warn(trial.warnings)
    differing = sum(shift.before != shift.after for shift in trial.hazards)
    screen.say(
        f"Tried on a copy: {counted(len(trial.edited), 'item')} edited and {len(trial.added):,} added. "
        f"{counted(differing, 'hazard')} would stand differently. Nothing was written."
    )
    if trial.hazards:
        columns: dict[str, Callable[[HazardState], str | None]] = {
            "Verdict": lambda state: state.verdict,
            "Status": lambda state: state.status,
            "Initial risk": lambda state: state.initial_risk,
            "Residual risk": lambda state: state.residual_risk,
            "Tree rate, per hour": _against_target,
        }
        cells = {title: [_shift(shift, read) for shift in trial.hazards] for title, read in columns.items()}
        shown = {"Hazard": [marked(shift.id, shift.safety_critical) for shift in trial.hazards]}
        shown["Title"] = [shift.title for shift in trial.hazards]
        shown |= {title: column for title, column in cells.items() if any(column)}
        screen.say("")
        screen.table(list(shown), zip(*shown.values(), strict=True), wrap=list(shown)[1:])
    section("Tests that go stale", [", ".join(trial.stale_tests)] if trial.stale_tests else [])
    section("Links that turn suspect", map(link_text, trial.suspect_links))


def _shift(shift: HazardShift, read: Callable[[HazardState], str | None]) -> str:
    before, after = (read(state) if state else None for state in (shift.before, shift.after))
    return before or "" if before == after else f"{before or 'none'} -> {after or 'none'}"


def _against_target(state: HazardState) -> str | None:
    if state.rate is None:
        return state.tree_problem
    if state.meets_target is None:
        return _figure(state.rate)
    standing = "meets" if state.meets_target else "MISSES"
    return f"{_figure(state.rate)} ({standing} {_figure(state.target)}, {limit_phrase(state.limit)})"


def _figure(number: float | None) -> str:
    return "unknown" if number is None else three_figures(number)


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()
