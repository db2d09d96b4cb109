"""What the headings of a document say about the tables below them. It is added to those tables as further columns."""

from collections.abc import Mapping, Sequence

from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.hazards.stpa.recognition import stpa_table
from haztrace.ingest.hazards.worksheets.columns.column import HAZARD_SUBJECTS, subject_of
from haztrace.ingest.hazards.worksheets.control_status import is_not_in_place
from haztrace.ingest.hazards.worksheets.id_styles import kind_by_style
from haztrace.ingest.tables.headings import is_a_proposal, known_headings, says_in_place, subject_in, term_of
from haztrace.ingest.tables.mentions import Mention, mention

_PARTS_OF_A_HAZARD = frozenset({"cause", "accident", "mitigation", "requirement"})
_CONTROLS = ("mitigation", "action")


def add_captions_as_columns(sheets: Sequence[Sheet]) -> None:
    """Rows under 'H-2: Fire' get that hazard, and controls under 'Proposed controls' get that status."""
    for sheet in filter(_has_captioned_lists, sheets):
        for top in sheet.captions.keys() - {0}:  # only a table of fields and values needs its caption as a row
            sheet.rows[top - 1] = [""] * len(sheet.rows[top])
        subjects = {subject_of(term_of(heading)) for heading in sheet.rows[0]}
        if "mitigation" in subjects or _names_controls(sheet.name):
            statuses = {top: ["Proposed"] for top, captions in sheet.captions.items() if _proposes(captions)}
            _add_columns(sheet, ["Control status"], statuses)
        if subjects & _PARTS_OF_A_HAZARD and subjects.isdisjoint(HAZARD_SUBJECTS):
            hazards = {top: _hazard_in(captions) for top, captions in sheet.captions.items()}
            cells = {top: [hazard.id, hazard.text] for top, hazard in hazards.items() if hazard.id}
            _add_columns(sheet, ["Hazard ID", "Hazard"], cells)


def _has_captioned_lists(sheet: Sheet) -> bool:
    """A table of fields and values has its headings down the side, and an STPA links by its own ids."""
    if not sheet.captions:
        return False
    first_cells = {row[0] for row in sheet.rows[1:]} - {"", sheet.rows[0][0]}
    is_a_form = known_headings(list(first_cells)) * 2 > len(first_cells)
    return not is_a_form and stpa_table(sheet, is_a_worksheet=True) is None


def _hazard_in(captions: Sequence[str]) -> Mention:
    """The nearest one that they name."""
    for caption in reversed(captions):
        named = mention(caption.removeprefix("Hazard "))
        if named.id and kind_by_style([named.id]) == "Hazard":
            return named
    return Mention()


def _names_controls(caption: str) -> bool:
    return term_of(mention(caption).text) in _CONTROLS


def _proposes(captions: Sequence[str]) -> bool:
    for caption in captions:
        words = mention(caption).text
        if _names_controls(words) and is_a_proposal(words):
            return True
        if is_not_in_place(words) and subject_in(words) == "mitigation" and not says_in_place(words):
            return True
    return False


def _add_columns(sheet: Sheet, headings: list[str], cells: Mapping[int, list[str]]) -> None:
    """`cells` are for every row of a table, by its first row. They go on the right, so no column changes its letter."""
    if not cells:
        return
    blank = [""] * len(headings)
    current = blank
    for number, row in enumerate(sheet.rows):
        if number in sheet.captions:
            current = cells.get(number, blank)
            row += headings
        else:
            row += current if any(row) else blank
