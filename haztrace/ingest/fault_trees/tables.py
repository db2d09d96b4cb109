"""The tables of this area."""

import re
from collections.abc import Sequence

from haztrace.graph_schema.text import key
from haztrace.ingest.batch import Batch
from haztrace.ingest.tables.shapes import Shape
from haztrace.ingest.tables.table import Table

_HEADINGS = ("id", "parent", "gate", "k", "rate", "test_interval", "ccf_group", "beta", "allocated", "source", "title")
_IN_HOURS = re.compile(r"(?:_in|_per|_1)?_(?:h|hr|hrs|hours?)$")
_OTHER_NAMES = {
    "failure_rate": "rate",
    "lambda": "rate",
    "proof_test_interval": "test_interval",
    "mean_down_time": "repair_time",
    "mttr": "repair_time",
    "beta_factor": "beta",
    "parent_id": "parent",
    "gate_type": "gate",
}


def column_name(heading: str) -> str:
    name = _IN_HOURS.sub("", key(heading))
    return _OTHER_NAMES.get(name, name)


def _recognises(headings: Sequence[str]) -> bool:
    return set(_HEADINGS[:3]) <= set(map(column_name, headings))


def _read(table: Table, batch: Batch) -> None:
    from haztrace.ingest.fault_trees.plain import plain_trees

    plain_trees(batch).read(table, list(map(column_name, table.headings)))


SHAPES = (Shape("fault tree", _HEADINGS, _recognises, _read),)
