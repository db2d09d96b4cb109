"""Hazards as they are, and as a change or a revised file would leave them."""

from collections.abc import Callable, Sequence

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.dashboards.parts.markup import (
    badge,
    facts,
    faint,
    id_link,
    id_links,
    spaced,
    verdict,
    whole,
)
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.risk import risk_class
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import figure, sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.changes.impact_results import HazardShift, HazardState, WhatIf


def draw(visit: Visit, trial: WhatIf) -> None:
    def cells(shift: HazardShift) -> Sequence[object]:
        return (
            spaced(id_link(shift.id), shift.title),
            _shift(shift, lambda state: verdict(state.verdict)),
            _shift(shift, lambda state: sentence(state.status or "")),
            _shift(shift, lambda state: risk_class(visit.matrix, state.residual_risk)),
            _shift(shift, _rate),
        )

    warn(trial.warnings)
    headings = ["Hazard", "Evidence", "Status", "Residual risk", "Fault tree, per hour"]
    table(headings, trial.hazards, cells, empty="No hazard would differ.", size=25)
    facts(
        ("Tests that go stale", id_links(trial.stale_tests)),
        ("Links that turn suspect", f"{len(trial.suspect_links):,}" if trial.suspect_links else ""),
    )


def _shift(shift: HazardShift, worded: Callable[[HazardState], object]) -> object:
    before = worded(shift.before) if shift.before else faint("New")
    after = worded(shift.after) if shift.after else faint("Retired")
    return before if before == after else whole(spaced(before or faint("none"), "\u2192", after or faint("none")))


def _rate(state: HazardState) -> object:
    if state.meets_target is None:
        return figure(state.rate)
    words, tone = ("within", "good") if state.meets_target else ("over", "bad")
    return badge(f"{figure(state.rate)}, {words} {figure(state.target)} ({limit_phrase(state.limit)})", tone)
