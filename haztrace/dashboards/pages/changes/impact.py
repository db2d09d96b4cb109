"""What a change, or a change to any items, would touch."""

from collections.abc import Sequence
from itertools import pairwise

import streamlit as st

from haztrace.dashboards.pages.changes import proposals
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.graphs import Box, draw_graph, side
from haztrace.dashboards.parts.markup import (
    badge,
    bullets,
    critical,
    facts,
    faint,
    heading,
    id_link,
    id_links,
    note,
    notice,
    outcome,
    section,
    spaced,
    tiles,
    whole,
)
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.parts.risk import risk_class
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.visit import Visit
from haztrace.queries.changes.impact_results import AffectedHazard, Impact, Retest

_MOST_CLAIMS = 12


def draw(visit: Visit) -> None:
    heading(
        "Impact", "Which hazards would a change to these items touch, and what must be done again? Nothing is written."
    )
    with buttons():
        ids = controls.choose_items("Items that would change", "ids", options_of(visit))
        if ids and visit.may_edit:
            action("Propose as a change", lambda: proposals.new_change(visit, tuple(ids)), icon="add")
    if ids:
        controls.tabs(
            {
                "Impact": lambda: draw_impact(visit, *ids),
                "Tests to run again": lambda: retests(visit.ask(visit.log.impact, *ids)),
            }
        )


def draw_impact(visit: Visit, *ids: str) -> None:
    impact = visit.ask(visit.log.impact, *ids)
    warn(impact.warnings)
    hazards = impact.ranked_hazards
    tiles(
        (
            "Hazards touched",
            f"{len(hazards):,}",
            f"{sum(hazard.safety_critical for hazard in hazards):,} safety-critical",
        ),
        ("In other subsystems", f"{sum(hazard.other_subsystem for hazard in hazards):,}", "of those hazards"),
        ("Tests to run again", f"{len(impact.retests):,}", f"{len(impact.stale_tests):,} would go stale"),
        ("Approvals that lapse", f"{len(impact.lapsing_approvals):,}", "of hazards"),
        (
            "Requirements touched",
            f"{len(impact.requirements):,}",
            f"{len(impact.uncovered_requirements):,} without a test",
        ),
    )
    if hazards:
        _graph(impact)
    _hazards(visit, "Hazards touched", "Safety Critical Items first, then by risk.", hazards)
    if impact.indirect_hazards:
        _hazards(
            visit,
            "Hazards touched indirectly",
            "They are in a changed system or unit, share a test that becomes stale, or have only an indirect link.",
            impact.indirect_hazards,
        )
    _also_touched(impact)


def _graph(impact: Impact) -> None:
    """Only the paths to hazards and accidents, which is what the change board asks about."""
    items = {item.id: item for item in impact.items}
    critical_ones = {hazard.id for hazard in impact.ranked_hazards if hazard.safety_critical}
    marks = dict.fromkeys(impact.hazards, ("touched", "warn")) | dict.fromkeys(impact.changed, ("changes", "old"))
    steps = [step for end in (*impact.hazards, *impact.accidents) for step in pairwise(("", *impact.paths[end]))]

    def box(item: str) -> Box:
        state, tone = marks.get(item, ("", "plain"))
        return Box(item, items[item].kind, items[item].title, state, tone, critical=item in critical_ones)

    with st.container(gap="xsmall"):
        note(
            "The graph shows one path to each hazard and accident. "
            "The lists show the other changed items and the tests."
        )
        draw_graph("", lambda ids: map(box, ids), impact.links, {}, side(steps), doubt="is suspect, or will be")


def _hazards(visit: Visit, title: str, about: str, hazards: Sequence[AffectedHazard]) -> None:
    def cells(hazard: AffectedHazard) -> Sequence[object]:
        where = spaced(id_links(hazard.systems), badge("Other subsystem") if hazard.other_subsystem else "")
        name = spaced(id_link(hazard.id), critical(hazard.safety_critical), hazard.title)
        return name, risk_class(visit.matrix, hazard.residual_risk), where, id_links(hazard.path, " \u2192 ", most=20)

    section(title, about if hazards else "")
    table(
        ["Hazard", "Residual risk", "Arises in", "Reached through"],
        hazards,
        cells,
        empty="The log links no hazard to these items.",
        size=20,
        key=title,
    )


def _also_touched(impact: Impact) -> None:
    lapsing = [spaced(id_link(one.hazard), faint(", ".join(one.approvers))) for one in impact.lapsing_approvals]
    people = [spaced(f"{one.name}:", id_links(one.items, most=6)) for one in impact.people]
    overlaps = [spaced(id_link(one.id), one.title, faint(one.status)) for one in impact.overlapping_changes]
    places = [spaced(f"{place}:", id_links(units, most=6)) for place, units in impact.locations.items()]
    claims = [spaced(claim.text, id_link(claim.item) if claim.item else "") for claim in impact.claims[:_MOST_CLAIMS]]
    if impact.claims[_MOST_CLAIMS:]:
        claims.append(faint(f"and {len(impact.claims) - _MOST_CLAIMS:,} more, which the report lists"))
    section("Also concerned")
    facts(
        ("Changed", id_links(impact.changed)),
        ("Accidents", id_links(impact.accidents)),
        ("Approvals that lapse", lapsing and bullets(lapsing)),
        ("Claims that are unsettled", claims and bullets(claims)),
        ("Assessors' opinions that lapse", id_links(impact.lapsing_opinions)),
        ("Requirements", id_links(impact.requirements)),
        ("Requirements with no test", id_links(impact.uncovered_requirements)),
        ("Documents", id_links(impact.documents)),
        ("Assumptions", id_links(impact.assumptions)),
        ("Application conditions", id_links(impact.sracs)),
        ("Fault-tree events", id_links(impact.fault_events)),
        ("Locations", places and bullets(places)),
        ("People to tell", people and bullets(people)),
        ("Open changes that overlap", overlaps and bullets(overlaps)),
    )


def retests(impact: Impact) -> None:
    def cells(test: Retest) -> Sequence[object]:
        run = whole(spaced(outcome(test.last_outcome), faint((test.last_run or "Never run")[:10])))
        return (
            spaced(id_link(test.id), test.title),
            id_links(test.verifies),
            run,
            badge("Goes stale", "old") if test.goes_stale else "",
        )

    table(["Test", "Verifies", "Latest run", ""], impact.retests, cells, empty="No test needs to be run again.")
    if impact.uncovered_requirements:
        notice(spaced("No test covers", id_links(impact.uncovered_requirements)), "warn")
