"""Reading the JUnit reports of an import into its batch: a run for every case."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from operator import attrgetter
from pathlib import Path

from haztrace.errors import InputError, command, option
from haztrace.graph_schema.dates import span
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.evidence.junit.absences import note_absences
from haztrace.ingest.evidence.junit.blocked_suites import BlockedSuites
from haztrace.ingest.evidence.junit.cases import Case
from haztrace.ingest.evidence.junit.repeats import RunIds
from haztrace.ingest.evidence.junit.reports import Report, dates_of, read_report
from haztrace.ingest.evidence.junit.suites import is_unloaded_jest_file
from haztrace.ingest.evidence.junit.tests import Tests, case_key
from haztrace.ingest.evidence.terms import term
from haztrace.platform.store import Transaction

_CONFIGURATION = frozenset({"ran_on", "configuration", "config", "config_item", "configuration_item"})


def read_junit(paths: Sequence[Path], batch: Batch) -> None:
    reports = {report.sha256: report for report in (read_report(path, batch) for path in paths)}.values()
    empty = [report.source for report in reports if not report.cases]
    if len(empty) == len(reports):
        raise InputError(*(f"{source} is a test report with no test cases. Check that they ran." for source in empty))
    for source in empty:
        batch.warn(source, "skipped: it has no test cases.")
    for report in reports:
        batch.tables[report.source] = f"{report.format} report"
        batch.partial.add(report.source)
    batch.with_log.append(partial(_enter, [report for report in reports if report.cases], batch))


def _enter(reports: Sequence[Report], batch: Batch, transaction: Transaction) -> None:
    runs = _Runs(reports, transaction, batch)
    placed = [(report, runs.place(report)) for report in reports]
    for report, dates in placed:
        batch.options.progress(f"Matching the cases of {report.source.file}")
        runs.enter(report, dates)
    runs.revise_earlier(placed)


class _Runs:
    def __init__(self, reports: Sequence[Report], transaction: Transaction, batch: Batch) -> None:
        cases = [case for report in reports for case in report.cases]
        self._graph = transaction.graph
        self._now = transaction.now()
        self._batch = batch
        self._tests = Tests(cases, transaction, batch)
        self._run_ids = RunIds(reports, self._tests.earlier, self._graph, self._now, batch)
        self._ids: dict[Report, list[str]] = {}
        self._blocked_suites = BlockedSuites(self._graph)
        self._newer: list[Case] = []
        self._ran_on = [one_line(item) for item in batch.options.ran_on]
        named = {*self._ran_on, *map(_configuration, cases)}
        kinds = {item: node.kind for item, node in self._graph.nodes(named).items() if not node.retired}
        kinds |= {item: batch.items[item].kind for item in named if item in batch.items}
        self._units = {item for item, kind in kinds.items() if kind == "ConfigItem"}
        wrong = [item for item in self._ran_on if item not in self._units]
        if wrong:
            raise InputError(
                option("ran-on")
                + f": {wrong[0]} is not a ConfigItem in the log. "
                + command("list", "ConfigItem")
                + " has them."
            )

    def place(self, report: Report) -> list[str | None]:
        """The date of each case. Every report is placed before any is entered, so their order does not matter."""
        dates = dates_of(report, self._now, self._batch)
        self._ids[report] = self._run_ids.of(report, dates[0])
        is_known = self._graph.nodes(self._ids[report][:1])
        for case, date in zip(report.cases, dates, strict=True):
            if case.scope and not is_known:
                self._blocked_suites.add(case, min(self._span(date)[1], self._now.timestamp()))
        return dates

    def enter(self, report: Report, dates: Sequence[str | None]) -> None:
        ids = self._ids[report]
        nodes = self._graph.nodes(ids)
        for run, case, date in zip(ids, report.cases, dates, strict=True):
            if run not in nodes and not (date and self._is_outdated(case, date)):
                self._tests.take_back(case)
        stopped = tuple(f"{case.scope}." for case in report.cases if case.scope and case.outcome != "skip")
        unused = []
        for run, case, date in zip(ids, report.cases, dates, strict=True):
            node = nodes.get(run)
            if node:
                if not node.retired:
                    self._link(run, case, node.run_until)
                    self._add_details(node, case, report)
            elif self._link(run, case, self._span(date)[1]):
                case.doubt = case.doubt or self._doubt(case, date, stopped)
                self._batch.add(Draft(run, "TestRun", self._values(case, date, report), case.source))
                self._newer += [case] if date and case.outcome == "pass" and not self._is_outdated(case, date) else []
            else:
                unused.append(case.full_name)
        self._warn_of_cases(report, unused)

    def revise_earlier(self, placed: Sequence[tuple[Report, Sequence[str | None]]]) -> None:
        for case in self._newer:
            self._tests.drop_links(case)
        self._blocked_suites.doubt_earlier_passes(self._tests.earlier, self._batch)
        ran_by = {report: max(self._span(date)[1] for date in set(dates)) for report, dates in placed}
        note_absences(ran_by, self._tests.earlier, self._graph, self._batch)

    def _doubt(self, case: Case, date: str | None, stopped: tuple[str, ...]) -> str:
        if case.outcome != "pass":
            return ""
        if case.full_name.startswith(stopped):
            return f"{excerpt(case.group)} failed outside its cases"
        return self._blocked_suites.doubt(case, self._span(date)[0] if date else -math.inf)

    def _link(self, run: str, case: Case, until: float) -> list[str]:
        earlier = self._tests.earlier.get(case_key(case))
        tests = self._tests.enter(case, is_outdated=earlier is not None and until < earlier.run_from)
        for test in tests:
            self._batch.link(run, "RESULT_OF", test, case.source)
        for unit in sorted(self._units & {*self._ran_on, _configuration(case)}) if tests else ():
            self._batch.link(run, "RAN_ON", unit, case.source)
        return tests

    def _values(self, case: Case, date: str | None, report: Report) -> dict[str, Value | None]:
        # The log dates a run from the future by its import. A clock in another zone must not so make an old one new.
        is_unplaced = date is None or (self._span(date)[0] > self._now.timestamp() and self._is_outdated(case, date))
        return {
            "title": f"Run of {excerpt(case.name, 120)}: {case.outcome}" + " on a retry" * case.flaky,
            "outcome": case.outcome,
            "date": date or self._now.date().isoformat(),
            "undated": "yes" if is_unplaced else None,
            "flaky": "yes" if case.flaky else None,
            "doubt": case.doubt or None,
            "message": case.message or None,
            "configuration": ", ".join(self._ran_on) or _configuration(case) or None,
            "report": report.source.file,
            "report_sha256": report.sha256,
            "report_case": case_key(case),
            "report_suite": case.suite or (report.format if report.format != "JUnit" else None),
            "report_scope": case.scope or None,
            "report_cites": "\n".join(sorted(self._tests.stated(case))) or None,
            **self._batch.options.run_details,
        }

    def _add_details(self, run: Node, case: Case, report: Report) -> None:
        """Importing a report again can give its runs a stage, a tester or a procedure, but not another one."""
        added: dict[str, Value | None] = {}
        for name, text in self._batch.options.run_details.items():
            if name not in run.fields:
                added[name] = text
            elif run.fields[name] != text:
                self._batch.warn(report.source, f"its runs keep the {name} '{excerpt(str(run.fields[name]))}'.")
        if added and run.id not in self._batch.items:
            self._batch.add(Draft(run.id, "TestRun", added, case.source))

    def _is_outdated(self, case: Case, date: str) -> bool:
        earlier = self._tests.earlier.get(case_key(case))
        return earlier is not None and self._span(date)[0] < self._span(earlier.date)[0]

    def _span(self, date: str | None) -> tuple[float, float]:
        return span(date or self._now.isoformat(), self._now.tzinfo)

    def _warn_of_cases(self, report: Report, unused: Sequence[str]) -> None:
        cases = report.cases
        notes = {
            "skipped, because their tests are retired": unused,
            "flaky, since they passed only on a retry": [case.name for case in cases if case.flaky],
            "not linked, because they are not exactly the id of a requirement or test": [
                text for case in cases for text in sorted(self._tests.citations[case].unclear)
            ],
            "could not be loaded, so the passes of any cases that this report has lost are stale": [
                case.name for case in cases if is_unloaded_jest_file(case)
            ],
        }
        doubted = defaultdict(list)
        for case in filter(attrgetter("doubt"), cases):
            doubted[f"passed, but stale, since {case.doubt}"].append(case.name)
        for what, names in (notes | doubted).items():
            if names:
                self._batch.warn(report.source, f"{what}: {listing([repr(excerpt(n)) for n in dict.fromkeys(names)])}.")


def _configuration(case: Case) -> str:
    stated = (value for name, value in case.properties + case.suite_properties if term(name) in _CONFIGURATION)
    return excerpt(next(stated, ""), 200)
