"""Diagnostic coverage splits a rate into a part that is repaired at once and a part that waits for a test."""

import pytest
from pytest import approx

from tests.fault_trees.support import hazards, needs_scram, redundant, scram, table
from tests.support import pairs

CHANNEL = "rate=5e-6 test_interval=4380 repair_time=8"


def about(number, rel=0.002):
    return approx(number, rel=rel, abs=0)


def channels(files, coverage, more="", top="gate=and", parent=""):
    return table(files, *redundant(3, top, f"{CHANNEL} diagnostic_coverage={coverage} {more}", parent))


@pytest.mark.parametrize(
    ("coverage", "rate"), [("60%", 3.83e-10), ("0.6", 3.83e-10), ("90%", 2.52e-11), ("90", 2.52e-11)]
)
def test_three_channels_that_must_all_fail(local, files, coverage, rate):
    result = local.fta(channels(files, coverage))
    assert (result.rate, result.warnings) == (about(rate), ())


def test_no_coverage_is_a_tested_event_and_full_coverage_a_repairable_one(local, files):
    assert local.fta(channels(files, "0")).rate == about(local.fta(channels(files, "")).rate, 1e-9)
    assert local.fta(channels(files, "100%")).rate == about(3 * 5e-6**3 * 8**2)


def test_one_event_keeps_its_rate_and_is_one_single_point(local, files):
    local.import_files(hazards(files), table(files, "TOP<H1 gate=or", f"A<TOP {CHANNEL} diagnostic_coverage=90%"))
    result = local.fta("H1")
    assert (result.rate, result.single_points) == (about(5e-6, 1e-9), ("A",))
    assert [one.events for one in result.cut_sets] == [("A (detected)",), ("A (undetected)",)]
    assert ("single-point-unjustified", "A") in pairs(local.check())


def test_a_common_cause_is_split_too(local, files):
    rows = ["ALL gate=and", "DEMAND<ALL rate=1 repair_time=1e-6"]
    rows += redundant(3, fields=f"{CHANNEL} diagnostic_coverage=90% ccf_group=G beta=0.1", parent="ALL")
    assert local.fta(table(files, *rows)).rate == about(5e-7 * (0.1 * 2190 + 8), 0.01)


def test_without_a_test_the_undetected_part_is_never_restored(local, files):
    rows = redundant(2, "gate=and allocated=1e-6", "rate=5e-6 repair_time=8 diagnostic_coverage=99%")
    result = local.fta(table(files, *rows))
    assert result.standing == "unknown"
    assert "Nothing tests or repairs A (undetected)" in result.warnings[0]


@pytest.mark.parametrize(
    ("fields", "warning"),
    [
        (f"{CHANNEL} diagnostic_coverage=high", "cannot be read"),
        (f"{CHANNEL} diagnostic_coverage=150%", "cannot be read"),
        ("rate=5e-6 test_interval=4380 diagnostic_coverage=90%", "repair_time"),
    ],
)
def test_other_text_is_kept_and_earns_no_credit(log, files, fields, warning):
    log.import_files(table(files, *redundant(3, fields=fields)))
    result = log.fta("TOP")
    assert result.rate == about(5e-6**3 * 4380**2, 0.02)
    assert warning in result.warnings[0]
    assert "fault-tree-invalid" not in {finding.rule for finding in log.check()}


def test_apportionment_takes_credit_for_coverage(local, files):
    local.import_files(channels(files, "90%"))
    shares = local.apportion("TOP", target=2.52e-11).nodes
    assert [one.allocated for one in shares[1:]] == [about(5e-6, 0.01)] * 3


def test_the_report_shows_it(cli, files):
    cli("import", channels(files, "90%"))
    cli("report", "fault-tree", "--output", files.folder / "tree.html")
    assert "90%" in (files.folder / "tree.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("reader", ["haztrace", pytest.param("scram", marks=needs_scram)])
def test_an_export_gives_the_same_answer(local, files, reader):
    path = channels(files, "60%", "ccf_group=G beta=0.02")
    exported = files.folder / "out.xml"
    local.export_mef(path, exported)
    if reader == "scram":
        assert scram(exported, hours=8000)[0] == about(local.fta(path, mission_time=8000).probability, 1e-4)
    else:
        assert local.fta(exported).rate == about(local.fta(path).rate, 1e-9)
