"""Test results that lists and matrices record."""

from datetime import UTC, datetime, timedelta

import pytest

from haztrace.ingest.tables.words.outcomes import outcome_of
from tests.tables.support import told

CHAIN = "M1 MITIGATES H1; R1 IMPLEMENTS M1; T1 VERIFIES R1; T2 VERIFIES R1"
PASSES = ("T1 pass 2025-01-10", "T2 pass 2025-01-10")


@pytest.mark.parametrize(
    ("outcome", "cells"),
    [
        ("fail", "F; FAIL - see NCR 7; KO; n.i.O.; Échec; non conforme; Pass / Fail; \u2717; nicht bestanden"),
        ("pass", "P; Passed; i.O.; Réussi"),
        ("", "Pass?; Pass with remarks; Fail-safe; Open; -"),
    ],
)
def test_how_results_are_worded(outcome, cells):
    assert {cell: outcome_of(cell) for cell in cells.split("; ")} == dict.fromkeys(cells.split("; "), outcome)


@pytest.mark.parametrize(
    "lines",
    [
        ("Requirement ID,Test ID,Result", "R1,T1,Fail"),
        ("Requirement ID,Test ID,Status", "R1,T1,Failed", "R1,T2,In progress"),
        ("Requirement ID,Test ID,Result,Date", 'R1,"T1, T2",KO,2025-02-01'),
        ("ID,Hazard,Requirement ID,Test ID,Result", "H9,Slide,R1,T1,Fail"),
    ],
)
def test_a_failure_counts_without_a_date_or_a_row_of_its_own(local, files, lines):
    local.import_files(*files.graph(CHAIN, *PASSES))
    assert local.trace("H1").verdict == "verified"
    assert "is a failure" in told(local.import_files(files.csv("matrix.csv", *lines)))
    assert local.trace("H1").verdict == "failed"
    assert not local.import_files(files.csv("matrix.csv", *lines)).differences()


def test_only_a_dated_pass_ends_an_undated_failure_and_the_test_can_fail_anew(log, files):
    def verdict_after(result):
        log.import_files(files.csv("matrix.csv", "Requirement ID,Test ID,Result", f"R1,T1,{result}"))
        return log.trace("H1").verdict

    log.import_files(*files.graph(CHAIN, *PASSES))
    assert [verdict_after(result) for result in ("Fail", "Pass")] == ["failed", "failed"]
    log.import_files(files.runs(f"T1 pass {(datetime.now(UTC) + timedelta(minutes=1)).isoformat()}"))
    assert [verdict_after(result) for result in ("Pass", "Fail")] == ["verified", "failed"]
