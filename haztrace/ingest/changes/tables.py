"""The tables of this area."""

from haztrace.ingest.batch import Batch
from haztrace.ingest.changes.headings import is_change_list, is_register
from haztrace.ingest.tables.shapes import Shape
from haztrace.ingest.tables.table import Table


def _read_register(table: Table, batch: Batch) -> None:
    from haztrace.ingest.changes.register import read_register

    read_register(table, batch)


def _read_changes(table: Table, batch: Batch) -> None:
    from haztrace.ingest.changes.change_lists import read_changes

    read_changes(table, batch)


SHAPES = (
    Shape(
        "configuration register",
        ("id", "equipment", "component", "model", "hardware_version", "software_version", "location", "installed"),
        is_register,
        _read_register,
    ),
    Shape("changes table", ("id", "title", "type", "targets", "field", "new_value"), is_change_list, _read_changes),
)
