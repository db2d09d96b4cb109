"""The list of changes, and the forms that enter and amend one."""

from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from haztrace.analysis.changes.statuses import OPEN, REJECTED, VERIFIED
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import Form, Input, Options, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import address, badge, heading, id_link, id_links, whole
from haztrace.dashboards.parts.picking import new_id, some_items
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence, worded
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.graph_schema.areas.changes import CHANGE_TYPES
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.phrases import field_label
from haztrace.queries.changes.progress import ChangeDetails, ChangeSummary


def draw(visit: Visit) -> None:
    with buttons():
        heading("Changes", "Engineering change notices, specification changes, problem reports and suppliers' notices.")
        if visit.may_edit:
            action("New change", lambda: new_change(visit), icon="add", primary=True)
    changes = visit.ask(visit.log.changes)
    with st.container(horizontal=True, width=620):
        text = controls.text_box("Search", "q", "An id, a title or a target").casefold()
        status = controls.filter_by("Status", "status", worded((*OPEN, VERIFIED, REJECTED)))
    shown = [
        change
        for change in sorted(changes, key=lambda change: change.status not in OPEN)
        if status in ("", change.status) and text in " ".join([change.id, change.title, *change.targets]).casefold()
    ]
    empty = "No change matches." if changes else "There is no change yet. Enter one to see which hazards it touches."
    table(["Id", "Title", "Type", "Status", "Targets", "Implemented"], shown, _cells, empty=empty)


def status_badge(status: str) -> Markup:
    return badge(sentence(status), {VERIFIED: "good", REJECTED: "bad"}.get(status, "plain"))


def _cells(change: ChangeSummary) -> Sequence[object]:
    kind, targets = sentence(change.change_type or ""), id_links(change.targets, most=4)
    return id_link(change.id), change.title, kind, status_badge(change.status), targets, whole(change.implemented_on)


def new_change(visit: Visit, targets: tuple[str, ...] = ()) -> Form:
    def submit(values: Values) -> object:
        return visit.log.propose_change(
            values["id"],
            values["title"],
            targets=values["targets"],
            edits=_edits(values),
            change_type=values["type"],
            description=values["description"],
        )

    inputs = [
        new_id(visit, "id", "Id", "Change", half=True),
        Input("type", "Type", "choice", CHANGE_TYPES[0], worded(CHANGE_TYPES), True, half=True),
        Input("title", "Title", required=True),
        Input("description", "Description", "text"),
        *_edit_inputs(visit, targets),
    ]
    return Form(
        "New change",
        inputs,
        submit,
        "The change is proposed.",
        "Propose",
        leads_to=lambda values: address("item", id=values["id"]),
    )


def amendment(visit: Visit, change: ChangeDetails) -> Form:
    def submit(values: Values) -> object:
        return visit.log.amend_change(
            change.id, targets=values["targets"], edits=_edits(values), drop=values["drop"], why=values["why"]
        )

    held = {name: name for name in (*change.targets, *change.files)}
    drop = Input("drop", "Targets or files to remove, with their edits", "choices", options=held)
    inputs = [*_edit_inputs(visit, ()), drop, reason()]
    return Form(
        f"Amend {change.id}",
        inputs,
        submit,
        "The change is amended.",
        intro="An amendment cancels any assessment or approval of this change.",
    )


def _edit_inputs(visit: Visit, targets: tuple[str, ...]) -> list[Input]:
    def fields(values: Values) -> Options:
        items = visit.items(values["targets"]).values()
        names = (
            name
            for item in items
            for name in (*item.fields, *KINDS[item.kind].fields)
            if not KINDS[item.kind].is_computed(name)
        )
        return {name: field_label(name) for name in names}

    return [
        some_items(visit, "targets", "Items that change", default=targets),
        Input("field", "Field to change in each item", "open choice", options=fields, hint="Optional", half=True),
        Input("value", "Its new value", half=True),
    ]


def _edits(values: Values) -> dict[str, dict[str, str]]:
    if bool(values["field"]) != bool(values["value"]) or (values["field"] and not values["targets"]):
        raise InputError("An edit needs the items, the field and its new value. Give all three, or only the items.")
    return {item: {values["field"]: values["value"]} for item in values["targets"] if values["field"]}
