"""Read-only Cypher, for questions that no page answers."""

import json
from collections.abc import Sequence

import streamlit as st

from haztrace.dashboards.parts.markup import facts, heading, id_link, show
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.tables import grid, paged
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.text import MAX_NAME_LENGTH, excerpt
from haztrace.queries.rows import Json
from haztrace.reports.document import exact

_EXAMPLE = """MATCH (t:Test)-[:VERIFIES]->(r:Requirement)
RETURN r.id AS requirement, r.title AS title, count(t) AS tests
ORDER BY tests DESC, requirement"""
_ASKED = "cypher asked"


def draw(visit: Visit) -> None:
    heading("Cypher", "Ask the graph directly. Queries only read, and stop after ten seconds.")
    with st.form("cypher", border=False):
        query = st.text_area("Query", _EXAMPLE, height=130, key="query")
        if st.form_submit_button("Run", type="primary", icon=":material/play_arrow:"):
            st.session_state[_ASKED] = query
    with st.expander("Labels, properties and link types"):
        facts(*((kind.name, ", ".join(["id", *kind.fields])) for kind in KINDS.values()))
        facts(*((link_type.name, link_type.describe()) for link_type in LINK_TYPES.values()))
    if asked := st.session_state.get(_ASKED):
        result = visit.ask(visit.log.cypher, asked)
        warn(result.warnings)
        paged("cypher", result.rows, lambda rows: _rows(visit, result.columns, rows), empty="No rows.")


def _rows(visit: Visit, columns: Sequence[str], rows: Sequence[Json]) -> None:
    texts = (value for row in rows for value in row.values() if isinstance(value, str))
    items = visit.items(text for text in texts if len(text) <= MAX_NAME_LENGTH)

    def cell(value: object) -> object:
        if isinstance(value, list | dict):
            return excerpt(json.dumps(value, ensure_ascii=False), 1000)
        if isinstance(value, str) and value in items:
            return id_link(value)
        return exact(value) if isinstance(value, float) else value

    show(grid(columns, ([cell(row[column]) for column in columns] for row in rows)))
