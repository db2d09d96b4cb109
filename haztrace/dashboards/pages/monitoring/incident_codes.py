"""Matching the codes of an incident log to hazards."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from haztrace.analysis.monitoring.incident_codes import NOT_RELEVANT
from haztrace.dashboards.parts.forms import Form, Input, action, reason
from haztrace.dashboards.parts.markup import badge, faint, id_link, section, show, spaced, strong
from haztrace.dashboards.parts.picking import one_item
from haztrace.dashboards.parts.tables import paged
from haztrace.dashboards.parts.words import count, sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.monitoring.results import IncidentCode


def draw(visit: Visit, codes: Sequence[IncidentCode]) -> None:
    """A line for each code, with the buttons that match it."""
    if codes:
        section(
            "Incident codes",
            "The log remembers each choice. A code that is imported unmatched opens one case, and blocks service.",
        )
        paged("codes", codes, partial(_lines, visit), size=12)


def _lines(visit: Visit, codes: Sequence[IncidentCode]) -> None:
    with st.container(gap="xsmall"):
        for one in codes:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                with st.container(width=520):
                    show(spaced(strong(one.code), faint(count(one.count, "occurrence")), _state(visit, one)))
                if visit.may_edit:
                    action("Match", partial(_match, visit, one.code), key=f"match {one.code}")
                    action("New hazard", partial(_new_hazard, visit, one.code), key=f"new hazard {one.code}")
                    action("Not safety-relevant", partial(_dismiss, visit, one.code), key=f"dismiss {one.code}")


def _state(visit: Visit, one: IncidentCode) -> object:
    if one.match is None:
        return badge("Unmatched", "bad")
    if one.match == NOT_RELEVANT:
        return badge(sentence(NOT_RELEVANT))
    return spaced(id_link(one.match), visit.titles("Hazard").get(one.match, ""))


def _match(visit: Visit, code: str) -> Form:
    inputs = [one_item(visit, "hazard", "Hazard or cause", "Hazard", "Cause", "FaultEvent", required=True), reason()]
    return Form(f"Match {code}", inputs, lambda values: visit.log.match_code(code, **values), "It is matched.", "Match")


def _new_hazard(visit: Visit, code: str) -> Form:
    inputs = [
        Input("new_title", "Title", required=True),
        Input("hazard", "Id", hint="Leave empty for an automatic id"),
        reason(),
    ]
    return Form(
        f"New hazard for {code}",
        inputs,
        lambda values: visit.log.match_code(code, **values),
        "The hazard is opened.",
        "Open it",
    )


def _dismiss(visit: Visit, code: str) -> Form:
    return Form(
        f"{code} is not safety-relevant",
        [reason("Why it is not", required=True)],
        lambda values: visit.log.dismiss_code(code, **values),
        "The choice is recorded.",
        "Record",
        "Its occurrences in the log are retired, and its rows are left out of imports.",
    )
