"""Telling the initial severity, frequency and risk from the residual ones."""

import re
from typing import NamedTuple

from haztrace.errors import option
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.text import key
from haztrace.ingest.batch import Batch
from haztrace.ingest.tables.headings import stage_of
from haztrace.ingest.tables.table import Table
from haztrace.ingest.tables.words import first_release

_STAGES = ("initial", "residual")
_A_TARGET = re.compile(r"(?:target|ziel)(?!.*residual)", re.IGNORECASE)  # what is aimed at is no assessment
_A_FORECAST = re.compile(r"(?:expected|forecast|predicted|projected)(?!.*residual)", re.IGNORECASE)
_STAGE_OF_GROUP = {"uncontrolled": "initial", "untreated": "initial", "controlled": "residual", "treated": "residual"}
_REMARK = re.compile(r"\(([^\W\d]{4}[^()]*)\)")


class _RankColumn(NamedTuple):
    number: int
    heading: str
    stage: str | None  # as its heading, or the group above it, states


def rank_roles(table: Table, terms: list[str], batch: Batch) -> dict[int, str]:
    """A heading says whether it is initial or residual, or the group above it does; else the second is residual."""
    columns_by_rank: dict[str, list[_RankColumn]] = {}
    for number, term in enumerate(terms):
        if term in ("severity", "frequency", "risk") and not _A_TARGET.match(table.groups[number]):
            heading = table.headings[number]
            group = table.groups[number]
            stage = stage_of(heading) or stage_of(group) or _STAGE_OF_GROUP.get(key(group).removesuffix("_risk"))
            columns_by_rank.setdefault(term, []).append(_RankColumn(number, heading, stage))
    roles: dict[int, str] = {}
    for rank, columns in columns_by_rank.items():
        assessed = [column for column in columns if not _A_FORECAST.match(table.groups[column.number])]
        roles |= _roles_of_rank(table, rank, _narrowed(assessed or columns), batch)
    return roles


def _narrowed(columns: list[_RankColumn]) -> list[_RankColumn]:
    """Where the stages are unclear, leave out the columns that are least likely to be meant."""
    if not _stages(columns) and {column.stage for column in columns}.issuperset(_STAGES):
        columns = [column for column in columns if column.stage]  # the other is the current assessment
    if not _stages(columns):  # perhaps only one or two of them are headed in the usual words
        columns = [column for column in columns if first_release.rank_of(column.heading)] or columns
    return columns


def _roles_of_rank(table: Table, rank: str, columns: list[_RankColumn], batch: Batch) -> dict[int, str]:
    stages = _stages(columns)
    if not stages:
        batch.warn(
            table.sheet.at(table.last_header_row),
            f"it is unclear which {rank} column is the initial and which the residual one, so they are kept as "
            f"text. Head them 'Initial {rank}' and 'Residual {rank}', or say so with " + option("mapping") + ".",
        )
        return {column.number: f"{STATED}{rank}_{count}" for count, column in enumerate(columns, 1)}
    roles = {}
    for column, stage in zip(columns, stages, strict=True):
        roles[column.number] = rank if stage == "initial" and rank != "risk" else f"{stage}_{rank}"
    return roles


def _stages(columns: list[_RankColumn]) -> list[str]:
    """The stage of each column, or none at all if that is unclear."""
    stated = [column.stage for column in columns]
    free = [stage for stage in _STAGES if stage not in stated]
    if stated.count(None) > len(free) or _are_views_of_one_assessment(columns):
        return []
    stages = [stage or free.pop(0) for stage in stated]
    return stages if len(set(stages)) == len(stages) else []


def _are_views_of_one_assessment(columns: list[_RankColumn]) -> bool:
    """'Severity' beside 'Severity class', or 'Severity (people)' and 'Severity (environment)' wherever they stand."""
    headings = [column.heading for column in columns if not column.stage]
    remarks: set[str] = set()
    for heading in headings:
        remarks.update(map(key, _REMARK.findall(heading)))
    are_neighbours = columns[-1].number - columns[0].number == 1
    return len(set(map(key, headings))) > 1 and (are_neighbours or len(remarks) > 1)
