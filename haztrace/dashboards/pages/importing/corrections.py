"""How the sheets of an upload are read, and what the user has corrected."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from haztrace.dashboards.parts.uploads import saved
from haztrace.dashboards.visit import Visit
from haztrace.errors import HaztraceError, InputError
from haztrace.ingest.files.sheet import column_letters
from haztrace.ingest.sheet_mapping import KEEP, SKIP
from haztrace.ingest.sheet_reading import SheetReading
from haztrace.ingest.tables.headings import WORKSHEET
from haztrace.ingest.tables.ranges import parse_range

Entry = dict[str, Any]  # of a mapping, for one table
Place = tuple[str, str]  # a file and a sheet
_STATE = "import corrections"
_GIVEN_ONCE = ("id", "title", "date", "code")
_EXTENT = ("file", "sheet", "table", "prefix", "range", "header_row", "no_header", "last_row", "skip_rows", "keep_rows")


class Corrections:
    """It lasts as long as the upload. A sheet that nobody has corrected is recognised afresh by the import."""

    def __init__(self, visit: Visit, uploads: Sequence[UploadedFile], reading: Mapping[str, Any]) -> None:
        self.files = [upload for upload in uploads if not upload.name.lower().endswith(".toml")]
        self._log = visit.log
        self._head = visit.head
        self._reading = reading
        self._corrected: dict[Place, list[Entry]] = {}
        self.sheets: dict[Place, SheetReading] = {}
        self.version = ""
        kept = [upload for upload in uploads if upload not in self.files]
        if len(kept) > 1 or not self.files:
            raise InputError("A .toml file is a saved mapping. Upload one at most, with the files that it is for.")
        if kept:
            with saved(kept) as mapping, saved(self.files) as paths:
                for entry in self._log.suggest_mapping(*paths, mapping=mapping[0], **reading):
                    self._corrected.setdefault((entry["file"], entry["sheet"]), []).append(entry)
        self._describe()

    @classmethod
    def of(cls, visit: Visit, uploads: Sequence[UploadedFile], options: Mapping[str, Any]) -> "Corrections":
        """Those of this upload, which are begun if there are none."""
        reading = {name: options[name] for name in ("kind", "encoding")}
        upload = [upload.file_id for upload in uploads], reading
        if st.session_state.get(_STATE, (None,))[0] != upload:
            with st.spinner("Reading the files", show_time=True):
                st.session_state[_STATE] = upload, cls(visit, uploads, reading)
        corrections: Corrections = st.session_state[_STATE][1]
        if corrections._head != visit.head:  # a code may have been matched, or the matrix changed
            corrections._head = visit.head
            corrections._read_again()
        return corrections

    @property
    def mapping(self) -> list[Entry] | None:
        """What to pass to the import."""
        return deepcopy([entry for entries in self._corrected.values() for entry in entries]) or None

    def entries(self, place: Place) -> list[Entry]:
        """One for each table of the sheet, or a single one that skips it."""
        if place in self._corrected:
            return self._corrected[place]
        tables = [deepcopy(dict(table.mapping)) for table in self.sheets[place].tables]
        return tables or [{"file": place[0], "sheet": place[1], "table": SKIP}]

    def is_corrected(self, place: Place) -> bool:
        """Whether the sheet is read as the user said."""
        return place in self._corrected

    def confirm(self, place: Place) -> None:
        """Read the sheet as it is shown, though that was only a guess."""
        self._corrected[place] = self.entries(place)
        self._read_again()

    def forget(self, place: Place) -> None:
        """Go back to what is recognised."""
        self._corrected.pop(place, None)
        self._read_again()

    def set_table(self, place: Place, at: int, table: str) -> None:
        """Another sort of table has other roles, so the columns are recognised again."""
        self._without_roles(place, at)["table"] = table
        self._read_again()

    def set_role(self, place: Place, at: int, column: str, role: str) -> None:
        """`column` is its name in the mapping."""
        columns = self._entry(place, at).setdefault("columns", {})
        for other in columns:
            if columns[other] == role and role in _GIVEN_ONCE:
                columns[other] = KEEP
        columns[column] = role
        self._read_again()

    def set_rank(self, place: Place, at: int, scale: str, value: str, rank: str) -> None:
        """Say which rank of the matrix a value of the sheet is."""
        self._entry(place, at)[scale][value] = rank
        self._read_again()

    def set_first_row(self, place: Place, at: int, row: int, is_header: bool) -> None:
        """The table begins at this row, with its headings or else with its data."""
        entry = self._without_roles(place, at)
        given = parse_range(entry.pop("range", ""))
        columns = given.columns if given else range(max(map(len, self.sheets[place].cells)))
        last_row = entry.pop("last_row", given.last_row if given else 0)
        entry.pop("header_row", None)
        entry.pop("no_header", None)
        if given or not is_header:
            entry["range"] = f"{column_letters(columns[0])}{row}:{column_letters(columns[-1])}"
        if last_row > row:
            entry["last_row"] = last_row
        entry |= {"header_row": row} if is_header else {"no_header": True}
        table = entry.pop("table")
        if not (is_header and self._is_recognised(entry)):
            entry["table"] = WORKSHEET if table == SKIP else table
        self._read_again()

    def set_last_row(self, place: Place, at: int, row: int) -> None:
        """The table ends at this row."""
        self._entry(place, at)["last_row"] = row
        self._read_again()

    def set_row_wanted(self, place: Place, at: int, row: int, is_wanted: bool) -> None:
        """Import a row however it looks, or leave it out."""
        entry = self._entry(place, at)
        adding, removing = ("keep_rows", "skip_rows") if is_wanted else ("skip_rows", "keep_rows")
        entry[adding] = sorted({*entry.get(adding, ()), row})
        entry[removing] = [other for other in entry.get(removing, ()) if other != row]
        if is_wanted and 0 < entry.get("last_row", 0) < row:
            entry["skip_rows"] = sorted({*entry["skip_rows"], *range(entry["last_row"] + 1, row)})
            entry["last_row"] = row
        self._read_again()

    def save(self, path: Path) -> None:
        """Write the mapping file."""
        with saved(self.files) as paths:
            self._log.suggest_mapping(*paths, mapping=self.mapping, write_to=path, **self._reading)

    def _entry(self, place: Place, at: int) -> Entry:
        self._corrected[place] = self.entries(place)
        return self._corrected[place][at]

    def _without_roles(self, place: Place, at: int) -> Entry:
        entry = self._entry(place, at)
        for name in entry.keys() - _EXTENT:
            del entry[name]
        return entry

    def _is_recognised(self, entry: Entry) -> bool:
        """If so, the entry gets the sort of table that its new header shows."""
        try:
            with saved(self.files) as paths:
                suggested = self._log.suggest_mapping(*paths, mapping=[entry], **self._reading)
        except HaztraceError:
            return False
        for other in suggested:
            if (other["file"], other["sheet"]) == (entry["file"], entry["sheet"]) and other["table"] != SKIP:
                entry["table"] = other["table"]
                return True
        return False

    def _read_again(self) -> None:
        try:
            self._describe()
        except HaztraceError:  # a half-corrected mapping stays as it is, and the preview says what it lacks
            self.version = uuid4().hex

    def _describe(self) -> None:
        with saved(self.files) as paths:
            readings = self._log.describe_sheets(*paths, mapping=self.mapping, **self._reading)
        self.sheets = {(reading.file, reading.sheet): reading for reading in readings}
        self.version = uuid4().hex
        for place, entries in self._corrected.items():
            tables = self.sheets[place].tables if place in self.sheets else ()
            if tables:
                entries[:] = [deepcopy(dict(table.mapping)) for table in tables]
