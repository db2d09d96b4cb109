"""Orders of events that must not end in a closed hazard or a ready log."""

import pytest

from tests.hazards.support import blockers, by, close, prepare
from tests.support import CHAIN, refusal

pytestmark = pytest.mark.usefixtures("time")


def plant_tree(log, files, rate):
    log.import_files(files.csv("tree.csv", "id,parent,gate,rate", "G,H1,or,", f"B1,G,,{rate}", f"B2,G,,{rate}"))


def test_a_tree_above_the_threshold_stops_closing(log, files):
    prepare(log, files)
    log.set("H1", {"threshold": "5e-8"})
    log.review("H1")
    plant_tree(log, files, "3e-8")
    assert "gives 6e-08 per hour, above its target of 5e-08" in refusal(by(log, "Dana Manager").approve, "H1")
    plant_tree(log, files, "2e-8")
    close(log)


def test_the_stricter_of_threshold_and_mtthe_holds(local, files):
    prepare(local, files)
    local.set("H1", {"threshold": "1e-6", "mtthe": "1e9"})
    assert "above its threshold of 1e-09" in refusal(local.close, "H1")


def test_unmitigated_human_error_is_not_closed_as_improbable(local, files):
    local.init("arema")
    prepare(local, files, "C1 CAUSES H1", runs=())
    local.set("H1", {"no_mitigation_reason": "Drivers do not do that", "residual_severity": "4"})
    assert "human error" not in refusal(local.close, "H1")
    local.set("C1", {"human_error": "yes"})
    assert "unmitigated human error" in refusal(local.close, "H1")


def test_a_waiver_does_not_cover_a_worse_finding(log, files):
    prepare(log, files)
    log.set("H1", {"threshold": "5e-8"})
    plant_tree(log, files, "3e-8")
    by(log, "Sam Authority").waive("rate-above-target", "G", why="The figures are pessimistic")
    assert ("rate-above-target", "G") not in blockers(log)
    plant_tree(log, files, "3e-3")
    assert ("rate-above-target", "G") in blockers(log)


def test_lowering_the_severity_before_retiring(local, files):
    prepare(local, files, f"{CHAIN}; H2", hazards=("H1", "H2"))
    close(local)
    local.set("H2", {"severity": "IV", "residual_severity": "IV"})
    local.retire("H2")
    assert blockers(local) == {("retired-unresolved", "H2")}


@pytest.mark.parametrize(("days", "is_blocked"), [(1, False), (40, True)])
def test_retiring_once_a_periodic_test_has_fallen_due(log, files, time, days, is_blocked):
    prepare(log, files)
    log.set("T1", {"interval_days": 30})
    log.review("T1")
    log.import_files(files.runs("T1 pass 2025-06-15"))
    close(log)
    time.advance(days=days)
    log.retire("H1")
    time.advance(days=100)
    assert (("retired-unresolved", "H1") in blockers(log)) == is_blocked


def test_retiring_a_condition_that_awaits_acceptance(local, files):
    local.import_files(*files.graph("S1; S2"))
    for condition in ("X1", "X2"):
        local.add("Assumption", condition, {"title": "Test the brakes daily"})
        local.export_srac(condition, "S1", "S2")
    local.accept_srac("X2", "S2", reference="Depot instruction 4")
    for condition in ("X1", "X2"):
        local.retire(condition)
    assert {item for rule, item in blockers(local) if rule == "retired-unresolved"} == {"X1"}


def test_a_system_whose_hazards_were_never_sought(local, files):
    prepare(local, files, f"{CHAIN}; H1 ARISES_IN S3; S3 PART_OF S1; S2")
    close(local)
    for system in ("S1", "S2"):
        local.set_safety_class(system, "safety-critical", why="It sets routes")
    assert [blockers(local, system) for system in (None, "S1", "S2")] == [
        {("system-without-hazards", "S2")},
        set(),
        {("no-hazards", "S2")},
    ]
    local.set_safety_class("S2", "non-safety-related", why="It only shows the timetable")
    assert local.readiness().ready


def test_a_failed_test_is_shown_even_under_no_hazard(local, files):
    prepare(local, files, f"{CHAIN}; T2 VERIFIES R2", runs=("T1 fail 2025-06-01", "T2 fail 2025-06-01"))
    assert [finding.item for finding in local.readiness().advice if finding.rule == "test-failed"] == ["T1", "T2"]
