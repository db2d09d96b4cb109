"""A railway's own matrix, checked for holes, overlaps and cells out of order."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from haztrace.analysis.hazards.terms import YES_NO, Terms
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.matrices import CONDITIONS, Matrix, Rank
from haztrace.graph_schema.text import clean, excerpt, key
from haztrace.graph_schema.values import parse_number
from haztrace.ingest.files.opening import read_sheets
from haztrace.ingest.hazards.matrices.tables import CLASSES, DEFINITIONS, GRID, REMARKS, Line, find_tables
from haztrace.ingest.tables.headings import known_headings

MOST_CLASSES = 10
MOST_RANKS = 20
LONGEST_DEFINITION = 1000

_CODE = r"[A-Za-z]{0,2}\d{1,2}|[IVX]{1,4}|[A-Z]"
_CODE_FIRST = re.compile(rf"(?P<code>{_CODE})(?:[ .:=)\u2013\u2014-]* |[:=])(?P<name>\w.*)")
_CODE_LAST = re.compile(rf"(?P<name>\w.*?) ?\((?P<code>{_CODE})\)")
_BEFORE_SERVICE = Terms("what a class needs before service", dict.fromkeys(CONDITIONS, "") | {"nothing": "none"})
_RATE_HEADING = re.compile(r"rate_(from|to)(?:_per_hour|_per_h|_1_h|_h)?")


class _Band(NamedTuple):
    line: Line
    rank: Rank
    start: float | None
    end: float | None
    classes: list[int]


def read_matrix(path: Path) -> Matrix:
    name = clean(path.name)
    doubts = list[str]()
    sheets = read_sheets(path, None, doubts, known_headings)
    if doubts:  # a matrix is chosen once and for good
        raise InputError(f"{name} can be read in more than one way. Save it as XLSX or as CSV UTF-8.")
    return _Reader(find_tables(sheets)).matrix(name)


class _Reader:
    def __init__(self, tables: dict[str, list[Line]]) -> None:
        self._problems: list[str] = []
        self._header, *lines = tables[GRID]
        self._marks = next((line for line in lines if key(line.cell(0)).startswith("safety_critical")), None)
        definitions = next((line for line in lines if key(line.cell(0)) in DEFINITIONS), None)
        headings: dict[int, str] = {}
        self._definition_column: int | None = None
        for at, cell in enumerate(self._header.cells):
            if key(cell) in DEFINITIONS:
                self._definition_column = self._definition_column or at
            elif at and cell and key(cell) not in REMARKS:
                headings[at] = cell
        self._rate_columns = {m[1]: at for at, cell in headings.items() if (m := _RATE_HEADING.fullmatch(key(cell)))}
        self._severities: dict[int, Rank] = {}
        for at, cell in headings.items():
            if at not in self._rate_columns.values():
                self._severities[at] = _rank(cell, definitions.cell(at) if definitions else "")
        read = (0, *headings)
        self._lines = [line for line in lines if line not in (self._marks, definitions) and any(map(line.cell, read))]
        self._conditions = self._read_classes(*tables[CLASSES])

    def matrix(self, name: str) -> Matrix:
        self._raise_problems()
        bands = [self._band(line) for line in self._lines]
        self._check_ranks("severities", list(self._severities.values()))
        self._check_ranks("frequencies", [band.rank for band in bands])
        self._raise_problems()
        columns = list(self._severities)
        # People lay a matrix out either way round. The classes tell which end is the worse.
        if sum(band.classes[0] - band.classes[-1] for band in bands) > 0:
            columns = columns[::-1]
            bands = [band._replace(classes=band.classes[::-1]) for band in bands]
        if self._rate_columns:
            bands.sort(key=lambda band: -(band.start or 0.0))
            self._problems += _rate_problems(bands)
        elif sum(bands[0].classes) > sum(bands[-1].classes):
            bands.reverse()
        severities = tuple(self._severities[at] for at in columns)
        self._problems += _order_problems(bands, severities)
        critical = self._critical_count(columns)
        self._raise_problems()
        return Matrix(
            name,
            severities,
            tuple(band.rank for band in bands),
            tuple(self._conditions),
            tuple("".join(map(str, band.classes)) for band in bands),
            tuple(self._conditions.values()),
            tuple(band.start or 0.0 for band in bands) if self._rate_columns else (),
            critical,
        )

    def _read_classes(self, header: Line, *lines: Line) -> dict[str, str]:
        column = [key(cell) for cell in header.cells].index("before_service")
        conditions = dict[str, str]()
        for line in lines:
            name = line.cell(0)
            condition = _BEFORE_SERVICE.find(line.cell(column))
            if not key(name) or key(name) in map(key, conditions):
                self._note(line, f"the class '{excerpt(name)}' is blank or is listed twice. List each class once.")
            elif condition is None:
                self._note(line, f"say what '{excerpt(name)}' needs before service: one of {_BEFORE_SERVICE}.")
            else:
                conditions[name] = condition
        strictness = [list(CONDITIONS).index(condition) for condition in conditions.values()]
        if not 2 <= len(lines) <= MOST_CLASSES:
            self._note(header, f"a matrix has from 2 to {MOST_CLASSES} classes. List them below these headings.")
        elif strictness not in (sorted(strictness), sorted(strictness, reverse=True)):
            self._note(header, f"list the classes from worst to best, so that they need, in order: {_BEFORE_SERVICE}.")
        return conditions if strictness == sorted(strictness) else dict(reversed(conditions.items()))

    def _band(self, line: Line) -> _Band:
        rank = _rank(line.cell(0), line.cell(self._definition_column))
        known = [key(name) for name in self._conditions]
        classes = []
        for column, severity in self._severities.items():
            text = line.cell(column)
            cell = f"the cell for {severity.name} and {rank.name}"
            if key(text) in known:
                classes.append(known.index(key(text)))
            elif text:
                hint = did_you_mean(text, self._conditions) or f" Use one of {', '.join(self._conditions)}."
                self._note(line, f"{cell} holds '{excerpt(text)}', which is not one listed class.{hint}")
            else:
                self._note(line, f"{cell} is a hole in the matrix. Fill in its class.")
        if any(cell and not self._header.cell(at) for at, cell in enumerate(line.cells)):
            self._note(line, "a cell has no severity above it. Fill in the heading, or clear the cell.")
        return _Band(line, rank, self._rate(line, "from"), self._rate(line, "to"), classes)

    def _rate(self, line: Line, bound: str) -> float | None:
        text = line.cell(self._rate_columns.get(bound)).lstrip("\u2265>= " if bound == "from" else "< ")
        try:
            return parse_number(text, per_hour=True) if not re.fullmatch(r"[-0.,]*([eE][+-]?0+)?", text) else None
        except InputError as error:
            self._note(line, f"'Rate {bound}': {error}")
            return None

    def _check_ranks(self, scale: str, ranks: Sequence[Rank]) -> None:
        spellings = [word for rank in ranks for word in {key(rank.code), key(rank.name)}]
        if not 2 <= len(ranks) <= MOST_RANKS:
            self._note(self._header, f"a matrix has from 2 to {MOST_RANKS} {scale}, and this one has {len(ranks)}.")
        elif clashing := sorted({word for word in spellings if not word or spellings.count(word) > 1}):
            self._note(self._header, f"{scale} overlap: '{clashing[0]}' is blank or names two. Give each its own name.")

    def _critical_count(self, columns: Sequence[int]) -> int:
        if self._marks is None:
            return 2
        marks = [YES_NO.find(self._marks.cell(at) or "no") for at in columns]
        count = marks.count("yes")
        if not count or marks != ["yes"] * count + ["no"] * (len(marks) - count):
            self._note(self._marks, "write yes under the worst severity or severities, and no under the rest.")
        return count

    def _note(self, line: Line, problem: str) -> None:
        self._problems.append(f"{line.source}: {problem}")

    def _raise_problems(self) -> None:
        if self._problems:
            raise InputError(*self._problems[:MOST_RANKS])


def _rank(text: str, definition: str) -> Rank:
    text = excerpt(text)
    definition = excerpt(definition, LONGEST_DEFINITION)
    match = _CODE_FIRST.fullmatch(text) or _CODE_LAST.fullmatch(text)
    return Rank(match["code"], match["name"], (), definition) if match else Rank(text, text, (), definition)


def _rate_problems(bands: Sequence[_Band]) -> Iterator[str]:
    for upper, lower in pairwise(bands):
        pair = f"{lower.rank.name} and {upper.rank.name}"
        start = upper.start or 0.0
        if start == (lower.start or 0.0):
            yield f"{lower.line.source}: {pair} overlap, as both begin at {start:g}. Give each its own 'Rate from'."
        elif lower.end is not None and not math.isclose(lower.end, start):
            fault = "overlap" if lower.end > start else "leave a hole"
            yield f"{lower.line.source}: {pair} {fault} between {lower.end:g} and {start:g}. Make the two rates equal."
    top = bands[0].end
    if top:
        yield f"{bands[0].line.source}: there is a hole above {top:g}. Leave the highest 'Rate to' blank."
    bottom = bands[-1].start
    if bottom:
        yield f"{bands[-1].line.source}: there is a hole below {bottom:g}. Make the lowest 'Rate from' 0."


def _order_problems(bands: Sequence[_Band], severities: Sequence[Rank]) -> Iterator[str]:
    for row, band in enumerate(bands):
        for column, risk in enumerate(band.classes):
            for above, left in ((row - 1, column), (row, column - 1)):
                if min(above, left) >= 0 and bands[above].classes[left] > risk:
                    yield (
                        f"{band.line.source}: {severities[column].name} and {band.rank.name} has a worse class than "
                        f"{severities[left].name} and {bands[above].rank.name}, a greater risk. Correct one of the two."
                    )
