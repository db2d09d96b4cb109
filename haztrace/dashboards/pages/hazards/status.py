"""The first screen: may it enter service, where is the risk, and what should I do?"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import streamlit as st
from markupsafe import Markup

from haztrace.analysis.rules import WORST_FIRST, Verdict
from haztrace.dashboards.pages import welcome
from haztrace.dashboards.pages.hazards import readiness
from haztrace.dashboards.parts.charts import progress_chart
from haztrace.dashboards.parts.markup import (
    VERDICT_TONES,
    critical,
    faint,
    heading,
    id_link,
    join,
    link,
    note,
    section,
    show,
    spaced,
    tiles,
    verdict,
)
from haztrace.dashboards.parts.risk import cell_of, matrix_key, risk_matrix
from haztrace.dashboards.parts.tables import grid, table
from haztrace.dashboards.parts.words import count, rule_label
from haztrace.dashboards.visit import Visit
from haztrace.queries.hazards.readiness import Readiness
from haztrace.queries.results import Item

_KINDS_OF_BLOCKER_SHOWN = 6


def draw(visit: Visit) -> None:
    if "Hazard" not in visit.counts:
        return welcome.draw(visit)
    heading("Risk status")
    hazards, coverage, answer = visit.overview()
    _headlines(visit, hazards, answer)
    _matrices(visit, hazards)
    left, right = st.columns(2, gap="large")
    with left:
        _blockers(answer)
    with right:
        _waiting(visit)
    left, right = st.columns(2, gap="large")
    with left:
        _coverage(coverage)
    with right:
        section("Open hazards over time")
        progress_chart(visit.ask(visit.log.progress))


def _headlines(visit: Visit, hazards: Sequence[Item], answer: Readiness) -> None:
    unresolved = [hazard for hazard in hazards if hazard.status != "closed"]
    verdicts = Counter(hazard.verdict for hazard in hazards)
    reviews = sum(bool(hazard.needs_review) for hazard in hazards)
    critical_ones = sum(hazard.safety_critical for hazard in unresolved)
    blockers = count(len(answer.blockers), "blocker")
    if answer.not_required:
        blockers += f"; {count(len(answer.not_required), 'requirement')} not checked"
    tiles(
        ("Ready for service?", link(readiness.answer(answer), "readiness"), blockers),
        (
            "Unresolved hazards",
            link(f"{len(unresolved):,}", "hazards", status="unresolved"),
            f"of {len(hazards):,}; {critical_ones:,} safety-critical",
        ),
        (
            "Evidence verified",
            link(f"{verdicts['verified']:,}", "hazards", verdict="verified"),
            f"of {count(len(hazards), 'hazard')}",
        ),
        ("Evidence failed", link(f"{verdicts['failed']:,}", "hazards", verdict="failed"), "depend on a failed test"),
        ("Need review", link(f"{reviews:,}", "hazards", status="review"), "their approval has lapsed"),
    )


def _matrices(visit: Visit, hazards: Sequence[Item]) -> None:
    matrix = visit.matrix
    for column, stage in zip(st.columns(2, gap="large"), ("initial", "residual"), strict=True):
        unassessed = sum(matrix.risk(*cell_of(hazard, stage)) is None for hazard in hazards)
        missing = link(f"{unassessed:,} not assessed", "hazards", **{stage: "none"}) if unassessed else ""
        with column, st.container(gap="xsmall"):
            section(
                f"{stage.capitalize()} risk",
                spaced("Before mitigation." if stage == "initial" else "After mitigation.", missing),
            )
            show(risk_matrix(matrix, hazards, stage))
    show(spaced(matrix_key(matrix), faint("Click a number to list its hazards.")))


def _blockers(answer: Readiness) -> None:
    section("What blocks service")
    rules = Counter(blocker.rule for blocker in answer.blockers).most_common()
    if not rules:
        return note("Nothing.")
    rows = [(link(rule_label(rule), "readiness", rule=rule), f"{number:,}") for rule, number in rules]
    if (others := len(rows) - _KINDS_OF_BLOCKER_SHOWN) > 1:
        rest = sum(number for _, number in rules[_KINDS_OF_BLOCKER_SHOWN:])
        rows[_KINDS_OF_BLOCKER_SHOWN:] = [(link(f"{others} other kinds of blocker", "readiness"), f"{rest:,}")]
    show(grid(["Blocker", "Number #"], rows))


def _waiting(visit: Visit) -> None:
    section("Waiting for me")
    table(
        ["Item", "Next step"],
        visit.ask(visit.log.waiting_for, visit.name),
        lambda task: (spaced(id_link(task.hazard or task.item), critical(task.safety_critical), task.title), task.task),
        empty=f"Nothing is waiting for {visit.name}.",
        size=5,
    )
    if team := list(_team_work(visit)):
        show(grid(["Waiting for the team", "Number #"], team))


def _team_work(visit: Visit) -> Iterator[tuple[Markup, str]]:
    cases = [case for case in visit.ask(visit.log.cases) if case.is_open]
    changes = Counter(change.status for change in visit.ask(visit.log.changes))
    for words, number in (
        (link("Overdue reports of exceedances", "monitoring", tab="Cases"), sum(case.overdue for case in cases)),
        (link("Open cases of exceedances", "monitoring", tab="Cases"), len(cases)),
        (link("Changes to assess", "changes", status="proposed"), changes["proposed"]),
        (link("Changes to approve", "changes", status="assessed"), changes["assessed"]),
        (link("Suspect links to review", "suspects"), len(visit.ask(visit.browser.suspect_links))),
    ):
        if number:
            yield words, f"{number:,}"


def _coverage(coverage: Mapping[str, Counter[Verdict | None]]) -> None:
    section("Evidence coverage")
    rows = []
    for kind, verdicts in coverage.items():
        parts = (
            Markup('<span class="hz-{}" style="flex: {}"></span>').format(VERDICT_TONES[name], verdicts[name])
            for name in WORST_FIRST
            if verdicts[name]
        )
        bar = Markup('<div class="hz-bar">{}</div>').format(join(parts, ""))
        name = link("Hazards", "hazards") if kind == "Hazard" else link(f"{kind}s", "items", kind=kind)
        rows.append([name, bar, *(f"{verdicts[name]:,}" for name in WORST_FIRST)])
    show(grid(["", "", *(verdict(name) + " #" for name in WORST_FIRST)], rows))
