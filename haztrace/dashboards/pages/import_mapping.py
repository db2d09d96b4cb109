"""Correcting how the sheets and columns of an upload are read."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import buttons, literal
from haztrace.dashboards.parts.markup import note
from haztrace.dashboards.parts.risk import ranks
from haztrace.dashboards.parts.uploads import saved
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.errors import HaztraceError, InputError
from haztrace.graph_schema.phrases import field_label
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.pipeline.mapping import meanings, table_names
from haztrace.ingest.sheet_mapping import IGNORE, KEEP, SCALES, SKIP

Sheet = dict[str, Any]
_STATE = "import mapping"
_WORDING = {KEEP: "Keep as it is", IGNORE: "Leave out", SKIP: "Do not import"}
_COLUMNS_OFFERED = 120


class Mapper:
    """The suggested reading of each sheet, and what the user has made of it. It lasts as long as the upload."""

    def __init__(self, visit: Visit, uploads: Sequence[UploadedFile], reading: Mapping[str, Any]) -> None:
        self.files = [upload for upload in uploads if not upload.name.lower().endswith(".toml")]
        self._log, self._reading = visit.log, reading
        kept = [upload for upload in uploads if upload not in self.files]
        if len(kept) > 1 or not self.files:
            raise InputError("A .toml file is a saved mapping. Upload one at most, with the files that it is for.")
        with saved(kept) as mapping:
            self._sheets = self._suggest(mapping[0] if mapping else None)
        self._corrected = {_name(sheet) for sheet in self._sheets} if kept else set()
        self._version = uuid4().hex

    @classmethod
    def of(cls, visit: Visit, uploads: Sequence[UploadedFile], options: Mapping[str, Any]) -> "Mapper":
        reading = {name: options[name] for name in ("kind", "encoding")}
        upload = [upload.file_id for upload in uploads], reading
        if st.session_state.get(_STATE, (None,))[0] != upload:
            with st.spinner("Reading the files", show_time=True):
                st.session_state[_STATE] = upload, cls(visit, uploads, reading)
        mapper: Mapper = st.session_state[_STATE][1]
        return mapper

    @property
    def mapping(self) -> list[Sheet] | None:
        return [sheet for sheet in self._sheets if _name(sheet) in self._corrected] or None

    def draw(self, visit: Visit) -> None:
        if not self._sheets:
            return
        with st.expander("Correct how the columns are read", key="mapping"):
            with buttons():
                positions = range(len(self._sheets))
                at = st.selectbox("Sheet", positions, format_func=lambda at: _name(self._sheets[at]), key="sheet")
                sheet = self._sheets[at]
                tables = {name: _WORDING.get(name) or sentence(name) for name in table_names()}
                self._select("Read it as", sheet, "table", tables, at)
                row_key = f"{self._version} {at} row"
                st.number_input(
                    "Row of the headings",
                    1,
                    value=sheet.get("header_row"),
                    key=row_key,
                    on_change=self._correct,
                    args=(at, sheet, "header_row", row_key),
                )
            if sheet["table"] != SKIP:
                self._columns(visit, sheet, at)
            with buttons():
                if _name(sheet) not in self._corrected:  # the reading of a refused sheet is only a guess until then
                    st.button("Read it this way", on_click=self._corrected.add, args=(_name(sheet),))
                download("Save this mapping", "mapping.toml", self._save)
                note("Upload it with the next revision of these files, and they are read the same way.")

    def _columns(self, visit: Visit, sheet: Sheet, at: int) -> None:
        options = {name: _WORDING.get(name) or field_label(name) for name in meanings(sheet["table"])}
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
            for heading in list(sheet["columns"])[:_COLUMNS_OFFERED]:
                self._select(excerpt(heading, 70), sheet["columns"], heading, options, at, width=255)
        if len(sheet["columns"]) > _COLUMNS_OFFERED:
            note(f"Only the first {_COLUMNS_OFFERED} columns can be corrected here.")
        for scale in filter(sheet.get, SCALES):
            note(f"This log's matrix has no such {scale}. Choose a rank for each value, or leave it unassessed.")
            options = {"": "Unassessed"} | ranks(visit.matrix, scale)
            with st.container(horizontal=True, gap="xsmall"):
                for value in sheet[scale]:
                    self._select(f"{sentence(scale)} {excerpt(value, 30)}", sheet[scale], value, options, at, width=170)

    def _select(
        self, label: str, part: Sheet, name: str, options: dict[str, str], at: int, width: Any = "stretch"
    ) -> None:
        key = f"{self._version} {at} {label} {name}"
        options = options if part[name] in options else {part[name]: part[name], **options}
        index = list(options).index(part[name])
        st.selectbox(
            literal(label),
            options,
            index,
            options.__getitem__,
            key,
            on_change=self._correct,
            args=(at, part, name, key),
            width=width,
        )

    def _correct(self, at: int, part: Sheet, name: str, key: str) -> None:
        sheet = self._sheets[at]
        part[name] = st.session_state[key]
        self._corrected.add(_name(sheet))
        question = self.mapping
        if part is sheet:  # another sort of table, or another header, has other columns
            header = "header_row" if sheet.get("header_row") else "no_header"
            afresh = {name: sheet[name] for name in ("file", "sheet", "table", "range", header) if sheet.get(name)}
            question = [afresh if other is sheet else other for other in question or ()]
        with suppress(HaztraceError):  # a half-corrected mapping stays as it is, and the preview says what it lacks
            self._sheets, self._version = self._suggest(question), uuid4().hex

    def _suggest(self, mapping: Path | list[Sheet] | None, write_to: Path | None = None) -> list[Sheet]:
        with saved(self.files) as paths:
            return self._log.suggest_mapping(*paths, mapping=mapping, write_to=write_to, **self._reading)

    def _save(self, path: Path) -> None:
        self._suggest(self.mapping, path)


def _name(sheet: Sheet) -> str:
    return ", ".join(filter(None, (sheet["file"], sheet["sheet"])))
