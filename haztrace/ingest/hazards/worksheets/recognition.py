"""Telling what sort of worksheet or list a table is."""

import re
from collections.abc import Collection
from itertools import pairwise
from pathlib import PurePath

from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.text import key
from haztrace.ingest.hazards.worksheets.id_styles import kind_by_style
from haztrace.ingest.hazards.worksheets.terms import find_terms, goes_with, holds_ids, holds_prose, sample, subject_of
from haztrace.ingest.hazards.worksheets.trace_grids import is_grid
from haztrace.ingest.tables.headings import FMEA, HAZOP, TRACE_GRID, TRACE_MATRIX, WORKSHEET, WORKSHEETS, term_of
from haztrace.ingest.tables.table import Table

_KINDS = {
    "hazard": "Hazard",
    "hazardous_event": "Hazard",
    "failure_condition": "Hazard",
    "failure_mode": "Hazard",  # unless the sheet is an FMEA
    "deviation": "Hazard",
    "mitigation": "Mitigation",
    "requirement": "Requirement",
    "test": "Test",
}
_KIND_BY_COLUMN = {"mitigates": "Mitigation", "implements": "Requirement", "verifies": "Test", "test_steps": "Test"}
_SHAPES = {kind: shape for shape, kind in reversed(WORKSHEETS.items()) if kind}
_BARE_TITLES = frozenset({"title", "description"})
_OWN_IDS = frozenset({"id", "reference", "number"})
_SIGNS_OF_AN_FMEA = frozenset({"component", "item", "detection", "rpn", "local_effect"})
_SIGNS_OF_AN_ANALYSIS = frozenset(
    {"function", "cause", "accident", "mitigation", "requirement", "effect", "local_effect", "detection", "rpn"}
    | {"severity", "frequency", "risk"}
)
_CALLED_FMEA = re.compile(r"fme[cd]?a|amdec|ssha|failure modes?,? (?:and|&) effect", re.IGNORECASE)
_A_REMEDY = re.compile("action|resolution|handling", re.IGNORECASE)  # as a record of failures has too
_A_MEASURES_ID = re.compile(r"(?:S?M|R?C|CM)\W?\d")
_LIST_WORDS = re.compile(r"lists?|liste|log|register|specification|spec|catalog(?:ue)?|plan|table|sheet|v?\d+|rev")


def recognise_worksheet(table: Table, matrix: Matrix, kind: str | None) -> str:
    """`kind` is what the user says that the rows are."""
    if "kind" in map(key, table.headings):
        return ""
    terms = find_terms(table, matrix)
    if kind in _SHAPES and kind != "Cause" and not _BARE_TITLES.isdisjoint(terms) and not _named(terms):
        return _SHAPES[kind]
    if _is_fmea(table, terms, kind):
        return FMEA
    if "guide_word" in terms and _analyses(terms) and "Hazard" not in _named(terms):
        return HAZOP
    shape = "" if _is_a_legend(terms) else _by_own_kind(table, terms)
    return shape or _of_links(terms) or (TRACE_GRID if is_grid(table) else "")


def is_bare_list(table: Table, matrix: Matrix) -> bool:
    """Names with no ranks and nothing linked to them, as in a workbook's pick lists."""
    return table.shape in (WORKSHEET, HAZOP, FMEA) and not _analyses(find_terms(table, matrix))


def is_plainly_a_worksheet(table: Table, matrix: Matrix) -> bool:
    """Whatever another area makes of its headings."""
    terms = find_terms(table, matrix)
    first = next(filter(None, terms), "")
    if "rpn" in terms or {"severity", "frequency"} <= set(terms) or subject_of(first) in ("requirement", "mitigation"):
        return True
    controls = [heading for heading, term in zip(table.headings, terms, strict=True) if term == "mitigation"]
    has_controls = not all(_A_REMEDY.search(heading) for heading in controls)
    return "Hazard" in _named(terms) and (has_controls or "requirement" in terms or terms.count("severity") > 1)


def _is_fmea(table: Table, terms: list[str], kind: str | None) -> bool:
    subjects = [subject_of(term) for term in terms]
    texts = [subject_of(term) for term in terms if not term.endswith("_id")]
    modes = [at for at, subject in enumerate(texts) if subject in ("failure_mode", "problem")]
    if not modes and "failure_mode_id" in terms and not _BARE_TITLES.isdisjoint(terms):
        modes = [0]
    leading = next((_kind(term) for term in terms if term and term not in _OWN_IDS), "")
    scored = not {"severity", "effect", "local_effect", "rpn"}.isdisjoint(terms)
    if not modes or "Hazard" in map(_kind, texts[: modes[0]]) or (leading not in ("", "Hazard") and not scored):
        return False  # a hazard log, or a list, that cites failure modes
    if "failure_mode" not in subjects:  # 'Problem' heads all sorts of lists
        return _analyses(terms) and (
            "rpn" in terms or _is_called_fmea(table) or {"severity", "frequency"} <= set(terms)
        )
    if kind in ("Cause", "Hazard"):
        return kind == "Cause"
    if "component" in subjects or "rpn" in terms:
        return True
    if not {"accident", "requirement"}.isdisjoint(subjects) and "function" in subjects:
        return False  # an FHA
    is_scored = "severity" in terms and holds_ids(table, terms.index("severity")) and "cause" in subjects
    is_bottom_up = "effect" in terms and {"function", "accident", "requirement"}.isdisjoint(subjects)
    is_bottom_up = is_bottom_up and terms.count("severity") < 2 and "hazard_id" not in terms
    return is_scored or is_bottom_up or not _SIGNS_OF_AN_FMEA.isdisjoint(subjects) or _is_called_fmea(table)


def _is_called_fmea(table: Table) -> bool:
    sheet = table.sheet
    names = [
        sheet.file,
        sheet.name,
        *table.headings,
        *(cell for row in sheet.rows[: table.last_header_row] for cell in row),
    ]
    return any(map(_CALLED_FMEA.search, names))


def _by_own_kind(table: Table, terms: list[str]) -> str:
    first_text = next((at for at, term in enumerate(terms) if _kind(term) and not term.endswith("_id")), len(terms))
    kind = _own_kind(table, terms, first_text)
    if kind != "Hazard":
        return _SHAPES[kind] if kind and _is_a_list(table, terms, kind, first_text) else ""
    is_described = not {"description", "scenario"}.isdisjoint(terms[first_text:])
    if not (_analyses(terms) or is_described or not _OWN_IDS.isdisjoint(terms) or "hazard_id" in terms):
        return ""
    subjects = {subject_of(term) for term in terms if not term.endswith("_id")}
    return HAZOP if "deviation" in subjects and subjects.isdisjoint(("hazard", "hazardous_event")) else WORKSHEET


def _own_kind(table: Table, terms: list[str], first_text: int) -> str:
    """The rows are of the first kind that is spelled out, unless they are assessed or a bare title comes before it."""
    named = _named(terms)
    first = named[0] if named else ""
    has_own_id = f"{first.lower()}_id" in terms or not _OWN_IDS.isdisjoint(terms)
    if "Hazard" in named and ("severity" in terms or not has_own_id or terms[0] == "hazard_id"):
        return "Hazard"
    if "severity" in terms and ("frequency" in terms or "asil" in terms) and not _BARE_TITLES.isdisjoint(terms):
        return "Hazard"
    if not named and terms[0] == "test_id" and "test_steps" in terms and "outcome" not in terms:
        return "Test"
    if _BARE_TITLES.isdisjoint(terms[:first_text]):
        return first
    is_answered = "mitigation" in terms and (
        "description" in terms[:first_text] or "cause" in terms or "severity" in terms
    )
    return _kind_of_bare_title(table, terms) or ("Hazard" if is_answered else first)


def _is_a_list(table: Table, terms: list[str], kind: str, title: int) -> bool:
    """A lone 'Test' may be a label on a cover sheet, and a 'Control' may answer a column that is not recognised."""
    if f"{kind.lower()}_id" in terms:
        return True
    has_ids = any(term in _OWN_IDS or term.endswith("_id") for term in terms)
    strangers = (column for column, term in enumerate(terms[:title]) if term in ("", "accident", "effect", "problem"))
    is_an_answer = kind == "Mitigation" and any(holds_prose(table, column) for column in strangers)
    return (has_ids or len(set(_named(terms))) > 1) and not is_an_answer


def _kind_of_bare_title(table: Table, terms: list[str]) -> str:
    """Which id does 'Title' or 'Description' go with?"""
    title = next(at for at, term in enumerate(terms) if term in _BARE_TITLES)
    ids = [at for at, term in enumerate(terms) if term in _OWN_IDS or (term.endswith("_id") and _kind(term))]
    fitting = [at for at in ids if at < title and goes_with(table, at, title)] or ids
    telling = [at for at in fitting if terms[at] != "number"] or fitting
    if not telling:
        return ""
    if kind := _kind(terms[telling[0]]):
        return kind
    by_column = [_KIND_BY_COLUMN[term] for term in map(term_of, table.headings) if term in _KIND_BY_COLUMN]
    by_column += ["Test"] if {"requirement_id", "outcome"} <= set(terms) else []
    items = sample(table, telling[0])
    by_column += ["Mitigation"] if "hazard_id" in terms and all(map(_A_MEASURES_ID.match, items)) else []
    return _kind_by_name(table) or kind_by_style(items) or next(iter(by_column), "")


def _kind_by_name(table: Table) -> str:
    """From a sheet or file called 'Safety requirements' or 'Test list'."""
    for name in (table.sheet.name, PurePath(table.sheet.file).stem if table.sheet.is_text else ""):
        words = [word for word in key(name).split("_") if not _LIST_WORDS.fullmatch(word)]
        if kind := _kind(term_of(" ".join(words))):
            return kind
    return ""


def _is_a_legend(terms: list[str]) -> bool:
    """Two scales side by side, each with its explanation."""
    return terms.count("description") > 1 and ("severity", "description") in pairwise(terms) and not _named(terms)


def _of_links(terms: list[str]) -> str:
    cited = [term for term in terms if term.endswith("_id") and (_kind(term) or term in ("cause_id", "parent_id"))]
    has_results = "test_id" in cited and {"outcome", "date"} <= set(terms)
    return TRACE_MATRIX if len(cited) > 1 or has_results else ""


def _named(terms: Collection[str]) -> list[str]:
    return [_kind(term) for term in terms if _kind(term) and not term.endswith("_id")]


def _kind(term: str) -> str:
    return _KINDS.get(subject_of(term), "")


def _analyses(terms: Collection[str]) -> bool:
    return not _SIGNS_OF_AN_ANALYSIS.isdisjoint(map(subject_of, terms))
