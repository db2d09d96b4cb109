"""What each column is about, going by its heading, the heading above it and, where those leave doubt, its cells."""

import re
from itertools import islice

from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.text import key
from haztrace.ingest.hazards.worksheets.footer_rows import is_aside
from haztrace.ingest.tables.headings import loose_term_of, stage_of, term_of
from haztrace.ingest.tables.mentions import are_references, is_nothing
from haztrace.ingest.tables.ranks import is_a_grade
from haztrace.ingest.tables.table import Table
from haztrace.ingest.tables.words.outcomes import outcome_of
from haztrace.ingest.tables.words.phrases import RANK_LETTERS

FAR_BELOW = 15  # blank rows, after which a sheet often keeps its pick lists
_SAMPLE_ROWS = 300
_MAY_HOLD_IDS = ("hazard", "requirement", "mitigation", "test", "cause", "failure_mode")
_TITLE_SUBJECTS = frozenset({"hazard", "hazardous_event", "failure_mode", "failure_condition", "deviation", "title"})
_TICKS = frozenset({"x", "y", "n", "yes", "ja", "nein", "oui", "non", "true", "false", "pass", "fail", "ok", "done"})
_MAY_BE_TICKED = ("test", "mitigation", "action", "requirement", "accident")
_CITED_BY = {"mitigates": "hazard_id", "verifies": "requirement_id", "implements": "mitigation_id"}
_SEVERITY_OR_NOT = re.compile("[ck]ons[eé]quen|impact|auswirkung|schaden", re.IGNORECASE)
_A_RESULT = re.compile(r"(?!.*(?:expect|erwart|attendu)).*\b(?:results?|verdict|ergebnis|résultat)\b.*", re.IGNORECASE)
_CONTROLLABILITY = re.compile("C[0-3]")
_A_RATING = re.compile(r"^\d|\b(?:high|medium|low)(?: risk)?\W*$|acceptable|tolerable|undesirable", re.IGNORECASE)
_RANK_BY_LETTER = {letter: rank for rank, letters in RANK_LETTERS.items() for letter in letters.split()}


def find_terms(table: Table, matrix: Matrix) -> list[str]:
    terms = [_headed(table, column) for column in range(len(table.headings))]
    if sum(map(bool, terms)) > 1:
        terms = [term or _loosely(table, column, terms) for column, term in enumerate(terms)]
    terms = _with_letters(table, terms)
    return _with_stand_ins([_by_cells(table, at, terms, matrix) if term else "" for at, term in enumerate(terms)])


def sample(table: Table, column: int) -> list[str]:
    """The first cells that say something, stopping short of any pick list."""
    cells: list[str] = []
    blank = 0
    for row in islice(table.body, _SAMPLE_ROWS):
        cell = table.sheet.cell(row, column)
        blank = 0 if cell else blank + 1
        if blank > FAR_BELOW and cells:
            break
        is_idle = is_nothing(cell) or cell == table.sheet.cell(table.last_header_row, column)
        if not (is_idle or row in table.bands or is_aside(table, row)):
            cells.append(cell)
    return cells


def holds_ids(table: Table, column: int) -> bool:
    """A section heading or a remark among them does not matter."""
    cells = sample(table, column)
    return bool(cells) and sum(map(are_references, cells)) >= 0.7 * len(cells)


def holds_prose(table: Table, column: int) -> bool:
    cells = sample(table, column)
    return sum(len(cell.split()) for cell in cells) > 1.5 * len(cells) and len(set(cells)) * 2 > len(cells)


def goes_with(table: Table, ids: int, titles: int) -> bool:
    pairs = {(table.sheet.cell(row, ids), table.sheet.cell(row, titles)) for row in table.body}
    filled = {pair for pair in pairs if all(pair)}
    return len(filled) == len(dict(filled))


def subject_of(term: str) -> str:
    return term.removesuffix("_id").removesuffix("_title").removesuffix("_description")


def _holds_ticks(table: Table, column: int) -> bool:
    cells = {key(cell) for cell in sample(table, column)}
    return bool(cells) and cells <= _TICKS


def _headed(table: Table, column: int) -> str:
    heading, group = table.headings[column], table.groups[column]
    alone = term_of(heading)
    if (
        heading[1:]
        and group
        and group != heading
        and alone in ("", "id", "reference", "number", "title", "description")
    ):
        return term_of(f"{group} {heading}") or alone
    return "effect" if alone == "system" and term_of(group) == "effect" else alone


def _loosely(table: Table, column: int, plain: list[str]) -> str:
    """A loose match never displaces a column that is headed plainly, nor gives the row its own id."""
    if _A_RESULT.fullmatch(table.headings[column]):
        return "other_outcome"
    term = loose_term_of(table.headings[column])
    subject, subjects = subject_of(term), set(map(subject_of, plain))
    if term.endswith("_id"):
        is_cited = subject not in subjects and not subjects.isdisjoint(_MAY_HOLD_IDS)
        return term if is_cited and subject in ("requirement", "mitigation") and holds_ids(table, column) else ""
    spelled = {subject_of(other) for other in plain if not other.endswith("_id")}
    if term in ("mitigation", "cause") and not spelled.isdisjoint(_TITLE_SUBJECTS - {"title"}):
        return term if term not in spelled or holds_prose(table, column) else ""  # an analysis may have several
    return term if spelled.isdisjoint(_TITLE_SUBJECTS if subject in _TITLE_SUBJECTS else {subject}) else ""


def _with_letters(table: Table, terms: list[str]) -> list[str]:
    """A lone letter is a rank only where the table has both, or is an automotive hazard analysis."""
    letters = [_letter(heading) for heading in table.headings]
    by_letter = _RANK_BY_LETTER | {"d": "detection"}
    if "severity" not in {*terms, *map(by_letter.get, letters)}:
        by_letter["c"] = "severity"  # consequence; beside a severity it is criticality or controllability
    lettered = [term or by_letter.get(letter, "") for term, letter in zip(terms, letters, strict=True)]
    return lettered if "severity" in lettered and ("frequency" in lettered or "asil" in lettered) else terms


def _with_stand_ins(terms: list[str]) -> list[str]:
    """In an assessment with no column for the hazard or for its control, a vaguer heading serves."""
    subjects = {subject_of(term) for term in terms if not term.endswith("_id")}
    stand_ins = {}
    is_assessed = {"severity", "asil"} <= subjects or {"severity", "frequency", "mitigation"} <= subjects
    if is_assessed and subjects.isdisjoint({*_TITLE_SUBJECTS, "description", "problem", "guide_word"}):
        stand_ins["event" if "event" in terms else "scenario"] = "hazardous_event"
    if "mitigation" not in subjects and not subjects.isdisjoint(_TITLE_SUBJECTS - {"title"}):
        stand_ins["action"] = "mitigation"
    return [stand_ins.get(term, term) for term in terms]


def _letter(heading: str) -> str:
    """The S of 'S', 'S (1-10)', 'S2' or 'Residual S'."""
    words = [word.rstrip("012") for word in key(heading.partition("(")[0]).split("_")]
    letters = [word for word in words if len(word) == 1]
    rest = " ".join(word for word in words if len(word) > 1)
    return letters[0] if len(letters) == 1 and term_of(f"{rest} severity") == "severity" else ""


def _by_cells(table: Table, column: int, terms: list[str], matrix: Matrix) -> str:
    term = terms[column]
    if term in _CITED_BY:
        return _CITED_BY[term] if holds_ids(table, column) else ""
    may_be_ticked = term in _MAY_BE_TICKED or (term == "hazard" and "failure_mode" in terms)
    if may_be_ticked and _holds_ticks(table, column):
        return ""
    if term == "mitigation" and "asil" in terms and all(map(_CONTROLLABILITY.fullmatch, sample(table, column))):
        return ""
    if term in _MAY_HOLD_IDS and f"{term}_id" not in terms and holds_ids(table, column):
        is_one_of_several = terms.count(term) > 1 and term in ("mitigation", "cause")
        return term if is_one_of_several else f"{term}_id"
    if subject_of(term) == "verification":  # may as well hold a method, or a person's name
        return "test_id" if holds_ids(table, column) else ""
    if term in ("status", "run_detail") and _holds_the_results(table, column, terms):
        return "outcome"
    if term == "other_outcome":
        return term if _mostly_outcomes(table, column) else ""
    if term == "item":
        return "number" if holds_ids(table, column) else "item"
    if term in ("accident", "effect") and _SEVERITY_OR_NOT.search(table.headings[column]):
        cells = sample(table, column)
        if cells and all(is_a_grade(matrix, cell) for cell in cells):
            return "" if "severity" in terms and _is_another_view(table, column) else "severity"
        return term
    if term == "classification":
        is_severity = "severity" not in terms and any(key(cell) == "catastrophic" for cell in sample(table, column))
        return "severity" if is_severity else ""
    return "hazardous_event" if term == "risk" and _spells_out_the_risk(table, column, terms) else term


def _is_another_view(table: Table, column: int) -> bool:
    """'Impact' beside 'Severity' is no second assessment, unless something says that there are two."""
    return not any(map(stage_of, (table.groups[column], *(h for h in table.headings if term_of(h) == "severity"))))


def _holds_the_results(table: Table, column: int, terms: list[str]) -> bool:
    """'Status' may say Pass and Fail. An OK there could mean anything."""
    if "outcome" in terms or (terms[column] != "status" and "status" in terms):
        return False
    has_failures = any(cell[1:] and outcome_of(cell) == "fail" for cell in table.filled_cells(column))
    return _mostly_outcomes(table, column) or (terms[column] == "status" and has_failures)


def _mostly_outcomes(table: Table, column: int) -> bool:
    cells = [cell for cell in table.filled_cells(column) if not is_nothing(cell)]
    return sum(1 for cell in cells if cell[1:] and key(cell) != "ok" and outcome_of(cell)) * 2 > len(cells)


def _spells_out_the_risk(table: Table, column: int, terms: list[str]) -> bool:
    """A risk register may head its hazards 'Risk'."""
    if terms.index("risk") != column or any(
        subject_of(term) in _TITLE_SUBJECTS and "_id" not in term for term in terms
    ):
        return False
    cells = sample(table, column)
    is_named = {"cause", "mitigation"} <= set(terms[column:]) and "description" not in terms[:column]
    ratings = sum(bool(_A_RATING.search(cell)) for cell in cells)
    return (is_named or holds_prose(table, column)) and ratings * 2 < len(cells)
