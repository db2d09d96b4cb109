"""FHA and hazard-log worksheets: each row gives a hazard and the items linked to it."""

import re
from collections import defaultdict
from itertools import pairwise

from haztrace.graph_schema.kinds import PLACEHOLDER
from haztrace.graph_schema.text import is_filler, one_line, parse_name, parse_text
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.columns import FieldColumn, read_fields
from haztrace.ingest.mentions import Mention, cited_ids, mention, mentions
from haztrace.ingest.risk_warnings import warn_of_doubtful_risks
from haztrace.ingest.tables import Row, Table
from haztrace.ingest.worksheet_layout import GROUPS, find_layout
from haztrace.ingest.worksheet_rows import HazardRows, gather_hazards

_ID_PREFIXES = {"Function": "FN", "Cause": "CAUSE", "Accident": "ACC", "Mitigation": "MIT", "Requirement": "REQ"}
_NUMBERED_ROLES = {"Function": ("function", "sub_function"), "Requirement": ("requirement",)}


def read_worksheet(table: Table, batch: Batch) -> None:
    _Worksheet(table, batch).read()


class _Worksheet:
    def __init__(self, table: Table, batch: Batch) -> None:
        self._batch, self._prefix = batch, batch.options.prefix
        self._layout = find_layout(table, batch)
        self._hazards = gather_hazards(table, self._layout, batch)
        self._own_ids = {hazard.id for hazard in self._hazards}
        self._described: set[str] = set()  # not merely cited, so this sheet knows their kind
        self._rows = [row for hazard in self._hazards for row in hazard.rows]
        names = table.column_names()
        self._fields = [
            FieldColumn(batch, "Hazard", name, names[column], column, self._rows)
            for column, name in self._layout.fields.items()
        ]
        self._numbered_kinds = {kind for kind in _NUMBERED_ROLES if self._numbers_are_unique(kind)}

    def read(self) -> None:
        drafts = []
        for hazard in self._hazards:
            source = hazard.rows[0].source
            with self._batch.noting(source):
                item = parse_name(self._prefix + hazard.id, "id")
                numbered = re.fullmatch(r"[\d. ]+", hazard.id) is not None
                drafts.append(Draft(item, "Hazard", self._values(hazard), source, True, numbered))
                self._batch.add(drafts[-1])
                # A row's mitigations answer its causes, unless one cell lists all the hazard's causes together.
                by_cause = len({self._cause_text(row) for row in hazard.rows} - {""}) > 1
                causes: list[str] = []
                for row in hazard.rows:
                    causes = self._link_surroundings(item, row) or causes
                    self._link_controls(causes if causes and (by_cause or len(causes) == 1) else [item], row)
        for column in self._fields:
            column.report()
        warn_of_doubtful_risks(drafts, self._batch)

    def _cause_text(self, row: Row) -> str:
        return one_line(" ".join(self._layout.texts(row.cells, "cause")))

    def _values(self, hazard: HazardRows) -> dict[str, Value | None]:
        given: dict[str, list[Value]] = defaultdict(list)
        for row in hazard.rows:
            for name, value in read_fields(self._fields, row).items():
                given[name] += [value] if value is not None and value not in given[name] else []
        values = {name: self._combine(hazard, name, found) for name, found in given.items()}
        return values | {"title": hazard.title}

    def _combine(self, hazard: HazardRows, name: str, found: list[Value]) -> Value | None:
        """One value for a field from all the rows of a hazard: every text, but only the worst rank or rate."""
        if len(found) < 2:
            return found[0] if found else None
        scale = name.removeprefix("residual_")
        if scale not in ("severity", "frequency", "threshold"):
            return "\n".join(map(str, found))
        worst = min(
            found, key=lambda value: self._batch.matrix.codes(scale).index(value) if isinstance(value, str) else value
        )
        self._batch.warn(
            hazard.rows[0].source, f"the rows of {hazard.id} differ in {name}; the strictest, {worst}, counts."
        )
        return worst

    def _link_surroundings(self, hazard: str, row: Row) -> list[str]:
        """Link where the hazard arises, what it leads to and what causes it. Returns the causes."""
        layout, link = self._layout, self._batch.link
        systems, functions = (
            list(filter(None, (one_line(layout.text(row.cells, role)) for role in roles))) for roles in GROUPS
        )
        system_ids = [self._cite("System", name, row, {"title": name}) for name in systems if not is_filler(name)]
        functions = [name for name in functions if not is_filler(name)]
        function_ids = [
            self._item("Function", mention(name), row, within=tuple(mention(outer).text for outer in functions[:depth]))
            for depth, name in enumerate(functions)
        ]
        for chain in (list(dict.fromkeys(system_ids)), list(dict.fromkeys(function_ids))):
            for outer, inner in pairwise(chain):
                link(inner, "PART_OF", outer, row.source)
            if chain:
                link(hazard, "ARISES_IN", chain[-1], row.source)
        for accident in self._items("Accident", row):
            link(hazard, "LEADS_TO", accident, row.source)
        for parent in cited_ids("\n".join(layout.texts(row.cells, "parent"))):
            link(hazard, "CAUSES", self._cite("Hazard", parent, row), row.source)
        causes = self._items("Cause", row, within=(hazard,))  # the same words elsewhere are another cause
        for cause in causes:
            link(cause, "CAUSES", hazard, row.source)
        return causes

    def _link_controls(self, targets: list[str], row: Row) -> None:
        mitigations, requirements = self._items("Mitigation", row), self._items("Requirement", row)
        # With several mitigations, the row does not say which one a requirement implements.
        if len(mitigations) == 1 and mitigations[0] in self._described:
            for requirement in requirements:
                self._batch.link(requirement, "IMPLEMENTS", mitigations[0], row.source)
            requirements = []
        for control in mitigations + requirements:
            for target in targets:
                self._batch.link(control, "MITIGATES", target, row.source)

    def _items(self, kind: str, row: Row, within: tuple[str, ...] = ()) -> list[str]:
        role = kind.lower()
        named = [one for cell in self._layout.texts(row.cells, role) for one in mentions(cell)]
        ids = cited_ids("\n".join(self._layout.texts(row.cells, f"{role}_id")))
        if len(ids) == 1 and named and not any(one.id for one in named):
            named = [Mention(id=ids[0], text=one_line(" ".join(self._layout.texts(row.cells, role))))]
        elif len(ids) == len(named) and not any(one.id for one in named):
            named = [Mention(id=item, text=one.text) for item, one in zip(ids, named, strict=True)]
        else:
            named += [Mention(id=item) for item in ids]
        return list(dict.fromkeys(self._item(kind, one, row, within) for one in named))

    def _item(self, kind: str, named: Mention, row: Row, within: tuple[str, ...] = ()) -> str:
        number = named.id if named.id.isdecimal() else named.number if kind in self._numbered_kinds else ""
        if not named.text:
            return self._cite(kind, named.id, row)
        if named.id and not number:
            item = parse_name(self._prefix + named.id, "id")
        else:
            item = f"{self._prefix}{_ID_PREFIXES[kind]}.{number or digest(*within, named.text)}"
        self._described.add(item)
        first = self._batch.items.get(item)
        if first is None or first.kind != kind or digest(str(first.values.get("title"))) != digest(named.text):
            self._batch.add(Draft(item, kind, {"title": parse_text(named.text)}, row.source, True, bool(number)))
        return item

    def _cite(self, kind: str, item: str, row: Row, values: dict[str, Value | None] | None = None) -> str:
        item = parse_name(item, "id")
        if item in self._own_ids or self._prefix + item in self._batch.items:
            item = self._prefix + item
        self._batch.citations.append(Draft(item, kind, values or {PLACEHOLDER: "yes"}, row.source))
        return item

    def _numbers_are_unique(self, kind: str) -> bool:
        """Numbers that run through the sheet name things; numbers that restart in each cell are only a list."""
        texts = defaultdict(set)
        for row in self._rows:
            for role in _NUMBERED_ROLES[kind]:
                for cell in self._layout.texts(row.cells, role):
                    for one in mentions(cell) if kind == "Requirement" else [mention(cell)]:
                        texts[one.number].add(digest(one.text))
        return all(len(found) == 1 for number, found in texts.items() if number)
