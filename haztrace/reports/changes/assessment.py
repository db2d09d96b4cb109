"""What the change board weighs and decides: before and after, significance, and the steps taken."""

from collections.abc import Iterator

from haztrace.analysis.changes.obstacles import obstacles
from haztrace.analysis.changes.statuses import TO_BE_MADE
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.graph_schema.phrases import moment
from haztrace.queries.changes.impact_results import HazardState
from haztrace.queries.changes.lookup import load_change
from haztrace.queries.changes.progress import ChangeDetails
from haztrace.queries.rows import Json
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table, shown
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Source
from haztrace.workflow.changes.significance import significance
from haztrace.workflow.changes.what_if import what_if

_ASPECTS = ("Evidence", "Status", "Residual risk", "Rate per hour")
_JUDGING = "A person judges significance by the six criteria of CSM-RA article 4. The log only supplies facts."
_ABBREVIATED: dict[bool | None, Cell] = {True: "allowed", False: Mark("not allowed", "warn"), None: "not yet known"}
_AGAINST = {True: "meets", False: "MISSES", None: "not shown to meet"}
_FIGURES = {
    "mtthe_before": "MTTHE before, hours",
    "mtthe_after": "MTTHE after, hours",
    "total_risk_before": "Total risk before",
    "total_risk_after": "Total risk after",
}


def before_and_after(source: Source, change: ChangeDetails) -> Iterator[Section]:
    if change.status not in TO_BE_MADE:
        return
    problems = obstacles(load_change(source.transaction, change.id))
    if problems:
        yield Section(
            "Before and after", [Paragraph(f"It cannot be tried. {plain(text)}", "warn") for text in problems]
        )
        return
    rows = [
        [source.named(shift.id), *map(_shift, _aspects(shift.before), _aspects(shift.after))]
        for shift in what_if(source.transaction, change.id).hazards
    ]
    note = Paragraph("The edits were tried on a copy of the log. An arrow shows the value before and after.", "quiet")
    yield Section("Before and after", [note, Table("Before and after", ["Hazard", *_ASPECTS], rows, "No hazard.")])


def _aspects(state: HazardState | None) -> list[str]:
    if state is None:
        return [""] * len(_ASPECTS)
    against = ""
    if state.target:
        against = f", {_AGAINST[state.meets_target]} {shown(state.target)} ({limit_phrase(state.limit)})"
    rate = "" if state.rate is None else shown(state.rate) + against
    return [state.verdict or "", state.status or "", state.residual_risk or "", rate]


def _shift(before: str, after: str) -> Cell:
    return before if before == after else Mark(f"{before or 'none'} \u2192 {after or 'none'}", "warn")


def significance_section(source: Source, change: ChangeDetails) -> Section:
    known, assessed = significance(source.transaction, change.id), change.assessment
    rows: list[list[Cell]] = [
        [marks.label(name), marks.bullets(facts), assessed.judgements[name] if assessed else marks.BLANK]
        for name, facts in known.facts.items()
    ]
    outcome = Paragraph("It has no valid assessment.", "warn")
    if assessed:
        outcome = Paragraph(f"It was assessed as {'' if assessed.significant else 'not '}significant.")
    judgements = Table("Judgements", ["Criterion", "What the log holds now", "Judgement"], rows)
    comparison = _comparison(assessed.comparison if assessed else known.comparison.to_json(), bool(assessed))
    return Section("Significance", [outcome, Paragraph(_JUDGING, "quiet"), judgements, comparison])


def _comparison(risk: Json, is_recorded: bool) -> Facts:
    pairs: list[tuple[str, Cell]] = [
        ("Compared with", risk["previous"] or "the log before the change"),
        ("Abbreviated risk assessment", _ABBREVIATED[risk["abbreviated_allowed"]]),
        ("Reasons", marks.bullets(risk["reasons"])),
        ("Hazards in the figures", ", ".join(risk["quantified"]) or "none"),
        *((label, risk[name]) for name, label in _FIGURES.items() if risk[name] is not None),
    ]
    return Facts(pairs, "Risk comparison, 49 CFR 236.909" + ", as assessed" * is_recorded)


def decision(change: ChangeDetails) -> Section:
    steps: list[list[Cell]] = [
        [
            moment(step.time),
            Mark(f"{step.step}, lapsed", "warn") if step.lapsed else step.step,
            step.who,
            step.why,
        ]
        for step in change.steps
    ]
    blocks: list[Block] = [
        Table("Steps taken", ["Date", "Step", "By", "Reason"], steps, "None yet."),
        Table("Needed before the next step", ["Outstanding"], [[text] for text in change.outstanding]),
    ]
    if change.status in TO_BE_MADE:
        blocks += [Facts([("Decision", marks.BLANK), ("Conditions", marks.BLANK)], "The board's decision")]
        blocks += [marks.signatures("Chair of the change board", "Safety authority")]
    return Section("Decision", blocks)
