"""A table of hazards' ids with their tolerable rates and SILs. It adds no hazard, and an empty cell changes nothing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from haztrace.analysis.programme.thresholds.limits import SIL_FIELDS, read_sil, statements
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, is_filler, key, parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.programme.record_tables import RecordTable, Values
from haztrace.ingest.tables.columns import FieldColumn, read_fields
from haztrace.ingest.tables.roles import bare, columns_of
from haztrace.ingest.tables.shapes import Shape
from haztrace.ingest.tables.table import Table
from haztrace.platform.store import Transaction

_RATES = ("thr", "threshold", "tolerable_hazard_rate", "tolerable_rate", "tolerable_hazard_rate_thr")
_HOURLY = ("", "_per_hour", "_per_h", "_per_hr", "_h", "_hr", "_hour", "_1_h", "_h_1")
_HOURLY_RATES = [rate + unit for rate, unit in product(_RATES, _HOURLY)]
_ROLES = {
    "id": "hazard_id hazard_no hazard_ref haz_id id",
    "threshold": " ".join(_HOURLY_RATES),
    "sil": " ".join(SIL_FIELDS),
}
_REMARKS = ("", "comment", "comments", "remark", "remarks", "note", "notes", "source", "justification")


class _ThresholdTable(RecordTable):
    @property
    def shape(self) -> Shape:
        return replace(super().shape, name="thresholds table", roles=tuple(_ROLES))

    def find_columns(self, headings: Sequence[str]) -> dict[str, int]:
        return columns_of(headings, _ROLES)

    def is_evident(self, headings: Sequence[str]) -> bool:
        """With any column but remarks beside them, it may be a worksheet."""
        known = self.find_columns(headings).values()
        others = [heading for column, heading in enumerate(headings) if column not in known]
        return self.can_read(headings) and all(bare(heading) in _REMARKS for heading in others)

    def read(self, table: Table, batch: Batch) -> None:
        columns = self.find_columns(table.headings)
        rows = list(table.rows(batch))
        batch.partial.add(table.sheet.at())
        _check_columns(table, columns, batch)
        fields = []
        for role in sorted(columns.keys() - {"id"}):
            fields.append(FieldColumn(batch, "Hazard", role, table.headings[columns[role]], columns[role], rows))
        drafts: dict[str, Draft] = {}
        for row in rows:
            with batch.noting(row.source):
                hazard = parse_name(row.cells[columns["id"]], "id")
                if hazard in drafts:
                    raise InputError(f"{hazard} is also in {drafts[hazard].source}. Keep one row for each hazard.")
                drafts[hazard] = Draft(hazard, "Hazard", _stated(read_fields(fields, row)), row.source)
        batch.with_log.append(partial(_enter, list(drafts.values()), batch))


def _check_columns(table: Table, columns: dict[str, int], batch: Batch) -> None:
    header = table.sheet.at(table.last_header_row)
    for column, heading in enumerate(table.headings):
        if column == columns.get("threshold") and key(table.heading_with_unit(column)) not in _HOURLY_RATES:
            batch.problem(header, f"column '{heading}' must give rates per hour, in full. Head it 'THR (per hour)'.")
        elif column not in columns.values() and table.filled_cells(column):
            batch.warn(header, f"column '{heading}' is left out. This table gives only thresholds and SILs.")


def _stated(values: Values) -> Values:
    stated = {name: value for name, value in values.items() if value is not None and not is_filler(str(value))}
    if "sil" in stated and read_sil(str(stated["sil"])) is None:
        raise InputError(f"'{excerpt(str(stated['sil']))}' is not a SIL. Write 0 to 4, or 'basic integrity'.")
    return dict(stated)


def _enter(drafts: Sequence[Draft], batch: Batch, transaction: Transaction) -> None:
    """A hazard may be in the log, or in another file of this import."""
    nodes = transaction.graph.nodes(draft.id for draft in drafts)
    for draft in drafts:
        node = nodes.get(draft.id)
        given = batch.items.get(draft.id)
        with batch.noting(draft.source):
            if given and given.kind == "Hazard":
                _add_to(given, draft.values)
            elif node and node.kind == "Hazard" and not node.is_placeholder:
                batch.add(replace(draft, values=_in_its_spelling(node, draft.values)))
            else:
                raise InputError(f"there is no hazard {draft.id}. Correct the id, or import the hazards first.")


def _add_to(hazard: Draft, values: Values) -> None:
    spellings = {name.casefold(): name for name in hazard.values}
    for role, value in values.items():
        name = spellings.get(role, role)
        if hazard.values.get(name) not in (None, value):
            raise InputError(f"{hazard.source} gives {hazard.id} another {name}. Make the two agree.")
        hazard.values[name] = value


def _in_its_spelling(hazard: Node, values: Values) -> Values:
    """The SIL replaces the one that the hazard states, under whatever name."""
    spelt = dict(values)
    if "sil" in values:
        names = [name for name, _ in statements(hazard, SIL_FIELDS)] or ["sil"]
        spelt |= dict.fromkeys(names, spelt.pop("sil"))
    return spelt


TABLES = (_ThresholdTable("Hazard", {}, needed=("id", "threshold|sil"), telling=()),)
