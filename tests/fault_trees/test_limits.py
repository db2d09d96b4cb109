"""A hazard's tree against every limit stated for it, the trees of sub-hazards, and targets that are loosened."""

import pytest
from pytest import approx

from haztrace.queries.fault_trees.quantifying import hazard_rates
from haztrace.queries.hazards.approval_basis import ApprovalBasis
from tests.fault_trees.support import hazards, redundant, table
from tests.hazards.support import close, prepare, review_causes, status
from tests.support import pairs, refusal

SET_ASIDE = ("missed-target-set-aside", "H1")


def about(number):
    return approx(number, rel=0.002, abs=0)


def blockers(log):
    return pairs(log.readiness().blockers)


def bars_to_closing(log, hazard="H1"):
    def objections(transaction):
        node = transaction.graph.nodes([hazard])[hazard]
        return ApprovalBasis(transaction, [node]).objections(node)

    return [text for text in log._read(objections) if text.startswith(("The fault tree", "The top event"))]


@pytest.fixture
def plain(local, files):
    """A tree of 2.2e-8 per hour, with no limit."""
    rows = ["TOP<H1 gate=or", "A<TOP rate=2e-8", "B<TOP rate=2e-9"]
    local.import_files(hazards(files, "H1,Hazard,Overrun,"), table(files, *rows))
    return local


LIMITS = [
    ("H1", "threshold", "1e-8", "1e-7", "the hazard's threshold"),
    ("H1", "mtthe", "1e8", "1e7", "one over the hazard's MTTHE"),
    ("TOP", "allocated", "1e-8", "1e-7", "the allocated rate"),
    ("H1", "residual_frequency", "F", "E", "the top of the residual frequency band"),
]


@pytest.mark.parametrize(("item", "field", "strict", "loose", "phrase"), LIMITS)
@pytest.mark.slow
def test_missing_any_limit_bars_closing_and_service(plain, item, field, strict, loose, phrase):
    for other_item, other_field, _, other_loose, _ in LIMITS:
        plain.set(other_item, {other_field: other_loose})
    assert (plain.fta("H1").standing, bars_to_closing(plain)) == ("met", [])
    plain.set(item, {field: strict})
    for view in (plain.fta("H1"), plain.hazard_rates()[0], plain.fault_tree("H1").nodes[0]):
        assert (view.standing, view.limit) == ("missed", field)
    assert plain.fault_trees()[0].limit == field
    assert phrase in bars_to_closing(plain)[0]
    assert ("rate-above-target", "TOP") in blockers(plain)

    plain.set("A", {"rate": ""})
    assert "is not shown to meet" in bars_to_closing(plain)[0]
    assert ("rate-unverified", "TOP") in blockers(plain)


def test_the_command_names_the_limit(cli, files):
    cli("import", hazards(files), table(files, "TOP<H1 gate=or", "A<TOP rate=1e-10"))
    assert "the hazard's threshold" in cli("fta", "H1").stdout


def test_a_rate_on_the_top_of_its_band_is_in_the_next_one(plain):
    plain.set("A", {"rate": "8e-9"})
    plain.set("H1", {"threshold": "1e-8"})
    assert plain.fta("H1").standing == "met"
    plain.set("H1", {"residual_frequency": "F"})
    assert (plain.fta("H1").standing, plain.fta("H1").limit) == ("missed", "residual_frequency")


def test_each_of_several_top_events_is_held_to_its_allocation(plain, files):
    plain.import_files(table(files, "OTHER<H1 gate=or allocated=1e-10", "C<OTHER rate=2e-10", name="other.csv"))
    assert [text[:25] for text in bars_to_closing(plain)] == ["The top event OTHER of H1"]


def test_a_tree_with_no_rates_and_only_a_band_may_close_but_needs_a_waiver(plain):
    for event in "AB":
        plain.set(event, {"rate": ""})
    plain.set("H1", {"residual_frequency": "E"})
    assert bars_to_closing(plain) == []
    assert ("rate-unverified", "TOP") in blockers(plain)


@pytest.mark.parametrize(("item", "field", "strict", "loose", "_"), LIMITS)
@pytest.mark.parametrize("is_cleared", [False, True])
@pytest.mark.slow
def test_loosening_a_missed_limit_leaves_a_blocker(plain, item, field, strict, loose, _, is_cleared):
    plain.set(item, {field: strict})
    plain.set(item, {field: "" if is_cleared else loose})
    assert SET_ASIDE in blockers(plain)
    plain.set("A", {"rate": "1e-10"})
    assert SET_ASIDE not in blockers(plain)


@pytest.mark.parametrize(
    "drop",
    [
        lambda log, _: log.retire("A"),
        lambda log, _: log.retire("TOP"),
        lambda log, _: log.set("A", {"rate": "0"}),
        lambda log, _: log.set("A", {"rate": "", "state": "false"}),
        lambda log, _: (log.set("A", {"rate": ""}), log.retire("A")),
        lambda log, _: log.unlink("A", "INPUT_OF", "TOP"),
        lambda log, _: log.unlink("TOP", "TOP_EVENT_OF", "H1"),
        lambda log, files: log.import_files(table(files, "TOP<H1 gate=or", "B<TOP rate=2e-10")),
        lambda log, files: log.import_files(table(files, "TOP<H1 gate=or", "B<TOP rate=2e-10", "A2<TOP rate=1e-12")),
    ],
)
def test_dropping_what_missed_the_target_leaves_a_blocker(log, files, drop):
    log.import_files(hazards(files), table(files, "TOP<H1 gate=or", "A<TOP rate=2e-9", "B<TOP rate=2e-10"))
    drop(log, files)
    assert SET_ASIDE in blockers(log)


def test_an_approver_accepts_one_loosening_and_not_the_next(plain):
    plain.set_roles("tester", "administrator", "engineer", "safety authority")
    plain.set("TOP", {"allocated": "1e-9"})
    plain.set("TOP", {"allocated": "3e-8"})
    plain.waive(*SET_ASIDE, why="The system budget was shared out again")
    assert SET_ASIDE not in blockers(plain)
    plain.set("TOP", {"allocated": "3e-7"})
    assert SET_ASIDE in blockers(plain)


def test_a_new_barrier_or_a_better_figure_answers_a_missed_target(plain, files):
    plain.set("TOP", {"allocated": "1e-8"})
    plain.set("B", {"rate": ""})
    plain.set("B", {"rate": "1e-9"})
    rows = [
        "TOP<H1 gate=or",
        "B<TOP rate=1e-9",
        "GUARDED<TOP gate=inhibit",
        "A<GUARDED rate=2e-8",
        "GUARD<GUARDED probability=0.01",
    ]
    plain.import_files(table(files, *rows))
    assert plain.fta("H1").standing == "met"
    assert SET_ASIDE not in pairs(plain.check())


@pytest.mark.parametrize(("item", "fields"), [("TOP", {"allocated": "1e-9"}), ("LOW", {"rate": "1e-6"})])
@pytest.mark.slow
def test_a_closed_hazard_needs_review_when_its_tree_comes_to_miss_a_limit(log, files, item, fields):
    prepare(log, files)
    log.add("Hazard", "SUB", {"title": "Sub-hazard"})
    log.import_files(table(files, "TOP<H1 gate=or", "A<TOP models=SUB", "BELOW<SUB gate=or", "LOW<BELOW rate=2e-9"))
    close(log)
    log.set(item, fields)
    assert status(log) != "closed"
    assert review_causes(log)
    assert "The fault tree of H1 gives" in refusal(close, log)


def test_changing_a_tree_that_met_its_target_is_no_finding(plain):
    plain.set("TOP", {"allocated": "3e-8"})
    plain.set("TOP", {"allocated": "1e-7"})
    plain.retire("B")
    plain.set("A", {"rate": "5e-8"})
    assert SET_ASIDE not in pairs(plain.check())


def test_dropping_a_common_cause_leaves_a_blocker_and_its_analysis_bars_service(local, files):
    local.import_files(hazards(files), table(files, *redundant(2, "gate=and beta=0.02", parent="H1")))
    local.set("TOP", {"beta": ""})
    assert {SET_ASIDE, ("common-cause-missing", "TOP")} <= blockers(local)
    local.set("H1", {"threshold": "1e-11"})
    assert ("common-cause-missing", "TOP") in pairs(local.check()) - blockers(local)


@pytest.mark.parametrize(("gate", "is_barred"), [("or", True), ("and", False)])
def test_a_part_under_an_or_gate_needs_the_sil_of_the_gate(local, files, gate, is_barred):
    rows = redundant(2, f"gate={gate}", "rate=1e-10 test_interval=100 developed_sil=2", "H1")
    local.import_files(hazards(files), table(files, *rows))
    assert (("sil-below-apportioned", "A") in blockers(local)) == is_barred


def with_sub_hazards(log, files, figure="rate=1e-10", lowest="rate=5e-8"):
    """H1's event models H2, whose event models H3."""
    rows = ["T1<H1 gate=or", f"E1<T1 models=H2 {figure}", "T2<H2 gate=or", "E2<T2 models=H3"]
    rows += ["T3<H3 gate=or", f"E3<T3 {lowest}"]
    log.import_files(hazards(files, "H1,Hazard,Top,1e-9", "H2,Hazard,Middle,", "H3,Hazard,Low,"), table(files, *rows))


def test_a_sub_hazard_carries_up_and_the_contradiction_names_both(log, files):
    with_sub_hazards(log, files)
    assert (log.fta("H1").rate, log.fta("H1").standing) == (about(5e-8), "missed")
    assert [row.rate for row in log.hazard_rates()] == [about(5e-8)] * 3
    assert [one.verified for one in log.fault_tree("H1").nodes] == [about(5e-8)] * 2
    assert bars_to_closing(log)
    (finding,) = [one for one in log.readiness().blockers if one.rule == "sub-hazard-contradicted"]
    assert finding.message.startswith("E1 models H2 with a rate of 1e-10, but the fault tree of H2 gives 5e-08.")

    log.set("E3", {"rate": "1e-11"})
    assert (log.hazard_rates("H1")[0].rate, log.fta("H1").standing) == (about(1e-10), "met")
    assert "sub-hazard-contradicted" not in {one.rule for one in log.check()}


def test_an_unfinished_sub_tree_meets_nothing(local, files):
    with_sub_hazards(local, files, lowest="")
    assert local.fta("H1").standing == "unknown"
    assert "E1 models H2" in bars_to_closing(local)[0]


def test_a_probability_is_held_against_the_sub_tree_too(local, files):
    with_sub_hazards(local, files, "probability=1e-6", "probability=1e-3")
    assert local.fta("H1").probability == about(1e-3)
    assert ("sub-hazard-contradicted", "E1") in blockers(local)


def test_hazards_that_model_themselves_or_one_another_are_solved(local, files):
    with_sub_hazards(local, files, lowest="rate=5e-8 models=H1;H3")
    assert [row.rate for row in local.hazard_rates()] == [about(5e-8)] * 3


def test_a_sub_hazard_cannot_be_left_out_of_the_tree(local, files):
    with_sub_hazards(local, files)
    local.link("H2", "CAUSES", "H1")
    assert ("sub-hazard-left-out", "H1") not in blockers(local)
    local.unlink("H2", "MODELLED_BY", "E1")
    assert {SET_ASIDE, ("sub-hazard-left-out", "H1")} <= blockers(local)
    (left_out,) = [one for one in local.sheet("H1").outstanding if one.rule == "sub-hazard-left-out"]
    assert left_out.blocks_closing


def test_a_rate_at_other_test_intervals(local, files):
    local.import_files(hazards(files), table(files, *redundant(2, parent="H1")))
    study = local._study("H1").with_test_intervals({"A": 2e5, "OF-ANOTHER-TREE": 1})
    (row,) = hazard_rates({"H1": study}, seconds=10)
    assert (row.rate, row.standing) == (approx(1.05e-9, rel=0.02), "missed")
