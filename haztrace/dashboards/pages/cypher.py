"""The ready-made questions, and read-only Cypher for those that no page answers."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import streamlit as st

from haztrace.dashboards.pages.cypher_graph import draw_links, steps_in
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.markup import VERDICT_TONES, facts, heading, id_link, show, verdict, whole
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.tables import grid, paged
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.text import MAX_NAME_LENGTH, excerpt
from haztrace.platform import clock
from haztrace.queries.adhoc import shown_value
from haztrace.queries.named_questions import Question
from haztrace.queries.results import QueryResult
from haztrace.queries.rows import Json
from haztrace.reports.document import exact
from haztrace.reports.exchange.query_rows import rows_workbook

_EXAMPLE = """MATCH (t:Test)-[:VERIFIES]->(r:Requirement)
RETURN r.id AS requirement, r.title AS title, count(t) AS tests
ORDER BY tests DESC, requirement"""
_ASKED = "cypher asked"
_SHORT_TEXT = len("2025-01-31")  # up to this length, a text is kept on one line


class _Request(NamedTuple):
    name: str  # of the question that the query started from, if any
    cypher: str
    parameters: tuple[tuple[str, str], ...]
    asked_at: datetime  # so that each run is answered afresh, because a pass may just have expired


def draw(visit: Visit) -> None:
    heading("Cypher", "Ask a ready-made question, or write your own. Queries only read, and stop after ten seconds.")
    _ask(visit)
    with st.expander("Labels, properties and link types"):
        facts(*((kind.name, ", ".join(["id", *kind.fields])) for kind in KINDS.values()))
        facts(*((link_type.name, link_type.describe()) for link_type in LINK_TYPES.values()))
    if request := st.session_state.get(_ASKED):
        _show_answer(visit, request)


def _ask(visit: Visit) -> None:
    questions = {question.summary: question for question in visit.log.questions()}
    chosen = st.selectbox(
        "Start from a question",
        list(questions),
        index=None,
        placeholder="Choose a question",
        key="question",
        on_change=lambda: st.session_state.pop(_ASKED, None),
    )
    question = questions.get(chosen or "")
    with st.form("cypher", border=False):
        if question:
            request = _question_form(question)
        else:
            request = _Request("", st.text_area("Query", _EXAMPLE, height=130, key="query"), (), clock.now())
        if st.form_submit_button("Run", type="primary", icon=":material/play_arrow:"):
            st.session_state[_ASKED] = request


def _question_form(question: Question) -> _Request:
    parameters = []
    for name, default in question.parameters.items():
        label = name.replace("_", " ").capitalize()
        if default is None:
            typed = st.text_input(label, placeholder="Its id", key=f"parameter {name}", width=320)
        else:
            typed = st.text_input(label, str(default), key=f"parameter {name}", width=320)
        parameters.append((name, typed))
    with st.expander("Read or edit its Cypher"):
        cypher = st.text_area("Query", question.cypher, height="content", key=f"query {question.name}")
    return _Request(question.name, cypher, tuple(parameters), clock.now())


def _show_answer(visit: Visit, request: _Request) -> None:
    def answer(request: _Request) -> QueryResult:
        parameters = visit.browser.question_parameters(request.name, dict(request.parameters)) if request.name else {}
        return visit.log.cypher(request.cypher, parameters)

    result = visit.ask(answer, request)
    warn(result.warnings)
    if result.rows:
        download("Write the rows to a workbook", "rows.xlsx", lambda path: path.write_bytes(rows_workbook(result)))
    if links := visit.ask(visit.browser.links_along, steps_in(result.rows)):
        draw_links(visit, links)
    paged("cypher", result.rows, lambda rows: _rows(visit, result.columns, rows), empty="No rows.")


def _rows(visit: Visit, columns: Sequence[str], rows: Sequence[Json]) -> None:
    texts = (value for row in rows for value in row.values() if isinstance(value, str))
    items = visit.items(text for text in texts if len(text) <= MAX_NAME_LENGTH)

    def cell(column: str, value: object) -> object:
        if column == "verdict" and isinstance(value, str) and value in VERDICT_TONES:
            return verdict(value)
        if isinstance(value, list | dict):
            return excerpt(shown_value(value), 1000)
        if isinstance(value, str) and value in items:
            return id_link(value)
        if isinstance(value, str) and len(value) <= _SHORT_TEXT:
            return whole(value)
        return exact(value) if isinstance(value, float) else value

    show(grid(columns, ([cell(column, row[column]) for column in columns] for row in rows)))
