"""The assessor's checks."""

from unittest.mock import DEFAULT, Mock

import pytest

from haztrace.analysis.fault_trees.assessment import result_cache
from haztrace.analysis.fault_trees.engine import solved
from haztrace.analysis.fault_trees.limits import Budget, OutOfTime
from haztrace.analysis.rulebook import RULES_BY_AREA
from haztrace.queries.fault_trees import loading
from haztrace.queries.fault_trees.facts import load_trees_ahead, solve_trees
from tests.fault_trees.support import hazards, table
from tests.support import pairs

SOURCE = "source=FMEDA_rev_C_on_1200_units"
SOUND = (
    "TOP<H1 gate=or requantify_days=365",
    "PAIR<TOP gate=and allocated=5e-10",
    f"A<PAIR rate=1e-7 test_interval=1e4 ccf_group=G beta=0.001 {SOURCE}",
    f"B<PAIR rate=1e-7 test_interval=1e4 ccf_group=G beta=0.001 {SOURCE}",
    f"C<TOP rate=1e-10 allocated=5e-10 justification=certified models=E1 {SOURCE}",
)


def load(log, files):
    items = files.csv(
        "parts.csv", "id,kind,title,SIL,authority", "E1,Component,Computer,SIL 4,", "D1,Document,Case,,EBA"
    )
    log.import_files(hazards(files), items, table(files, *SOUND))
    return log


@pytest.fixture
def sound(local, files):
    return load(local, files)


def found(log):
    names = {rule.name for rule in RULES_BY_AREA["Fault trees"]}
    return {pair for pair in pairs(log.check()) if pair[0] in names}


@pytest.mark.parametrize(
    ("item", "fields", "expected"),
    [
        ("C", {"rate": "5e-10"}, set()),
        ("C", {"rate": "6e-10"}, {("rate-above-target", "C")}),
        ("C", {"rate": "9e-10"}, {("rate-above-target", "C"), ("rate-above-target", "TOP")}),
        ("H1", {"mtthe": "1e10"}, {("rate-above-target", "TOP"), ("allocation-overspent", "TOP")}),
        ("C", {"rate": ""}, {("rate-unverified", "C"), ("rate-unverified", "TOP")}),
        ("C", {"allocated": "6e-10"}, {("allocation-overspent", "TOP")}),
        ("C", {"rate": "5e-11"}, {("margin-unexplained", "C")}),
        ("C", {"rate": "5e-11", "margin_reason": "Reused from a stricter project"}, set()),
        ("C", {"justification": "n/a"}, {("single-point-unjustified", "C")}),
        ("C", {"source": "industry experience"}, {("rate-source-missing", "C")}),
        ("C", {"source": "SN 29500, 2010"}, {("rate-source-missing", "C")}),
        ("C", {"source": "SN 29500, 2010", "population": "All relays of type K"}, set()),
        ("C", {"probability": "0.1"}, {("fault-tree-invalid", "TOP")}),
        ("C", {"developed_sil": "2"}, {("sil-below-apportioned", "C")}),
        ("TOP", {"requantify_days": "730"}, {("requantification-unplanned", "TOP")}),
        ("TOP", {"requantify_days": ""}, {("requantification-unplanned", "TOP")}),
    ],
)
@pytest.mark.slow
def test_each_finding(sound, item, fields, expected):
    assert found(sound) == set()
    sound.set(item, fields)
    assert found(sound) == expected


def test_a_component_needs_the_sil_apportioned_to_it(sound):
    for level in ("3", ""):
        sound.set("E1", {"SIL": level})
        assert ("sil-below-apportioned", "E1") in found(sound)


def test_a_redundant_gate_needs_a_common_cause_analysis(sound):
    sound.set("B", {"ccf_group": "", "beta": ""})
    assert ("common-cause-missing", "PAIR") in found(sound)
    sound.set("PAIR", {"ccf_analysis": "CCA-7: diverse and separately powered"})
    assert ("common-cause-missing", "PAIR") not in found(sound)


def test_each_authority_needs_a_document(sound):
    sound.set("TOP", {"authorities": "EBA; NO"})
    sound.link("D1", "SUPPORTS", "H1")
    assert [one.message for one in sound.check() if "authority" in one.rule] == [
        "No document with the authority NO supports TOP or its hazard."
    ]


def test_allocations_are_revisited_after_the_architecture_changes(log, files):
    load(log, files)
    stale = ("allocation-not-revisited", "TOP")
    for day, change in enumerate([lambda: log.set("A", {"test_interval": "9000"}), lambda: log.retire("C")], 1):
        assert stale not in found(log)
        change()
        assert stale in found(log)
        log.set("TOP", {"allocation_reviewed": f"2025-01-0{day}"})


def test_broken_and_loose_trees_are_findings(sound):
    sound.unlink("TOP", "TOP_EVENT_OF", "H1")
    assert found(sound) == {("fault-tree-without-hazard", "TOP")}
    sound.link("TOP", "INPUT_OF", "PAIR")
    assert found(sound) == {("fault-tree-invalid", "PAIR")}


def test_check_gives_up_on_a_tree_at_its_limit_and_says_so(sound, monkeypatch):
    monkeypatch.setattr(result_cache, "_ANSWERS", {})
    monkeypatch.setattr(Budget, "check", Mock(side_effect=OutOfTime(10)))
    assert found(sound) == {("rate-unverified", "TOP")}


@pytest.fixture
def solving(monkeypatch):
    monkeypatch.setattr(result_cache, "_ANSWERS", {})
    monkeypatch.setattr(solved, "solve", watched := Mock(wraps=solved.solve))
    return watched


def test_trees_that_were_solved_ahead_are_solved_again_only_when_they_change(log, files, solving):
    load(log, files).import_files(table(files, "OTHER<H1 rate=1e-9", name="other.csv"))
    solve_trees(log._read(load_trees_ahead))
    log.hazard_rates()
    solving.reset_mock()
    log.set("H1", {"owner": "Safety manager"})
    assert ("rate-above-target", "H1") in found(log)
    assert [row.standing for row in log.hazard_rates()] == ["missed"]
    assert not solving.called
    log.set("H1", {"threshold": "1e-8"})
    assert ("rate-above-target", "H1") not in found(log)
    assert [row.standing for row in log.hazard_rates()] == ["met"]


def test_check_builds_each_tree_once(sound, monkeypatch):
    monkeypatch.setattr(loading, "all_studies", watched := Mock(wraps=loading.all_studies))
    sound.check()
    assert watched.call_count == 1


@pytest.mark.parametrize("question", ["check", "readiness"])
def test_another_user_can_write_while_a_tree_is_solved(sound, solving, question):
    def write(*_):
        solving.side_effect = None
        sound.set("C", {"rate": "2e-9"})
        return DEFAULT

    solving.side_effect = write
    assert "rate-above-target" in str(getattr(sound, question)().to_json())


def test_a_cached_rate_follows_parameters(local, files, shared_data):
    folder = shared_data / "fault_trees" / "examples"
    local.import_files(hazards(files), folder / "SmallTree" / "SmallTree.xml")
    local.link("top", "TOP_EVENT_OF", "H1")
    (before,) = local.hazard_rates()
    local.set("parameter.lambda1", {"expression": "0.0001"})
    assert local.hazard_rates()[0].rate != before.rate
