"""Recording occurrences, and classifying those that match no hazard."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from haztrace.analysis.monitoring.settings import factors_in
from haztrace.dashboards.pages.monitoring import incident_codes
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import bullets, facts, faint, id_link, lines, note, show, spaced
from haztrace.dashboards.parts.picking import new_id, one_item
from haztrace.dashboards.parts.tables import paged
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.areas.monitoring import HOURS, UNITS
from haztrace.queries.monitoring.results import Unclassified
from haztrace.reports.document import exact

_DESCRIBED_BY = (
    Input("date", "Date", "date", required=True, half=True),
    Input("discovered", "Discovered, if later", "date", half=True),
    Input("description", "What happened", "text", required=True),
    Input("location", "Location", half=True),
    Input("fleet", "Fleet", half=True),
    Input("equipment", "Equipment", half=True),
    Input("version", "Software version", half=True),
)


def record_buttons(visit: Visit) -> None:
    if visit.may_edit:
        action("Convert a unit", lambda: _factor(visit))
        action("Record an occurrence", lambda: _record(visit), icon="add", primary=True)


def _record(visit: Visit) -> Form:
    def submit(values: Values) -> object:
        fields = {entry.name: values[entry.name] or None for entry in _DESCRIBED_BY}
        return visit.log.record_occurrence(fields, hazard=values["hazard"] or None, id=values["id"] or None)

    hazard = one_item(visit, "hazard", "Hazard, cause or event that occurred", "Hazard", "Cause", "FaultEvent")
    inputs = [*_DESCRIBED_BY[:3], hazard, *_DESCRIBED_BY[3:], Input("id", "Id", hint="Leave empty for an automatic id")]
    intro = "If no hazard in the log matches, leave the hazard empty. The occurrence then counts as an exceedance."
    return Form("Record an occurrence", inputs, submit, "The occurrence is recorded.", "Record", intro)


def _factor(visit: Visit) -> Form:
    inputs = [
        Input(
            "unit", "Unit of exposure", "choice", options={unit: unit for unit in UNITS if unit != HOURS}, required=True
        ),
        Input("hours", "Hours for one such unit", hint="Empty removes the factor"),
        one_item(visit, "system", "Only for this system", "System"),
        reason("Where the figure comes from"),
    ]
    in_force = (
        f"{unit}: {exact(hours)} hours{system and f', for {system}'}"
        for (unit, system), hours in factors_in(visit.ask(visit.browser.settings)).items()
    )
    return Form(
        "Convert a unit",
        inputs,
        lambda values: visit.log.set_factor(
            values["unit"], values["hours"] or None, system=values["system"] or None, why=values["why"]
        ),
        "The factor is recorded.",
        intro=lines(
            "Exposure in another unit, such as train-km, "
            "is counted only if you give a factor that converts it to hours.",
            bullets(in_force),
        ),
    )


def to_classify(visit: Visit) -> None:
    incident_codes.draw(visit, visit.ask(visit.log.incident_codes))
    waiting = visit.ask(visit.log.unclassified)
    if waiting:
        note("An occurrence that matches no hazard is an exceedance. Say which hazard it was, or open a new one.")
    paged("unclassified", waiting, partial(_cards, visit), empty="Every occurrence is matched to a hazard.", size=10)


def _cards(visit: Visit, waiting: Sequence[Unclassified]) -> None:
    for one in waiting:
        with st.container(border=True, gap="xsmall"):
            show(spaced(id_link(one.id), faint(one.date), one.description or one.title))
            likely = (spaced(id_link(hint.hazard), hint.title, faint(f"({hint.why})")) for hint in one.suggestions)
            case = one.case and spaced(id_link(one.case), f"report due {one.report_due}")
            facts(
                ("Location", one.location),
                ("Equipment", one.equipment),
                ("Case", case),
                ("Likely hazards", lines(*likely)),
            )
            if visit.may_edit:
                with buttons():
                    action("Classify", partial(_classify, visit, one), key=f"classify {one.id}")
                    action("Open a new hazard", partial(_new_hazard, visit, one), key=f"open {one.id}")


def _classify(visit: Visit, one: Unclassified) -> Form:
    inputs = [one_item(visit, "hazard", "Hazard or cause that occurred", "Hazard", "Cause", required=True), reason()]
    return Form(
        f"Classify {one.id}",
        inputs,
        lambda values: visit.log.classify(one.id, **values),
        "It is classified.",
        "Classify",
        one.description,
    )


def _new_hazard(visit: Visit, one: Unclassified) -> Form:
    inputs = [
        new_id(visit, "hazard", "Id of the new hazard", "Hazard"),
        Input("new_title", "Title", required=True),
        reason(),
    ]
    return Form(
        f"New hazard from {one.id}",
        inputs,
        lambda values: visit.log.classify(one.id, **values),
        "The hazard is opened.",
        "Open it",
        one.description,
    )
