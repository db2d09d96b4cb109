"""Checking that the cells of a worksheet say what their columns are taken to mean."""

import re
from collections import defaultdict
from collections.abc import Sequence

from haztrace.errors import option
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.text import excerpt, key
from haztrace.ingest.batch import Batch
from haztrace.ingest.hazards.worksheets.control_status import is_not_in_place, is_unfinished
from haztrace.ingest.hazards.worksheets.id_styles import kind_by_style
from haztrace.ingest.hazards.worksheets.layout import Layout
from haztrace.ingest.tables.headings import may_be_a_proposal, qualifies_controls, says_in_place, term_of
from haztrace.ingest.tables.mentions import begins_with_a_pointer, names_no_control, plain_texts
from haztrace.ingest.tables.table import Row, Table, row_numbers
from haztrace.ingest.tables.words.controls import is_a_rating, says_none

_TEXTS_SHOWN = 3
_ALIKE = ({"Hazard", "Cause"}, {"Mitigation", "Requirement"})  # teams number these either way
_AN_ANSWER = re.compile(r"(?:yes|ja|oui)(?:$|[,:;]| [-(\u2013])", re.IGNORECASE)
_GIVEN_UP = re.compile(
    r"deleted|removed|withdrawn|cancell?ed|rejected|obsolete|superseded|deprecated|void|gelöscht|entfallen|supprimée?",
    re.IGNORECASE,
)
_IN_PART = re.compile(r"partial(?:ly \w+)?|partly(?: \w+)?|not covered|teilweise|partiel(?:le)?", re.IGNORECASE)
_ONLY_INFORMS = re.compile(r"info(?:rmation|rmative)?|comment|note|rationale|definition|kommentar|hinweis", re.I)
_NOT_CREDIBLE = re.compile(r"(?:not (?:considered )?credible|no credible \w+(?: identified)?)\.?", re.IGNORECASE)
_ABOUT_STATUS = re.compile(r"status|state|statut|coverage|covered|compliance|disposition", re.IGNORECASE)

_Found = dict[str, list[int]]  # the numbers of the rows that hold each text


def report_doubtful_cells(table: Table, layout: Layout, rows: Sequence[Row], batch: Batch) -> None:
    """One warning for each column and sort of doubt, however many rows it concerns."""
    checker = _Checker(table, layout, rows, batch)
    checker.check_kind()
    for role in ("mitigation", "requirement", "test", "cause", "accident", "hazard"):
        for column in layout.columns.get(role, ()):
            checker.check_names(column, role)
    for column, heading in enumerate(table.headings):
        if column in layout.statuses:
            checker.check_status_of_controls(column)
        elif term_of(heading) == "type":
            checker.check_types(column)
        elif _ABOUT_STATUS.search(heading) and column not in layout.columns_of("outcome"):
            checker.check_status(column)
    for column in layout.columns.get("cause", ()):
        checker.check_credibility(column)
    for column in layout.columns.get("mitigation", ()):
        checker.check_heading_of_controls(column)


class _Checker:
    def __init__(self, table: Table, layout: Layout, rows: Sequence[Row], batch: Batch) -> None:
        self._table = table
        self._layout = layout
        self._rows = rows
        self._batch = batch
        self._names = table.column_names()

    def check_kind(self) -> None:
        """The rows' ids may look like those of another kind, and only hazards and failure modes have a severity."""
        table = self._table
        kind = self._layout.kind
        if not kind or table.mapping.table or self._batch.options.kind:
            return
        style = kind_by_style([self._layout.text(row.cells, "id") for row in self._rows])
        if style and style != kind and {style, kind} not in _ALIKE:
            why = f"their ids look like those of {style.lower()}s"
        elif kind == "Mitigation" and "severity" in map(term_of, table.headings) and not self._names_hazards():
            why = "they have a severity, as hazards do"
        else:
            return
        self._batch.warn(
            table.sheet.at(),
            f"the rows are read as {self._layout.noun}s, but {why}. If that is wrong, say what table this is with "
            + option("mapping")
            + ".",
        )

    def check_types(self, column: int) -> None:
        """A tool may export several kinds of item in one table."""
        kinds = {"Hazard", "Test", "Requirement"} - {self._layout.kind}
        if self._layout.kind in ("Hazard", "Test", "Requirement"):
            others = {cell: numbers for cell, numbers in self._cells(column).items() if cell.capitalize() in kinds}
            remedy = "If they are not, head that column 'kind', and the others 'id' and 'title'."
            self._warn(column, others, f"All the rows are read as {self._layout.noun}s. {remedy}")
        if self._layout.kind == "Requirement":
            self._warn_of_rows(column, _ONLY_INFORMS, "Such a row is still read as a requirement, which needs a test.")

    def check_credibility(self, column: int) -> None:
        """A HAZOP also records the deviations that it has dismissed."""
        if self._layout.kind == "Hazard":
            self._warn_of_rows(column, _NOT_CREDIBLE, "Such a row is still read as a hazard.")

    def _warn_of_rows(self, column: int, wording: re.Pattern[str], reading: str) -> None:
        found = {cell: numbers for cell, numbers in self._cells(column).items() if wording.fullmatch(cell)}
        remedy = " To leave it out, list it under skip_rows with " + option("mapping") + "."
        self._warn(column, found, reading + remedy)

    def _names_hazards(self) -> bool:
        return bool(self._layout.columns_of("hazard", "hazard_id"))

    def check_names(self, column: int, role: str) -> None:
        """Each line of the column should name an item."""
        is_a_control = role in ("mitigation", "requirement", "test")
        dropped: _Found = defaultdict(list)
        pointers: _Found = defaultdict(list)
        ratings: _Found = defaultdict(list)
        for cell, numbers in self._cells(column).items():
            for text in plain_texts(cell):
                if is_a_control and names_no_control(text):
                    if not says_none(text):
                        dropped[text] += numbers
                elif begins_with_a_pointer(text):
                    pointers[text] += numbers
                elif _AN_ANSWER.match(text) or (role != "cause" and is_a_rating(text)):
                    ratings[text] += numbers
        noun = "control" if role == "mitigation" else role
        self._warn(column, dropped, f"That names no {noun}, so it is left out. If there is one, reword the cell.")
        self._warn(
            column,
            pointers,
            f"That becomes the title of a new {noun}, and is not linked to what it points at. Write what is meant.",
        )
        self._warn(
            column,
            ratings,
            f"That becomes the title of a new {noun}. If the column means something else, say so with "
            + option("mapping")
            + ".",
        )

    def check_status(self, column: int) -> None:
        """A status has no effect, so say where it contradicts what is imported."""
        layout = self._layout
        cells = self._cells(column)
        given_up = {cell: numbers for cell, numbers in cells.items() if _GIVEN_UP.fullmatch(cell)}
        self._warn_of_rows(column, _GIVEN_UP, "Such a row is imported like any other.")
        if layout.columns_of("test", "test_id") or layout.kind == "Test":
            in_part = {cell: numbers for cell, numbers in cells.items() if _IN_PART.fullmatch(cell)}
            self._warn(column, in_part, "Its tests are linked as if they covered all. Add the tests that are missing.")
        if layout.columns_of("mitigation", "mitigation_id") - layout.proposed:
            controlled = {row.source.row for row in self._rows if layout.has_control(row.cells)}
            not_in_place = {}
            for cell, numbers in cells.items():
                if is_not_in_place(cell) and cell not in given_up and key(cell) != "no" and controlled & set(numbers):
                    not_in_place[cell] = sorted(controlled & set(numbers))
            self._warn(
                column,
                not_in_place,
                "The controls there count as in place. If the column is about them, head it 'Control status'.",
            )

    def check_status_of_controls(self, column: int) -> None:
        """Say which controls it makes proposals, and which count although they may not be ready."""
        controls = set(self._layout.statuses[column]) - self._layout.proposed
        numbers = []
        unfinished: _Found = defaultdict(list)
        for row in self._rows:
            if not any(row.cells[control] for control in controls):
                continue
            if is_not_in_place(row.cells[column]):
                numbers.append(row.source.row)
            elif is_unfinished(row.cells[column]):
                unfinished[row.cells[column]].append(row.source.row)
        self._warn(column, unfinished, "The controls there count as in place. If they are not, write 'Planned'.")
        if numbers:
            self._batch.warn(
                self._table.sheet.at(),
                f"column '{self._table.headings[column]}' says that the controls in {row_numbers(numbers)} are not in "
                "place, so they are only proposed. To count them anyway, make that column 'ignore' with "
                + option("mapping")
                + ".",
            )

    def check_heading_of_controls(self, column: int) -> None:
        """'Action', or 'Mitigation' beside 'Existing controls', may head things that nobody has done yet."""
        heading = self._table.headings[column]
        is_settled = column in self._layout.proposed or self._names[column] in self._table.mapping.columns
        if is_settled or self._layout.has_a_status(column) or all(map(names_no_control, self._cells(column))):
            return
        controls = self._layout.columns_of("mitigation")
        others_are_in_place = any(says_in_place(self._table.headings[other]) for other in controls)
        is_in_doubt = may_be_a_proposal(heading) or qualifies_controls(heading)
        if is_in_doubt or (others_are_in_place and not says_in_place(heading)):
            self._batch.warn(
                self._table.sheet.at(),
                f"column '{excerpt(heading, 40)}' is read as controls in place. If they are still to be done, make it "
                "'proposed_mitigation' with " + option("mapping") + ".",
            )

    def _cells(self, column: int) -> _Found:
        found: _Found = defaultdict(list)
        for row in self._rows:
            if row.cells[column]:
                found[row.cells[column]].append(row.source.row)
        return found

    def _warn(self, column: int, found: _Found, consequence: str) -> None:
        if not found:
            return
        texts = listing([f"'{excerpt(text, 40)}'" for text in found], _TEXTS_SHOWN)
        rows = row_numbers(number for numbers in found.values() for number in numbers)
        name = excerpt(self._names[column], 40)
        self._batch.warn(self._table.sheet.at(), f"column '{name}' says {texts} in {rows}. " + consequence)
