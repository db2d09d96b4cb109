"""The hazard log's results, for people."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from rich.text import Text

from haztrace.analysis.programme.requirements import not_applied
from haztrace.cli import screen
from haztrace.graph_schema.matrices import CONDITIONS
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, counted, marked, moment

if TYPE_CHECKING:
    from haztrace.queries.hazards.baselines import Baseline
    from haztrace.queries.hazards.changelog import LoggedChange
    from haztrace.queries.hazards.differences import Diff
    from haztrace.queries.hazards.matrix import RiskMatrix
    from haztrace.queries.hazards.readiness import Blocker, Notice, Readiness
    from haztrace.queries.hazards.sracs import Srac
    from haztrace.queries.hazards.tasks import Task
    from haztrace.queries.hazards.waivers import Waiver
    from haztrace.queries.rows import Rows


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]], wrap: Sequence[str], otherwise: str = "") -> None:
    if rows:
        screen.table(headings, rows, wrap)
    else:
        screen.say(otherwise)


def _marked(row: Notice | Task) -> str:
    return marked(row.hazard, row.safety_critical)


def print_readiness(result: Readiness) -> None:
    for rule, group in groupby(result.blockers, key=lambda blocker: blocker.rule):
        blockers = list(group)
        screen.heading(f"{rule} ({len(blockers)})")
        screen.say(
            screen.text(f"{blockers[0].source}. {'May' if blockers[0].waivable else 'Cannot'} be waived.", "dim")
        )
        screen.table(["Owner", "Blocker"], ((one.owner or "nobody", one.message) for one in blockers), wrap=["Blocker"])
    if result.notices:
        screen.heading("Risks that the customer must be told of in writing")
        rows = [
            (_marked(one), one.title, one.residual_risk or "not assessed", one.reason, _told(one))
            for one in result.notices
        ]
        screen.table(["Hazard", "Title", "Residual risk", "Why", "Told"], rows, wrap=["Title", "Why", "Told"])
    if result.waived:
        screen.heading("Waived")
        print_waivers(result.waived)
    _print_advice(result.advice)
    if result.not_required:
        screen.say("", f"{not_applied(result.not_required)} See `haztrace require`.")
    verdict = Text("may enter service", "bold green") if result.ready else Text("may not enter service", "bold red")
    tally = f"{counted(len(result.blockers), 'blocker')}; {result.closed:,} of {result.hazards:,} hazards closed."
    screen.say("", Text.assemble(screen.text(result.system or "The product"), " ", verdict, f": {tally}"))


def _told(notice: Notice) -> str:
    return f"{notice.given.time[:10]}, {notice.given.reference}" if notice.given else "not yet"


def _print_advice(advice: Rows[Blocker]) -> None:
    if advice:
        screen.heading("Advice, which does not bar service")
    for rule, group in groupby(advice, key=lambda finding: finding.rule):
        first, *others = group
        screen.say(f"{rule}: {first.message}" + (f" --json lists {len(others)} more." if others else ""))


def print_waivers(waivers: Rows[Waiver]) -> None:
    rows = []
    for one in waivers:
        state = f"{one.state}: {one.ended_because}" if one.ended_because else one.state
        rows.append((one.rule, one.item, state, one.until, one.person, one.reason))
    _table(["Rule", "Item", "State", "Until", "By", "Reason"], rows, ["State", "By", "Reason"], "No finding is waived.")


def print_tasks(tasks: Rows[Task]) -> None:
    rows = [(_marked(task) or task.item, task.title, task.status, task.task) for task in tasks]
    _table(["Hazard", "Title", "Status", "To do"], rows, ["Title", "To do"], "Nothing is waiting.")


def print_sracs(sracs: Rows[Srac]) -> None:
    rows = [
        (one.id, one.title, " > ".join(one.route), one.state, one.latest.reference if one.latest else "")
        for one in sracs
    ]
    _table(["Id", "Condition", "Route", "State", "Reference"], rows, ["Condition", "Route", "Reference"], "None found.")


def print_baselines(baselines: Rows[Baseline]) -> None:
    rows = [(one.name, one.entry, moment(one.time), one.who, one.why) for one in baselines]
    _table(
        ["Name", "Entry", "Date", "By", "Why"], rows, ["Why"], "No baseline yet. `haztrace baseline NAME` names one."
    )


def print_changelog(changes: Rows[LoggedChange]) -> None:
    rows = [
        (moment(one.date), one.hazard, one.assignee, one.field, one.new, one.old, one.who, one.why) for one in changes
    ]
    headings = ["Date", "Hazard", "Assignee", "Field", "New value", "Old value", "By", "Why"]
    _table(headings, rows, headings[2:], "There is no hazard in the log.")


def print_diff(diff: Diff) -> None:
    rows = [
        (one.item, one.kind, one.change, one.field, one.old, one.new or (None if one.field else one.title))
        for one in diff.differences
    ]
    if rows:
        screen.table(
            ["Item", "Kind", "Change", "Field or link", "Old", "New"], rows, wrap=["Field or link", "Old", "New"]
        )
        screen.say("")
    screen.say(f"{counted(len(rows), 'difference')} from {diff.start} to {diff.end}.")


def _rate(rate: float) -> str:
    digits, _, power = f"{rate:e}".partition("e")
    return f"{float(digits):g}e{int(power)}" if rate else "0"


def print_matrix(matrix: RiskMatrix) -> None:
    def named(code: str, name: str) -> str:
        return name if code == name else f"{code} {name}"

    screen.say(screen.text(f"Risk matrix {matrix.name}", "bold"), "")
    severities = [marked(named(code, name), code in matrix.safety_critical) for code, name in matrix.severities.items()]
    rows = (
        (named(code, name), _rate(matrix.rates_from[code]) if matrix.rates_from else "", *matrix.cells[code].values())
        for code, name in matrix.frequencies.items()
    )
    screen.table(["Frequency", f"From, per {matrix.unit}", *severities], rows)
    screen.say("", *(f"{risk} {CONDITIONS[condition]}." for risk, condition in matrix.before_service.items()))
    screen.say(f"{SAFETY_CRITICAL_MARK}: this severity makes a Safety Critical Item.")
    for scale, names in (("severity", matrix.severities), ("frequency", matrix.frequencies)):
        if matrix.definitions[scale]:
            screen.say("", *(f"{named(code, names[code])}: {text}" for code, text in matrix.definitions[scale].items()))
