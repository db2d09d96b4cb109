"""Ranks that the log does not support must not close a hazard."""

import pytest

from haztrace.analysis.hazards.risk import is_above_threshold
from haztrace.graph_schema.matrices import MATRICES
from tests.hazards.support import blockers, by, close, prepare, status
from tests.support import CHAIN, refusal

pytestmark = pytest.mark.usefixtures("time")


def bars_to_approval(log):
    return {one.rule for one in log.sheet("H1").outstanding if one.blocks_closing} - {"approval-missing"}


@pytest.mark.parametrize(
    ("residual", "threshold", "is_above"),
    [
        ("I-E", "II-E", True),
        ("I-E", "E II", True),
        ("I-E", "II-E (Tolerable)", True),
        ("II-C", "II-D", True),
        ("III-D", "II-E", True),
        ("II-D", "II-E", True),
        ("II-E", "II-E", False),
        ("II-E", "I-E", False),
        ("IV-D", "II-E", False),
        ("I-E", "Tolerable", False),
    ],
)
def test_a_threshold_that_is_a_cell(residual, threshold, is_above):
    assert is_above_threshold(MATRICES["en50126"], tuple(residual.split("-")), threshold) == is_above


def test_a_cell_bars_closing(local, files):
    prepare(local, files)
    local.set("H1", {"risk_threshold": "II-E"})
    assert "is I-E, above its threshold of II-E" in refusal(local.close, "H1")


def test_a_residual_severity_below_the_accidents(local, files):
    prepare(local, files, f"{CHAIN}; H1 LEADS_TO A1; H1 LEADS_TO A2")
    local.set("A1", {"severity": "IV"})
    local.set("A2", {"severity": "I"})
    local.set("H1", {"residual_severity": "IV", "residual_frequency": "C"})
    assert "A2 has I. At that severity its residual risk is Intolerable" in refusal(local.close, "H1")
    local.set("H1", {"residual_severity": "II", "residual_frequency": "E"})
    close(local)
    assert blockers(local) == {("residual-severity-below-accident", "H1")}
    by(local, "Sam Authority").waive("residual-severity-below-accident", "H1", why="Trains now pass at walking pace")
    assert local.readiness().ready


@pytest.mark.parametrize(
    ("sketch", "falls"),
    [("C1 CAUSES H1", True), ("H2 CAUSES H1", True), ("H2 CAUSES H1; C1 CAUSES H2; M1 MITIGATES C1", False)],
)
def test_risk_falls_only_with_a_mitigation(local, files, sketch, falls):
    prepare(local, files, sketch, runs=())
    assert ("risk-falls-unmitigated" in bars_to_approval(local)) == falls


@pytest.mark.parametrize("fields", [{"precedence": "training"}, {"precedence": None, "Control type": "Training"}])
def test_training_needs_the_railways_approval(local, files, fields):
    prepare(local, files)
    local.set("M1", fields)
    assert ("procedure-unapproved", "M1") in blockers(local)
    by(local, "Dana Manager").agree("M1", party="The railway", reference="Letter 4")
    assert ("procedure-unapproved", "M1") not in blockers(local)


def test_a_catastrophic_hazard_needs_the_precedence_of_what_it_relies_on(local, files):
    prepare(local, files, f"{CHAIN}; M2 MITIGATES H1; T1 VERIFIES M2")
    local.set("M2", {"precedence": None})
    assert bars_to_approval(local) == set()
    local.set("M1", {"precedence": None})
    assert "precedence of M1" in refusal(local.close, "H1")
    local.set("H1", {"severity": "II", "residual_severity": "II"})
    assert "precedence-missing" not in bars_to_approval(local)


@pytest.mark.slow
def test_a_new_target_for_the_top_event_lapses_the_approval(local, files):
    prepare(local, files)
    local.import_files(files.csv("tree.csv", "id,parent,gate,rate", "G,H1,or,", "B1,G,,1e-8", "B2,G,,1e-8"))
    close(local)
    local.set("B1", {"allocated": "2e-8"})
    assert status(local) == "closed"
    local.set("G", {"allocated": "1e-9"})
    assert status(local) == "pending"


@pytest.mark.slow
def test_the_sheet_lists_all_that_close_and_readiness_do(example):
    readiness = example.readiness()
    for sheet in example.sheets():
        listed = {(one.rule, one.item) for one in sheet.outstanding}
        for finding in (*readiness.blockers, *readiness.advice):
            assert finding.item != sheet.hazard.id or (finding.rule, finding.item) in listed
    alone = example.sheet("H-01")
    assert alone.outstanding == example.sheets()[0].outstanding
    assert "The evidence has failed: Test T-202" in " ".join(alone.missing)
    assert "The evidence is incomplete: Test T-206" in " ".join(alone.missing)
    shown = {(one.rule, one.item, one.message) for one in (*readiness.blockers, *readiness.advice)}
    assert {(one.rule, one.item, one.message) for one in example.check()} <= shown
