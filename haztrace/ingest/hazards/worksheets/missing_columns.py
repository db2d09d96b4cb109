"""Saying what a worksheet would usually have, but this one does not seem to."""

import re

from haztrace.errors import option
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import Batch
from haztrace.ingest.hazards.worksheets.columns.contents import holds_prose, sample
from haztrace.ingest.hazards.worksheets.layout import Layout
from haztrace.ingest.tables.ranks import is_a_grade
from haztrace.ingest.tables.table import Table

_A_SCORE = re.compile(r"[A-Z]?\d{1,2}")
_NAMES_SHOWN = 6


def report_missing_columns(table: Table, layout: Layout, batch: Batch) -> None:
    """Where a column that was not understood might be the missing one, a warning names it."""
    unknown = [column for column in layout.fields if column not in layout.columns_of(*layout.columns)]
    missing = []
    if "id" not in layout.columns:
        missing.append("no column of ids, so they are made from the titles")
    if layout.kind in ("Hazard", "Cause"):
        controls = layout.columns_of("mitigation", "mitigation_id", "requirement", "requirement_id")
        if not controls:
            texts = [column for column in unknown if holds_prose(table, column)]
            missing.append("no column of controls" + (f" (kept as text: {_names(table, texts)})" if texts else ""))
        elif controls <= layout.proposed:
            missing.append("no column of controls in place, only proposed ones")
    if layout.kind == "Hazard" and "initial_risk" not in layout.columns:
        missing += _missing_ranks(table, layout, unknown, batch)
    if missing:
        batch.not_found.append(f"{table.sheet.at()}: {'; '.join(missing)}.")


def _missing_ranks(table: Table, layout: Layout, unknown: list[int], batch: Batch) -> list[str]:
    lacking = " or ".join(scale for scale in ("severity", "frequency") if scale not in layout.columns)
    if not lacking:
        return []
    scored = [
        column for column in unknown if column > layout.columns["title"][0] and _holds_scores(table, column, batch)
    ]
    if scored:
        batch.warn(
            table.sheet.at(),
            f"the risk is unassessed: no column is read as its {lacking}. The ranks or scores in "
            f"{_names(table, scored)} are kept as text. To use them, say what they mean with "
            + option("mapping")
            + ".",
        )
    return [f"no column of {lacking}, so the risk is unassessed"]


def _holds_scores(table: Table, column: int, batch: Batch) -> bool:
    cells = sample(table, column)
    return bool(cells) and all(_A_SCORE.fullmatch(cell) or is_a_grade(batch.matrix, cell) for cell in cells)


def _names(table: Table, columns: list[int]) -> str:
    names = table.column_names()
    return listing([f"'{excerpt(names[column], 30)}'" for column in columns], _NAMES_SHOWN)
