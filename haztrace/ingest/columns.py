"""Reading a table's cells into the fields of an item."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from haztrace.errors import InputError
from haztrace.graph_schema.dates import DateOrder, date_order_of
from haztrace.graph_schema.kinds import KINDS, STATED, field_named
from haztrace.graph_schema.text import excerpt, is_filler, key
from haztrace.graph_schema.values import Value, parse_value
from haztrace.ingest.batch import Batch
from haztrace.ingest.tables import Row

_SCALE_IN_HEADING = re.compile(r"\d\s*(?:-|\u2013|to|\.\.)\s*(\d+)")


class FieldColumn:
    def __init__(self, batch: Batch, kind: str, name: str, heading: str, column: int, rows: Sequence[Row]) -> None:
        """`rows` are all those of this kind, because a column as a whole tells how to read each of its cells."""
        self._batch, self._heading, self._column, self._rows = batch, heading, column, rows
        self.field = field_named(kind, STATED + key(name) if KINDS[kind].is_computed(name) else name)
        self._unranked: list[Row] = []

    @property
    def is_used(self) -> bool:
        return any(self._texts())

    def read(self, row: Row, values: dict[str, Value | None]) -> None:
        text, name = row.cells[self._column], self.field.name
        if self.field.type in ("severity", "frequency"):
            values[name] = self._rank(text)
            values.setdefault(STATED + name, None)
            if text and values[name] is None:
                values[STATED + name] = text
                self._unranked.append(row)
            return
        if name in ("threshold", "no_mitigation_reason") and is_filler(text):
            text = ""
        try:
            order = self._date_order if self.field.type == "date" else None
            value = parse_value(self.field, text, self._batch.matrix, order)
        except InputError as error:
            self._batch.problem(row.source, f"column '{self._heading}': {error}")
            return
        if values.get(name) is None:
            values[name] = value
        elif value not in (None, values[name]):
            self._batch.problem(row.source, f"two columns give a different {name}. Remove or rename '{self._heading}'.")

    def report(self) -> None:
        if not self._unranked:
            return
        matrix, name = self._batch.matrix, self.field.name
        texts = list(dict.fromkeys(f"'{excerpt(row.cells[self._column], 30)}'" for row in self._unranked))
        ranks = matrix.describe(self.field.type)
        self._batch.warn(
            self._unranked[0].source,
            f"column '{self._heading}' holds {', '.join(texts[:5])} in {len(self._unranked)} row(s), which is no "
            f"{self.field.type} of the {matrix.name} matrix. It is kept as {STATED}{name} and the risk is left "
            f"unassessed. To assess it, write one of {ranks}.",
        )

    def _rank(self, text: str) -> str | None:
        if not text or (text.isdigit() and self._is_on_another_scale):
            return None
        return self._batch.matrix.find_rank(self.field.type, text)

    @cached_property
    def _is_on_another_scale(self) -> bool:
        """On a scale of 1 to 5, a 2 is not the matrix's 2."""
        numbers = [*filter(str.isdigit, self._texts()), *_SCALE_IN_HEADING.findall(self._heading)]
        return not set(numbers) <= set(self._batch.matrix.codes(self.field.type))

    @cached_property
    def _date_order(self) -> DateOrder | None:
        return self._batch.options.date_order or date_order_of(self._texts())

    def _texts(self) -> Iterable[str]:
        return (row.cells[self._column] for row in self._rows)


def read_fields(columns: Iterable[FieldColumn], row: Row) -> dict[str, Value | None]:
    values: dict[str, Value | None] = {}
    for column in columns:
        column.read(row, values)
    return values
