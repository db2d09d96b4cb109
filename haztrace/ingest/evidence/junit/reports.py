"""A report as a whole: its checksum, and when each of its cases ran."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from haztrace.errors import InputError, option
from haztrace.graph_schema.dates import parse_date, span
from haztrace.graph_schema.text import clean, one_line
from haztrace.ingest.batch import Batch
from haztrace.ingest.evidence.junit.cases import Case, read_cases, stand_in_for
from haztrace.ingest.evidence.junit.suites import aborted_suites, judge_suites
from haztrace.ingest.evidence.other_reports.cases import read_other_cases
from haztrace.ingest.evidence.other_reports.formats import NAMES_BY_ROOT
from haztrace.ingest.files.xml_files import Element, parse_xml, read_bytes, tag
from haztrace.platform.change_sets import Source
from haztrace.workflow.field_rules import new_fields


@dataclass(eq=False)
class Report:
    source: Source
    sha256: str
    cases: list[Case]
    format: str = "JUnit"


def read_report(path: Path, batch: Batch) -> Report:
    name = clean(path.name)
    data = read_bytes(path)
    sha256 = hashlib.sha256(data).hexdigest()
    root = parse_xml(name, data)
    if NAMES_BY_ROOT[tag(root)] != "JUnit":
        return Report(Source(name, "", 0), sha256, read_other_cases(root, name, batch), NAMES_BY_ROOT[tag(root)])
    cases = read_cases(root, name, batch)
    if _is_a_listing(root, cases):
        raise InputError(f"{name} only lists tests, and has no results. Run them without --gtest_list_tests.")
    judge_suites(root, cases)
    stand_ins = [stand_in_for(suite, name, batch) for suite in aborted_suites(root, cases)]
    return Report(Source(name, "", 0), sha256, [*cases.values(), *stand_ins])


def _is_a_listing(root: Element, cases: Collection[Element]) -> bool:
    """gtest lists its tests in the form of a report in which all of them passed."""
    has_results = any(len(case) or {"status", "time", "classname"} & set(case.keys()) for case in cases)
    return bool(cases) and root.get("name") == "AllTests" and not has_results


def dates_of(report: Report, now: datetime, batch: Batch) -> list[str | None]:
    """Where a time is in doubt, a pass takes the earliest that it could be and anything else the latest.

    So of the cases that share a name, the worst always counts.
    """

    def in_order(dates: set[str | None]) -> list[str]:
        return sorted(filter(None, dates), key=lambda date: (span(date, now.tzinfo), date))

    stamps = in_order({case.timestamp for case in report.cases})
    given = _given_date(now, batch)
    with batch.noting(report.source):  # a date in the future is one problem, not one for each case
        new_fields(report.source.file, "TestRun", {"outcome": "pass", "date": [given or now.isoformat(), *stamps][-1]})
    batch.raise_problems()
    if stamps and given:
        batch.warn(report.source, option("date") + " is not used: the report says when it ran.")
    if not stamps:
        return [given] * len(report.cases)
    by_name: dict[str, set[str | None]] = {}
    for case in report.cases:
        by_name.setdefault(case.full_name, set()).add(case.timestamp or stamps[-1])
    latest = {name: in_order(dates)[-1] for name, dates in by_name.items()}
    return [case.timestamp or stamps[0] if case.outcome == "pass" else latest[case.full_name] for case in report.cases]


def _given_date(now: datetime, batch: Batch) -> str | None:
    text = one_line(batch.options.date or "")
    if text.lower() == "now":
        return now.isoformat()
    try:
        return parse_date(text, batch.options.date_order) if text else None
    except InputError as error:
        raise InputError(option("date") + ": " + error.message) from None
