"""Answering the workbench's script, which sends decisions to write and asks for more to show."""

import logging
from functools import partial

import streamlit as st

from haztrace.dashboards.identity import require_still_admitted
from haztrace.dashboards.parts.messages import page_text
from haztrace.errors import ConflictError, HaztraceError, InputError
from haztrace.log.linking import Linking
from haztrace.queries.linking.workbench import Task, Workbench
from haztrace.queries.rows import Json
from haztrace.workflow.linking import Decision

REPLY = "linking reply"


def answer(linking: Linking, request: Json) -> None:
    """Leave the reply in the session, for the next drawing of the page. Decisions with no outcome are sent again."""
    if st.session_state.get(REPLY, {}).get("name") == request["name"]:
        return
    reply: Json = {"name": request["name"], "outcomes": []}
    try:
        if request["decisions"]:
            require_still_admitted("Reload the page.")
        for decision in request["decisions"]:
            reply["outcomes"].append(_outcome(linking, Decision(**decision)))
        reply |= linking.read(Task(**request["task"]), partial(_wanted, request))
    except HaztraceError as error:
        reply["error"] = page_text(error.message)
    except Exception:
        logging.getLogger(__name__).exception("The page for linking could not be answered")
        reply["error"] = "This failed because of a fault in haztrace."
    st.session_state[REPLY] = reply


def _outcome(linking: Linking, decision: Decision) -> Json:
    try:
        receipt = linking.decide(decision)
    except (InputError, ConflictError) as error:
        return {"refusal": page_text(error.message), "warnings": []}
    return {"warnings": [page_text(warning) for warning in receipt.warnings]}


def _wanted(request: Json, bench: Workbench) -> Json:
    wanted: Json = {}
    if request["cards"]:
        wanted["cards"] = bench.cards(request["cards"])
    if request["queue"]:
        wanted["queue"] = bench.queue()
    if request["outline"]:
        wanted["outline"] = bench.outline()
    if request["search"]:
        wanted["found"] = bench.search(**request["search"])
    return wanted
