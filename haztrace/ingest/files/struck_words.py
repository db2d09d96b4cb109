"""Words that are struck out in a table. They give no rank, id or link, and are shown as marked in an item's text."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

from haztrace.graph_schema.kinds import STATED, field_named
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.text import one_line
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.files.sheet import Cell, Sheet, column_letters
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction

_MARK = re.compile(r"\[struck out: .*?\]")
_WORDS_OF_PROSE = 3
_ID = re.compile(r"\S*\d\S*")
_ONLY_THE_SUBJECT = "is struck out, but the rest of its row is not. Strike out the whole row, or none of it"


def settle_struck_rows(sheet: Sheet, warnings: list[str]) -> None:
    """Leaves out the rows that are struck out, and says where words were.

    A row that has lost only its id or its subject must not pass for a continuation of the row above.
    """
    if not sheet.struck:
        return
    emptied = defaultdict(list)
    for row, column in sorted(sheet.struck):
        if not sheet.cell(row, column):
            emptied[row].append(column)
    used = {column for _, column in sheet.struck}
    for texts in sheet.rows:
        used.update(column for column, text in enumerate(texts) if text)
    first = min(used)
    left_out = []
    for row, columns in emptied.items():
        live = [column for column, text in enumerate(sheet.rows[row]) if text]
        if not live or (live == [first] and len(columns) > 1):
            sheet.rows[row] = [""] * len(sheet.rows[row])
            left_out.append(row)
        elif _is_the_subject(sheet, (row, columns[0]), first):
            sheet.unreadable[row, columns[0]] = _ONLY_THE_SUBJECT
    if left_out:
        rows = listing([str(row + 1) for row in left_out])
        warnings.append(f"{sheet.at()}: skipped, because they are struck out: row(s) {rows}.")
    skipped = set(left_out)
    cells = [f"{column_letters(column)}{row + 1}" for row, column in sorted(sheet.struck) if row not in skipped]
    if cells:
        warnings.append(f"{sheet.at()}: words are struck out in {listing(cells)}. They give no value and no link.")


def _is_the_subject(sheet: Sheet, cell: Cell, first_column: int) -> bool:
    """Whether a cell says what its row is about: it comes first, or it is a sentence just after an id."""
    row, column = cell
    is_prose = len(sheet.struck[cell].partition(":")[2].split()) >= _WORDS_OF_PROSE
    follows_an_id = column == first_column + 1 and _ID.fullmatch(sheet.cell(row, first_column)) is not None
    return column == first_column or (is_prose and follows_an_id)


def mark_struck_words(sheets: Sequence[Sheet], batch: Batch) -> None:
    """Once the items are settled, puts the struck-out words back into their texts, marked as such."""
    marked: dict[Source, dict[str, str]] = defaultdict(dict)
    for sheet in sheets:
        for (row, column), text in sheet.struck.items():
            for line in text.split("\n"):
                marked[sheet.at(row)][one_line(_MARK.sub("", line)).strip(",; ")] = line
            if "\n" in sheet.cell(row, column):
                marked[sheet.at(row)][one_line(sheet.cell(row, column))] = text
    if marked:
        batch.with_log.append(partial(_mark_drafts, marked, batch))


def _mark_drafts(marked: Mapping[Source, Mapping[str, str]], batch: Batch, _: Transaction) -> None:
    for draft in batch.items.values():
        if draft.source in marked:
            _mark_draft(draft, marked[draft.source])


def _mark_draft(draft: Draft, marked: Mapping[str, str]) -> None:
    for name, value in draft.values.items():
        if not isinstance(value, str) or not value or name.startswith(STATED):
            continue
        is_prose = name in ("title", "description") or len(value.split()) >= _WORDS_OF_PROSE
        field = field_named(draft.kind, name)
        if is_prose and field.type == "text" and not field.choices:
            draft.values[name] = marked.get(one_line(value), value)
