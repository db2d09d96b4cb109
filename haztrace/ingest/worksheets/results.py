"""Test results that a worksheet records beside its tests. A doubtful pass is no evidence; a failure always counts."""

from collections.abc import Sequence

from haztrace.graph_schema.dates import date_order_of, parse_date
from haztrace.graph_schema.values import FAILURES, Value
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.mentions import is_nothing
from haztrace.ingest.plain_tables import run_id, run_title
from haztrace.ingest.tables import Row, Table, row_numbers
from haztrace.ingest.words.outcomes import outcome_of
from haztrace.ingest.worksheets.layout import Layout
from haztrace.ingest.worksheets.log_view import LogView
from haztrace.ingest.worksheets.part import Part, Ref, Result

_UNCLEAR = "does not count as evidence: a test run needs one test and an outcome of pass, fail, error or skip"
_UNDATED = "does not count as evidence: a test run needs its date, in a column headed 'Date'"
_UNDATED_FAILURE = "is a failure with no date, so it stands until a pass dated after it was first imported"
_SHARED_FAILURE = "is a failure of several tests, so it counts for each. To tell them apart, give each its own row"


def read_results(
    part: Part, table: Table, layout: Layout, tests: Sequence[tuple[Row, list[Ref]]], batch: Batch
) -> None:
    order = batch.options.date_order or date_order_of(layout.text(row.cells, "date") for row, _ in tests)
    doubts: dict[str, list[int]] = {}
    for row, named in tests:
        text, date = (layout.text(row.cells, role) for role in ("outcome", "date"))
        outcome, is_dated = outcome_of(text), not is_nothing(date)
        if not outcome and is_nothing(text):
            continue
        doubt = _doubt(outcome, len(named), is_dated)
        if doubt:
            doubts.setdefault(doubt, []).append(row.source.row)
        for test in named if doubt != _UNCLEAR else ():
            with batch.noting(row.source):
                when = parse_date(date, order) if is_dated else ""
                part.results.append(Result(test, outcome, when, row.source, table.sheet.sha256))
    for doubt, numbers in doubts.items():
        batch.warn(part.table, f"the result in {row_numbers(numbers)} {doubt}.")


def _doubt(outcome: str, tests: int, is_dated: bool) -> str:
    if outcome in FAILURES and tests:
        return _SHARED_FAILURE if tests > 1 else "" if is_dated else _UNDATED_FAILURE
    return _UNCLEAR if not outcome or tests != 1 else "" if is_dated else _UNDATED


def enter_results(parts: Sequence[Part], batch: Batch, log: LogView) -> None:
    undated: dict[str, Result] = {}
    for test, result in ((part.ids[result.test], result) for part in parts for result in part.results):
        if result.date:
            run = run_id(test, result.date, "", [f"date={result.date}", f"outcome={result.outcome}"])
            _enter(run, test, result, {"title": run_title(test, result.date, result.outcome)}, batch)
        elif result.outcome in FAILURES or (result.outcome == "pass" and test not in undated):
            undated[test] = result
    _enter_undated(undated, batch, log)


def _enter_undated(results: dict[str, Result], batch: Batch, log: LogView) -> None:
    """A test's undated runs are numbered from its first failure, and each differs from the one before.

    So the same result adds nothing, but a test that fails anew does. The passes in between override no failure.
    """
    before, number = dict.fromkeys(results, "pass"), 0
    while before:
        number += 1
        runs = {test: f"RUN.{test}.undated.{number}" for test in before}
        known = log.nodes(runs.values())
        for test, run in runs.items():
            result = results[test]
            if run in known:
                before[test] = str(known[run].fields["outcome"])
            elif before.pop(test) != result.outcome:
                values: dict[str, Value | None] = {
                    "title": f"Run of {test} at an unknown time: {result.outcome}",
                    "date": log.transaction.now().date().isoformat(),
                    "undated": "yes",
                    "report_sha256": result.sha256,
                }
                _enter(run, test, result, values, batch)


def _enter(run: str, test: str, result: Result, values: dict[str, Value | None], batch: Batch) -> None:
    values = {"outcome": result.outcome, "date": result.date} | values
    batch.items.setdefault(run, Draft(run, "TestRun", values, result.source))
    batch.link(run, "RESULT_OF", test, result.source)
