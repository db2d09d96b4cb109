"""The change log of the hazard log report: in full for a workbook, and shorter for the page."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from haztrace.graph_schema.phrases import field_label, moment
from haztrace.graph_schema.values import Value
from haztrace.queries.hazards.changelog import LoggedChange
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Table, exact
from haztrace.reports.source import Source

TITLE = "Change log"
_IN_A_WORKBOOK = ("Date", "Hazard", "Assignee", "Field", "New value", "Old value", "Made by", "Reason")
_ON_A_PAGE = ("Date (UTC)", "Hazard", "Assignee", "New value, and the old one if there was any", "Made by", "Reason")
_ENTERED = "Entered, with the values on the sheet except where a later row changes them"
_NONE = "There are no hazards."


class _Edit(NamedTuple):
    """What one entry of the journal did to one hazard."""

    is_first: bool
    by_field: dict[str, list[LoggedChange]]
    last: LoggedChange


def change_tables(source: Source, changes: Sequence[LoggedChange]) -> list[Block]:
    """One table for a workbook, and one for the other formats."""
    edits = list(_edits(changes))
    return [
        Table(TITLE, _IN_A_WORKBOOK, list(_workbook_rows(source, edits)), _NONE, only_in="workbook"),
        Table(TITLE, _ON_A_PAGE, list(_page_rows(source, edits)), _NONE, only_in="pages"),
    ]


def _edits(changes: Sequence[LoggedChange]) -> Iterator[_Edit]:
    entered = set()
    for (hazard, _), group in groupby(changes, key=lambda change: (change.hazard, change.entry)):
        by_field = defaultdict(list)
        for change in group:
            by_field[change.field].append(change)
        yield _Edit(bool(hazard) and hazard not in entered, by_field, change)
        entered.add(hazard)


def _workbook_rows(source: Source, edits: Sequence[_Edit]) -> Iterator[list[Cell]]:
    """The links of one type that an entry makes share a row, and so does all that a hazard was entered with."""
    for edit in edits:
        hazard = source.marked(edit.last.hazard)
        new = {name: _joined(one.new for one in alike) for name, alike in edit.by_field.items()}
        if edit.is_first:
            yield _row(edit.last, hazard, "Entered", marks.in_a_line(new), "")
            continue
        for name, alike in edit.by_field.items():
            yield _row(alike[0], hazard, marks.label(name), new[name], _joined(one.old for one in alike))


def _page_rows(source: Source, edits: Sequence[_Edit]) -> Iterator[list[Cell]]:
    """Hazards to which one entry did the same share a row."""

    def what_happened(edit: _Edit) -> tuple[object, ...]:
        has_sheet = edit.last.hazard in source.hazards
        words = _ENTERED if edit.is_first and has_sheet else _in_words(edit)
        return edit.last.entry, edit.last.date, edit.last.assignee, words

    for (*_, words), group in groupby(edits, key=what_happened):
        alike = list(group)
        hazards = ", ".join(source.marked(edit.last.hazard) for edit in alike)
        if len(alike) == 1:
            yield _row(alike[0].last, hazards, str(words))
        else:  # the ids go in the widest column
            yield _row(alike[0].last, f"{len(alike):,} hazards", f"{words}\n{hazards}")


def _in_words(edit: _Edit) -> str:
    parts = []
    for name, alike in edit.by_field.items():
        new = _joined(one.new for one in alike) or "(empty)"
        old = _joined(one.old for one in alike)
        parts.append(f"{field_label(name)}: {new}" + (f" (was {old})" if old else ""))
    return "; ".join(parts)


def _joined(values: Iterable[Value | None]) -> str:
    return ", ".join(filter(None, map(exact, values)))


def _row(change: LoggedChange, hazard: str, *what: str) -> list[Cell]:
    who = change.who or "(time passing)"
    return [moment(change.date), marks.strong(hazard), change.assignee, *what, who, change.why]
