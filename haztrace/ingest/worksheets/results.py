"""Test results that a list or trace matrix records beside its tests."""

from collections.abc import Sequence

from haztrace.errors import InputError
from haztrace.graph_schema.dates import date_order_of, parse_date
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.values import parse_value
from haztrace.ingest.batch import Batch
from haztrace.ingest.mentions import is_nothing
from haztrace.ingest.tables import Row, row_numbers
from haztrace.ingest.worksheets.layout import Layout
from haztrace.ingest.worksheets.part import Part, Ref, Result


def read_results(part: Part, layout: Layout, tests: Sequence[tuple[Row, list[Ref]]], batch: Batch) -> None:
    """Only a plain outcome, with a date, of one test is a run."""
    order = batch.options.date_order or date_order_of(layout.text(row.cells, "date") for row, _ in tests)
    undated, unclear = [], []
    for row, named in tests:
        text, date = (layout.text(row.cells, role) for role in ("outcome", "date"))
        if is_nothing(text):
            continue
        try:
            outcome = str(parse_value(KINDS["TestRun"].fields["outcome"], text, batch.matrix))
        except InputError:
            outcome = ""
        if not outcome or len(named) != 1:
            unclear.append(row.source.row)
        elif is_nothing(date):
            undated.append(row.source.row)
        else:
            with batch.noting(row.source):
                part.results.append(Result(named[0], outcome, parse_date(date, order), row.source))
    for numbers, why in (
        (undated, "a test run needs its date, in a column headed 'Date'"),
        (unclear, "a test run needs one test and an outcome of pass, fail, error or skip"),
    ):
        if numbers:
            batch.warn(part.table, f"the result in {row_numbers(numbers)} does not count as evidence: {why}.")
