"""Answering the grid, which asks first for a review of its draft and then to save it."""

import json
import logging
from collections import Counter
from typing import Any

import streamlit as st

from haztrace.dashboards.identity import require_still_admitted
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.words import count
from haztrace.dashboards.visit import Visit
from haztrace.errors import ConflictError, HaztraceError, field_name
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase
from haztrace.graph_schema.text import excerpt
from haztrace.log.worksheets import Worksheets
from haztrace.platform.change_sets import Operation
from haztrace.reports.document import exact
from haztrace.workflow.worksheet.drafts import Refusal, read_draft
from haztrace.workflow.worksheet.layouts import Layout
from haztrace.workflow.worksheet.reviewing import Review

REPLY = "worksheet reply"
_REVIEWED = "worksheet review"
_MOST_LISTED = 1000
_ORDER = ("edit", "unlink", "add", "link")  # what alters the saved log is listed first

Json = dict[str, Any]


def answer(visit: Visit, layout: Layout, draft_name: str, sent: str) -> None:
    """Leave the reply in the session, for the next drawing of the page."""
    request = json.loads(sent)
    if visit.site.saved_drafts.get(draft_name) == request["name"]:
        return
    try:
        reply = _reply(visit, layout, request)
    except HaztraceError as error:
        reply = {"error": page_text(error.message) + " Your draft is kept."}
    except Exception:
        logging.getLogger(__name__).exception("A draft could not be saved")
        reply = {"error": "This failed because of a fault in haztrace. Your draft is kept."}
    if "saved" in reply:
        visit.site.saved_drafts[draft_name] = request["name"]
    st.session_state[REPLY] = reply | {"name": request["name"]}


def _reply(visit: Visit, layout: Layout, request: Json) -> Json:
    require_still_admitted("Reload the page.")
    worksheets = Worksheets(visit.log)
    draft = read_draft(request["draft"], layout)
    name, seen = st.session_state.pop(_REVIEWED, (None, None))
    notes = []
    if request["action"] == "save" and name == request["reviewed"] and seen.draft == draft:
        try:
            receipt = worksheets.save(seen, request["why"])
        except ConflictError as error:
            notes.append(page_text(error.message))
        else:
            return {
                "saved": f"Saved. The log is now at entry {receipt.entry:,}.",
                "warnings": list(map(page_text, receipt.warnings)),
            }
    review = worksheets.review(layout, draft)
    st.session_state[_REVIEWED] = (request["name"], review)
    return _shown(review, notes)


def _shown(review: Review, notes: list[str]) -> Json:
    operations = sorted(review.operations, key=lambda operation: _ORDER.index(operation.verb))
    titles = {item: node.title for item, node in review.touched.items()}
    for operation in operations:
        if "title" in operation.fields:
            titles[operation.item] = str(operation.fields["title"][1])
    changes = [change for operation in operations for change in _changes(operation, titles)]
    lapses = []
    for lapse in review.lapses:
        lapses.append(f"{lapse.hazard} {excerpt(lapse.title)}. " + " ".join(map(page_text, lapse.causes)))
    unlisted = len(changes) - _MOST_LISTED
    return {
        "refusals": [refusal._asdict() | {"message": _reason(refusal)} for refusal in review.refusals],
        "summary": _summary(operations),
        "changes": changes[:_MOST_LISTED],
        "unlisted": f"There are {unlisted:,} more, which the totals above include." if unlisted > 0 else "",
        "lapses": lapses,
        "warnings": notes + [page_text(warning) for warning in review.warnings],
    }


def _reason(refusal: Refusal) -> str:
    """In its own cell, a message need not begin with the name of the field."""
    return page_text(refusal.message).removeprefix(page_text(field_name(refusal.name) + ": "))


def _summary(operations: list[Operation]) -> str:
    added = Counter(operation.kind for operation in operations if operation.verb == "add")
    verbs = Counter[str](operation.verb for operation in operations)
    parts = [f"{count(number, kind_label(kind).lower())} added" for kind, number in added.items()]
    for verb, noun, done in (("edit", "item", "changed"), ("link", "link", "made"), ("unlink", "link", "removed")):
        if verbs[verb]:
            parts.append(f"{count(verbs[verb], noun)} {done}")
    return ", ".join(parts) + "."


def _changes(operation: Operation, titles: dict[str, str]) -> list[Json]:
    item = operation.item
    if operation.is_on_link:
        phrase = link_phrase(operation.type, True)
        text = (
            f"\u201c{excerpt(titles[item])}\u201d {phrase} {operation.to} \u201c{excerpt(titles[operation.to])}\u201d"
        )
        return [{"verb": operation.verb.capitalize(), "item": item, "text": text}]
    if operation.verb == "add":
        values = [titles[item]]
        for name, (_, new) in operation.fields.items():
            if name != "title":
                values.append(f"{field_label(name, operation.kind)}: {exact(new)}")
        return [{"verb": f"Add {kind_label(operation.kind).lower()}", "item": item, "text": " \u00b7 ".join(values)}]
    changes = []
    for name, (old, new) in operation.fields.items():
        label = field_label(name) + ":"
        changes.append({"verb": "Change", "item": item, "text": label, "old": exact(old), "now": exact(new)})
    return changes
