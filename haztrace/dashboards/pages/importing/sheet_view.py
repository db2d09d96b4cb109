"""The uploaded sheet itself, coloured by how it is read, to correct by pointing."""

import json
from collections.abc import Sequence
from functools import partial

import streamlit as st

from haztrace.dashboards import asset
from haztrace.dashboards.pages.importing.corrections import Corrections, Entry, Place
from haztrace.dashboards.pages.importing.sheet_data import role_label, sheet_data
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import buttons, literal
from haztrace.dashboards.parts.markup import note, notice, section
from haztrace.dashboards.parts.risk import ranks
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.pipeline.mapping import meanings, table_names
from haztrace.ingest.sheet_mapping import KEEP, SCALES, SKIP

_SHEET = "import sheet"


def draw(visit: Visit, corrections: Corrections, problems: Sequence[str]) -> None:
    """One table of the upload at a time. `problems` are the reasons for which the import would be refused."""
    tables = _tables(corrections)
    if not tables:
        return
    section("How it is read")
    with buttons():
        name = st.selectbox("Sheet", tables, _first_to_show(corrections, tables, problems), key="sheet", width=380)
        place, at = tables[name]
        sheet = corrections.sheets[place]
        entry = corrections.entries(place)[at]
        _sort_of_table(corrections, place, at, entry)
        is_guess = any(table.is_guess for table in sheet.tables) and not corrections.is_corrected(place)
        if is_guess:
            st.button("Read it this way", type="primary", on_click=corrections.confirm, args=(place,))
        if corrections.is_corrected(place):
            st.button("Undo my corrections", on_click=corrections.forget, args=(place,))
            download("Save this mapping", "mapping.toml", corrections.save)
    if is_guess:
        notice(
            "This sheet was not recognised, so the colours are a guess. Correct it, or press Read it this way.", "warn"
        )
    view = st.components.v2.component(
        "import_sheet", js=asset("import_sheet.js"), css=asset("import_sheet.css"), isolate_styles=False
    )
    data = json.dumps(sheet_data(sheet, at, entry, problems) | {"name": name})
    view(key=_SHEET, data={"sheet": data}, on_pointed_change=partial(_pointed, corrections, place, at))
    _fields(corrections, place, at, entry)
    _ranks(visit, corrections, place, at, entry)
    if corrections.is_corrected(place):
        note("Upload the saved mapping with the next revision of these files, and they are read the same way.")


def _tables(corrections: Corrections) -> dict[str, tuple[Place, int]]:
    tables = {}
    for place in corrections.sheets:
        name = ", ".join(filter(None, place))
        for at in range(len(corrections.entries(place))):
            tables[f"{name}, table {at + 1}" if at else name] = (place, at)
    return tables


def _first_to_show(corrections: Corrections, tables: dict[str, tuple[Place, int]], problems: Sequence[str]) -> int:
    """A sheet that is refused comes before one that is read, and that before a cover."""
    sheets = [corrections.sheets[place] for place, _ in tables.values()]
    urgency = [(bool(sheet.tables), bool(problems and sheet.problems)) for sheet in sheets]
    return urgency.index(max(urgency))


def _sort_of_table(corrections: Corrections, place: Place, at: int, entry: Entry) -> None:
    key = f"{corrections.version} {place} {at} table"
    names = table_names()
    st.selectbox(
        "Read it as",
        names,
        names.index(entry["table"]),
        lambda name: "Do not import" if name == SKIP else sentence(name),
        key,
        on_change=lambda: corrections.set_table(place, at, st.session_state[key]),
        width=230,
    )


def _pointed(corrections: Corrections, place: Place, at: int) -> None:
    request = json.loads(st.session_state[_SHEET].get("pointed") or "{}")
    action = request.get("action")
    if action == "role":
        corrections.set_role(place, at, str(request["column"]), str(request["role"]))
    elif action in ("header", "first"):
        corrections.set_first_row(place, at, int(request["row"]), is_header=action == "header")
    elif action == "last":
        corrections.set_last_row(place, at, int(request["row"]))
    elif action in ("keep", "skip"):
        corrections.set_row_wanted(place, at, int(request["row"]), is_wanted=action == "keep")


def _fields(corrections: Corrections, place: Place, at: int, entry: Entry) -> None:
    """Where the headings stand down the side, no column of the sheet can carry the choice of a role."""

    def choose(name: str, key: str) -> None:
        corrections.set_role(place, at, name, st.session_state[key])

    tables = corrections.sheets[place].tables
    if entry["table"] == SKIP or at >= len(tables) or any(column.letter for column in tables[at].columns):
        return
    note("The headings of this sheet stand down the side. Choose what each one holds.")
    with st.container(horizontal=True, gap="xsmall"):
        for name in tables[at].mapping["columns"]:
            role = entry.get("columns", {}).get(name, KEEP)
            roles = list(dict.fromkeys([*meanings(entry["table"]), role]))
            key = f"{corrections.version} {place} {at} field {name}"
            label = literal(excerpt(name, 30))
            st.selectbox(
                label, roles, roles.index(role), role_label, key, on_change=choose, args=(name, key), width=190
            )


def _ranks(visit: Visit, corrections: Corrections, place: Place, at: int, entry: Entry) -> None:
    def choose(scale: str, value: str, key: str) -> None:
        corrections.set_rank(place, at, scale, value, st.session_state[key])

    for scale in filter(entry.get, SCALES):
        note(f"This log's matrix has no such {scale}. Choose a rank for each value, or leave it unassessed.")
        known = {"": "Unassessed"} | ranks(visit.matrix, scale)
        with st.container(horizontal=True, gap="xsmall"):
            for value, rank in entry[scale].items():
                options = known if rank in known else known | {rank: rank}
                key = f"{corrections.version} {place} {at} {scale} {value}"
                st.selectbox(
                    literal(f"{sentence(scale)} {excerpt(value, 30)}"),
                    options,
                    list(options).index(rank),
                    options.__getitem__,
                    key,
                    on_change=choose,
                    args=(scale, value, key),
                    width=170,
                )
