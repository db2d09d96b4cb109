"""The log's contents as the grid's scripts read them."""

import json
import math
from collections.abc import Iterable
from itertools import product
from typing import Any

from haztrace.analysis.hazards.terms import TERMS_BY_FIELD
from haztrace.dashboards.parts.words import figure
from haztrace.graph_schema.declarations import Field
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.matrices import Matrix, Rank
from haztrace.graph_schema.values import OUTCOMES
from haztrace.reports.risk_colours import shade
from haztrace.workflow.worksheet.contents import Contents
from haztrace.workflow.worksheet.layouts import ID, Column, Layout

Json = dict[str, Any]

_GUIDE_WORDS = ("No", "More", "Less", "As well as", "Part of", "Reverse", "Other than", "Early", "Late")
_PLACES = ("link:system", "link:function", "Parameter", "Guide word")  # they tell hazards of one title apart
_PROSE = ("title", "description", "effect", "scenario", "comment", "justification", "reason", "analysis", "cause")
_OTHER_HEADINGS = {  # that a pasted block may have
    "ID": ("hazard id", "no", "no.", "ref"),
    "Hazard": ("title", "hazard title"),
    "Cause": ("causes",),
    "Control": ("controls", "mitigation", "mitigations", "safeguard", "safeguards", "measure"),
    "Severity": ("initial severity",),
    "Frequency": ("initial frequency", "likelihood"),
    "Risk": ("initial risk", "risk class"),
    "Residual frequency": ("residual likelihood",),
}


def sheet_json(layout: Layout, contents: Contents, matrix: Matrix) -> str:
    """Ids are never keys of an object, since a script would take one such as "__proto__" for something else."""
    parts = []
    for part, next_id in zip(layout.parts, contents.next_ids, strict=True):
        parts.append({"noun": part.noun, "kinds": part.kinds, "isShared": part.is_shared, "nextId": next_id._asdict()})
    sheet = {
        "parts": parts,
        "columns": [_column(layout, contents, column, matrix) for column in contents.columns],
        "risks": _risks(matrix),
        "systems": list(contents.systems.items()),
        "items": [(item, kind, cells) for item, (kind, cells) in contents.items.items()],
        "rows": contents.rows,
    }
    return json.dumps(sheet, ensure_ascii=False, separators=(",", ":"))


def _column(layout: Layout, contents: Contents, column: Column, matrix: Matrix) -> Json:
    kind = layout.parts[column.part].kinds[0]
    field = field_named(kind, column.name)
    closed = _closed_list(field, matrix)
    links = column.links
    return {
        "key": f"{column.part} {column.name}",
        "part": column.part,
        "name": column.name,
        "heading": column.heading,
        "spellings": [column.heading.lower(), *_OTHER_HEADINGS.get(column.heading, ())],
        "width": _width(layout, contents, column, bool(closed)),
        "isShown": column.is_shown,
        "isPlace": column.name in _PLACES,
        "isProse": column.name.lower().endswith(_PROSE),
        "isNumber": field.type == "number",
        "isClosed": bool(closed),
        "options": closed or _open_list(kind, column.name) or None,
        "ranks": column.ranks,
        "links": {"kinds": links.kinds, "byTitle": links.by_title} if links else None,
    }


def _width(layout: Layout, contents: Contents, column: Column, is_closed: bool) -> int:
    """In pixels. A hazard log fits a laptop's screen up to its residual risk."""
    if column.name == ID:
        longest = max((len(row[column.part]) for row in contents.rows), default=0)
        return min(max(64, 16 + 8 * longest), 160)
    if column.ranks:
        return 92
    if is_closed:
        return 100
    if column.name == "title" and len(layout.parts) == 1:
        return 340
    return 176 if column.name.lower().endswith(_PROSE) else 130


def _closed_list(field: Field, matrix: Matrix) -> list[Json]:
    """The only values that the field takes, if it has a list."""
    if field.type in ("severity", "frequency"):
        return [_rank_option(rank, field.type, matrix) for rank in matrix.scale(field.type)]
    if field.type == "outcome":
        return [_option(outcome, outcome, "", spellings) for outcome, spellings in OUTCOMES.items()]
    return [] if field.parse else [_option(choice, choice) for choice in field.choices]


def _open_list(kind: str, name: str) -> list[Json]:
    """The usual values of a field that takes any text."""
    terms = TERMS_BY_FIELD.get(kind, {}).get(name)
    words = _GUIDE_WORDS if name == "Guide word" else field_named(kind, name).choices
    return [_option(word, word) for word in (terms.spellings if terms else words)]


def _rank_option(rank: Rank, scale: str, matrix: Matrix) -> Json:
    label = rank.name if rank.code == rank.name else f"{rank.code} {rank.name}"
    band = matrix.band(rank.code) if scale == "frequency" else None
    note = f"{rank.definition} {_band_words(*band)} per {matrix.unit}." if band else rank.definition
    return _option(rank.code, label, note.strip(), (rank.name, *rank.synonyms))


def _band_words(start: float, end: float) -> str:
    if end == math.inf:
        return f"From {figure(start)}"
    return f"From {figure(start)} to below {figure(end)}" if start else f"Below {figure(end)}"


def _option(value: str, label: str, note: str = "", others: Iterable[str] = ()) -> Json:
    spellings = [spelling.lower() for spelling in (value, label, *others)]
    return {"value": value, "label": label, "note": note, "spellings": spellings}


def _risks(matrix: Matrix) -> list[Json]:
    """Every cell of the matrix. `order` puts the worst class first, and within it the worst severity."""
    cells = list(product(matrix.codes("severity"), matrix.codes("frequency")))
    risks = []
    for at, (severity, frequency) in enumerate(cells):
        name = str(matrix.risk(severity, frequency))
        order = matrix.classes.index(name) * len(cells) + at
        ranks = {"severity": severity, "frequency": frequency}
        risks.append(ranks | {"name": name, "shade": shade(matrix, name), "order": order})
    return risks
