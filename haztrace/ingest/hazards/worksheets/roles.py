"""Giving each column of a worksheet its role."""

import re
from collections import defaultdict

from haztrace.graph_schema.kinds import KINDS, STATED
from haztrace.graph_schema.text import key
from haztrace.ingest.batch import Batch
from haztrace.ingest.files.sheet import column_letters
from haztrace.ingest.hazards.worksheets.layout import LISTS, RESULTS, roles_for
from haztrace.ingest.hazards.worksheets.side_lists import side_list_columns
from haztrace.ingest.hazards.worksheets.terms import find_terms, goes_with, sample, subject_of
from haztrace.ingest.sheet_mapping import IGNORE, KEEP
from haztrace.ingest.tables.headings import FMEA, HAZOP, WORKSHEETS, names_an_id, points_elsewhere, stage_of
from haztrace.ingest.tables.mentions import are_references
from haztrace.ingest.tables.table import Table
from haztrace.ingest.tables.words import first_release

# What may name the row's own item, the most telling first.
_OWN_SUBJECTS = {
    "Hazard": ("hazard", "hazardous_event", "failure_mode", "failure_condition", "deviation"),
    "Cause": ("failure_mode", "problem"),
    "Mitigation": ("mitigation",),
    "Requirement": ("requirement",),
    "Test": ("test",),
    "": (),
}
_ROLE_OF_SUBJECT = {"hazardous_event": "hazard", "item": "component"}
_REMARK = re.compile(r"\(([^\W\d]{4}[^()]*)\)")
_LAST = 100


def find_roles(table: Table, batch: Batch) -> dict[int, str]:
    """The user's mapping, and for the other columns what their headings suggest. Those left out are kept."""
    names, terms = table.column_names(), find_terms(table, batch.matrix)
    given = {names.index(name): role for name, role in table.mapping.columns.items()}
    if beside := [column for column in side_list_columns(table, terms) if column not in given]:
        letters = ", ".join(map(column_letters, beside))
        batch.warn(table.sheet.at(), f"skipped: a legend or pick list beside the table, in column {letters}.")
        given |= dict.fromkeys(beside, IGNORE)
    terms = ["" if column in given else term for column, term in enumerate(terms)]
    kind, allowed = WORKSHEETS[table.shape], roles_for(table.shape)
    roles = rank_roles(table, terms, batch) if "severity" in allowed else {}
    roles = {column: role for column, role in roles.items() if role not in given.values()} | given
    for role, candidates in (("title", _titles), ("id", _ids), ("description", _descriptions)):
        free = [column for column in candidates(table, terms, roles) if column not in roles] if kind else []
        if free and role not in roles.values():
            roles[free[0]] = role
    by_preference = sorted(range(len(terms)), key=lambda column: _released_order(table, column))
    for column in (column for column in by_preference if column not in roles):
        role = _other_role(table, terms, column, roles)
        if role.startswith(STATED) or (role in allowed and (role in (*LISTS, *RESULTS) or role not in roles.values())):
            roles[column] = role
    levels = sorted(column for column, role in roles.items() if role == "requirement_id" and column not in given)
    if not kind and levels[1:]:  # system requirements, then those derived from them
        roles |= dict.fromkeys(levels[:-2], KEEP) | {levels[-2]: "parent"}
    return roles


def rank_roles(table: Table, terms: list[str], batch: Batch) -> dict[int, str]:
    """A heading says whether it is initial or residual, or the group above it does; else the second is residual."""
    columns_by_rank = defaultdict(list)
    for column, term in enumerate(terms):
        if term in ("severity", "frequency", "risk"):
            columns_by_rank[term].append((column, stage_of(table.headings[column]) or stage_of(table.groups[column])))
    roles: dict[int, str] = {}
    for rank, columns in columns_by_rank.items():
        stages = _stages(table, columns)
        if not stages and {stage for _, stage in columns} >= {"initial", "residual"}:  # and the current one
            columns = [pair for pair in columns if pair[1]]
            stages = _stages(table, columns)
        if not stages:  # perhaps only one or two of them are headed in the usual words
            columns = [pair for pair in columns if first_release.rank_of(table.headings[pair[0]])] or columns
            stages = _stages(table, columns)
        for (column, _), stage in zip(columns, stages, strict=False):
            roles[column] = rank if stage == "initial" and rank != "risk" else f"{stage}_{rank}"
        if not stages:
            batch.warn(
                table.sheet.at(table.last_header_row),
                f"it is unclear which {rank} column is the initial and which the residual one, so they are kept as "
                f"text. Head them 'Initial {rank}' and 'Residual {rank}', or say so with --mapping.",
            )
            roles |= {column: f"{STATED}{rank}_{number}" for number, (column, _) in enumerate(columns, 1)}
    return roles


def _stages(table: Table, columns: list[tuple[int, str | None]]) -> list[str]:
    free = [stage for stage in ("initial", "residual") if stage not in (stated for _, stated in columns)]
    stages = [stated or (free.pop(0) if free else "") for _, stated in columns]
    unlabelled = {key(table.headings[column]) for column, stated in columns if not stated}
    # Side by side, 'Severity' and 'Severity class' are two views of one assessment.
    # So are 'Severity (people)' and 'Severity (environment)', wherever they stand.
    remarks = {
        key(remark) for column, stated in columns if not stated for remark in _REMARK.findall(table.headings[column])
    }
    are_two_views = len(unlabelled) > 1 and (columns[-1][0] - columns[0][0] == 1 or len(remarks) > 1)
    return [] if "" in stages or len(set(stages)) < len(stages) or are_two_views else stages


def _in_order(table: Table, terms: list[str], wanted: list[str]) -> list[int]:
    columns = (column for column, term in enumerate(terms) if term in wanted)
    return sorted(columns, key=lambda column: (wanted.index(terms[column]), _released_order(table, column)))


def _released_order(table: Table, column: int) -> tuple[int, int]:
    return min(first_release.roles_of(table.headings[column]).values(), default=_LAST), column


def _titles(table: Table, terms: list[str], _: dict[int, str]) -> list[int]:
    kind = WORKSHEETS[table.shape]
    subjects = ("deviation",) if table.shape == HAZOP else _OWN_SUBJECTS[kind]
    spelled = [subject + ending for subject in subjects for ending in ("", "_title", "_description")]
    if kind in ("Hazard", "Cause"):
        return _in_order(table, terms, [*spelled, "title", "description", "guide_word"])
    steps = ["test_steps"] if kind == "Test" else []
    return _in_order(table, terms, [spelled[1], "title", spelled[0], spelled[2], "description", *steps])


def _descriptions(table: Table, terms: list[str], _: dict[int, str]) -> list[int]:
    kind = WORKSHEETS[table.shape]
    subject = _OWN_SUBJECTS[kind][0]
    wanted = [f"{subject}_description", "description"]
    return _in_order(table, terms, wanted if kind in ("Hazard", "Cause") else [*wanted, subject])


def _ids(table: Table, terms: list[str], roles: dict[int, str]) -> list[int]:
    kind = WORKSHEETS[table.shape]
    title = next((column for column, role in roles.items() if role == "title"), len(terms))
    own = [f"{subject}_id" for subject in _OWN_SUBJECTS[kind]]
    columns = _in_order(table, terms, [*own, "id", "reference", "number"])
    columns = [column for column in columns if not points_elsewhere(table.headings[column])]
    if kind not in ("Hazard", "Cause"):  # of two levels of requirement, the one beside the title
        columns.sort(key=lambda column: (column > title, terms[column] not in own, -column * (terms[column] in own)))
    if table.shape == HAZOP:  # its last columns may cite the hazard log
        columns = [column for column in columns if column < title or terms[column] != "hazard_id"]
    if kind in ("Hazard", "Cause") and not columns:
        columns = [column for column in range(title) if not terms[column] and _numbers_the_rows(table, column, title)]
    return [column for column in columns if table.shape != FMEA or not _numbers_the_parts(table, terms, column, title)]


def _numbers_the_rows(table: Table, ids: int, title: int) -> bool:
    """The first column, headed like 'PHA No', with one id for each title."""
    is_first = not any(table.headings[:ids]) and names_an_id(table.headings[ids])
    cells = (table.sheet.cell(row, ids) for row in table.body if table.sheet.cell(row, title))
    return is_first and all(map(are_references, cells)) and goes_with(table, ids, title)


def _numbers_the_parts(table: Table, terms: list[str], ids: int, title: int) -> bool:
    """An FMEA often numbers its components, each of which has several failure modes."""
    part = next((column for column, term in enumerate(terms) if term in ("component", "item", "function")), None)
    if part is None or terms[ids] == "failure_mode_id":
        return False
    rows = [[table.sheet.cell(row, column) for column in (ids, part, title)] for row in table.body]
    numbered = {(number, name) for number, name, mode in rows if number and mode}
    one_each = len(numbered) == len({name for _, name in numbered if name})
    return one_each and 0 < len(numbered) < len({tuple(row) for row in rows if row[2]})


def _other_role(table: Table, terms: list[str], column: int, roles: dict[int, str]) -> str:
    kind, term, heading = WORKSHEETS[table.shape], terms[column], table.headings[column]
    subject = subject_of(term)
    role = _ROLE_OF_SUBJECT.get(subject, subject)
    if kind and not term and key(heading) in KINDS[kind].fields:
        return key(heading)
    if term == "run_detail" and kind != "Hazard":
        return STATED + key(heading)  # of the run, so no change to the test
    if role == "parent" or (role == "hazard" and table.shape == HAZOP and term.endswith("_id")):
        return "parent"
    if term == "requirement_id" and kind == "Requirement":
        own = next((at for at, taken in roles.items() if taken == "id"), 0)
        return "parent" if column < own else ""
    if role == "requirement" and table.shape == FMEA and not any(roles.get(at) == "title" for at in range(column)):
        return ""  # what the item fails to meet, and no control of that failure
    if role == "failure_mode" and kind in ("Mitigation", "Requirement", "", "Hazard"):
        role = "cause" if kind != "Hazard" or "component" in terms else ""
    if role == "subsystem" and table.shape == FMEA and {"component", "item"}.isdisjoint(map(subject_of, terms)):
        return "component"
    if role == "accident" and kind == "Cause":
        return role if "hazard" in map(subject_of, terms) else ""  # only a hazard leads to an accident
    if (
        term.endswith("_description")
        and {subject, f"{subject}_title"} & set(terms)
        and not first_release.roles_of(heading)
    ):
        return ""
    if role in RESULTS and not _is_of_a_run(table, terms, column):
        return ""
    return "" if role in ("id", "title", "description") else f"{role}_id" if term.endswith("_id") else role


def _is_of_a_run(table: Table, terms: list[str], column: int) -> bool:
    """An analysis has results and dates of its own, so there they must stand with a test."""
    outcomes = [at for at, term in enumerate(terms) if term.endswith("outcome")]
    if not outcomes or not (sample(table, column) or terms.count(terms[column]) > 1):
        return False
    if WORKSHEETS[table.shape] not in ("Hazard", "Cause"):
        return True
    return "test" in map(subject_of, terms) and any(abs(column - at) <= 1 for at in outcomes)
