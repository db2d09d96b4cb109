"""Forgetting needs a signature, and replacing is changing."""

import pytest

from haztrace.analysis.evidence.past import lost_into
from tests.rules.support import CHAIN, Project, verified, with_units

REMEDY = (
    " Record a later pass of it on the same unit, or have the safety authority say why it does not count, "
    "with `haztrace waive failure-dropped {}`."
)


def failing():
    return verified().run("fail").on("2025-06-03")


@pytest.mark.parametrize(
    "project", [lambda: failing().retire("RUN-2"), lambda: failing().unlink("RUN-2 RESULT_OF T-1")]
)
def test_a_dropped_run_keeps_its_test_failed_until_a_later_pass(project):
    cause = "Test T-1 failed on 2025-06-02 (run RUN-2), and that run was retired or unlinked."
    assert project().reasons() == [cause + REMEDY.format("T-1")]
    assert project().run("pass").verdict() == "verified"


def test_only_failures_are_remembered():
    assert verified().run("skip").retire("RUN-2").verdict() == "verified"
    assert verified().retire("RUN-1").verdict() == "incomplete"


def test_the_finding_counts_the_dropped_runs_of_each_case():
    project = failing().run("fail").run("fail", "2025-06-02").run("fail", report_case="a")
    for number in (2, 3, 4, 5):
        project.retire(f"RUN-{number}")
    first, second = project.reasons()
    assert first.startswith("Test T-1 (case a) failed on 2025-06-03 (run RUN-5),")
    assert second.startswith("Test T-1 failed on 2025-06-03 (run RUN-3 and 2 before it),")
    assert "(run RUN-3 and 1 before it)" in failing().run("fail").retire("RUN-2").retire("RUN-3").reasons()[0]


def test_a_module_that_could_not_run_is_no_dropped_failure():
    assert verified().run("error", report_scope="module").retire("RUN-2").found("failure-dropped") == []


def test_an_undated_failure_gives_way_to_its_dated_copy():
    project = Project(CHAIN).run("fail", id="RUN-a.undated").retire("RUN-a.undated")
    assert project.verdict() == "failed"
    assert project.run("fail", "2025-05-01", id="RUN-a").run("pass", "2025-05-02").verdict() == "verified"


@pytest.mark.parametrize(("link", "item"), [*zip(CHAIN.split(", "), ["H-1", "M-1", "R-1"], strict=True)])
def test_cutting_the_chain_leaves_the_failure_above_the_cut(link, item):
    cause = f"Test T-1 failed on 2025-06-02 (run RUN-2), and {item} has stopped resting on that test."
    for project in (failing().unlink(link), failing().retire(link.split()[0])):
        assert project.found("failure-dropped") == [item]
        assert project.says("failure-dropped") == cause + REMEDY.format(item)
        assert project.verdict("H-1") == "failed"


def test_cutting_it_twice_hides_nothing():
    assert failing().retire("T-1").retire("R-1").retire("M-1").verdict("H-1") == "failed"
    assert failing().retire("M-1").retire("R-1").retire("RUN-2").verdict("H-1") == "failed"
    project = failing().link("T-2 VERIFIES R-1, CMP-1 SATISFIES R-1, R-2 REFINES R-1, T-2 VERIFIES R-2")
    assert project.unlink("R-1 IMPLEMENTS M-1").verdict("H-1") == "failed"


def test_a_failure_after_the_cut_is_no_concern_of_the_item():
    assert verified().unlink("T-1 VERIFIES R-1").run("fail").found("failure-dropped") == []
    assert verified().unlink("T-1 VERIFIES R-1").run("fail").retire("M-1").found("failure-dropped") == []
    assert verified().retire("M-1").run("fail").retire("R-1").found("failure-dropped") == []


def test_a_failure_in_the_entry_that_cuts_the_chain_is_kept():
    project = verified()
    with project.one_entry():
        project.run("fail").unlink("T-1 VERIFIES R-1")
    assert project.found("failure-dropped") == ["R-1"]


def test_the_last_route_to_be_cut_decides():
    for first, last in (("M-1", "M-2"), ("M-2", "M-1")):
        project = verified().link("M-2 MITIGATES H-1, T-1 VERIFIES M-2").retire(first).run("fail").retire(last)
        assert project.found("failure-dropped") == ["H-1"]


def test_a_failure_that_the_item_still_rests_on_is_not_dropped():
    assert failing().link("T-1 VERIFIES M-1").retire("R-1").found("failure-dropped") == []


def test_a_loop_below_the_cut_is_walked_once():
    project = failing().link("R-2 REFINES R-1, R-1 REFINES R-2").retire("M-1")
    assert project.found("failure-dropped") == ["H-1"]


def test_a_new_requirement_inherits_no_pass():
    project = verified().retire("R-1").link("R-2 IMPLEMENTS M-1, T-1 VERIFIES R-2")
    assert project.found("pass-inherited") == ["M-1", "R-2"]
    assert project.reasons("R-2") == [
        "R-2 took the place of R-1 on 2025-06-02, and test T-1 has not passed since. Run it again."
    ]
    assert project.run("pass", "2025-06-01").verdict("H-1") == "stale"
    assert project.run("pass", undated="yes", report_sha256="ab").verdict("H-1") == "stale"
    assert project.run("pass").verdict("H-1") == "verified"


def test_a_new_mitigation_inherits_no_pass():
    project = verified().unlink("M-1 MITIGATES H-1").link("M-2 MITIGATES H-1, R-1 IMPLEMENTS M-2")
    assert project.run("pass", "2025-06-01").found("pass-inherited") == ["H-1"]
    assert project.says("pass-inherited").startswith("M-2 took the place of M-1 on 2025-06-02, and test T-1")


def test_a_requirement_that_moves_to_a_new_parent_takes_no_pass_along():
    assert verified().unlink("R-1 IMPLEMENTS M-1").link("R-1 IMPLEMENTS M-2").verdict("M-2") == "stale"
    project = Project().set("M-2").link(CHAIN).run("pass").on("2025-06-02").unlink("R-1 IMPLEMENTS M-1")
    assert project.link("R-1 IMPLEMENTS M-2").verdict("M-2") == "verified"


def test_a_test_that_moves_to_an_old_requirement_takes_no_pass_along():
    project = Project().set("R-2").link(CHAIN).run("pass").on("2025-06-02").unlink("T-1 VERIFIES R-1")
    assert project.link("T-1 VERIFIES R-2").verdict("R-2") == "stale"


def test_a_test_in_the_place_of_another_needs_a_run_recorded_for_that():
    project = verified().run("pass", test="T-2").retire("T-1").link("T-2 VERIFIES R-1")
    assert project.says("pass-inherited").startswith("T-2 took the place of T-1 on 2025-06-02, and test T-2")
    project = verified().retire("T-1")
    with project.one_entry():
        project.link("T-2 VERIFIES R-1").run("pass", "2025-01-01", test="T-2")
    assert project.verdict("H-1") == "verified"


@pytest.mark.parametrize(("report", "verdict"), [({"report_sha256": "ab"}, "verified"), ({}, "stale")])
def test_a_report_that_cites_the_new_requirement_is_evidence_for_it(report, verdict):
    project = verified().retire("R-1")
    with project.one_entry():
        project.link("R-2 IMPLEMENTS M-1, T-1 VERIFIES R-2").run("pass", **report)
    assert project.verdict("H-1") == verdict


def test_each_case_or_the_whole_test_must_pass_for_the_new_item():
    project = Project(CHAIN).run("pass", report_case="a", report_sha256="ab").run("pass", report_case="b")
    project.retire("R-1").link("T-1 VERIFIES R-2")
    assert project.run("pass", report_case="b").verdict("R-2") == "stale"
    assert project.run("pass").verdict("R-2") == "verified"
    assert project.retire("RUN-4").run("pass", report_case="a").verdict("R-2") == "verified"


def test_new_work_and_older_links_replace_nothing():
    project = verified().retire("R-1").link("R-2 IMPLEMENTS M-1, T-2 VERIFIES R-2")
    assert project.run("pass", "2025-01-01", test="T-2").verdict("H-1") == "verified"
    project = Project("T-1 VERIFIES R-2, " + CHAIN).run("pass").on("2025-06-02").link("R-2 IMPLEMENTS M-1")
    assert project.retire("R-1").verdict("H-1") == "verified"
    assert verified().unlink("T-1 VERIFIES R-1").link("T-1 VERIFIES R-1").verdict("H-1") == "verified"
    assert verified().retire("R-1").link("T-1 VERIFIES M-1").verdict("H-1") == "verified"


def test_what_was_entered_together_replaces_nothing():
    project = Project()
    with project.one_entry():
        project.link(CHAIN + ", R-2 IMPLEMENTS M-1, T-1 VERIFIES R-2").set("M-2").run("pass")
    assert project.retire("R-1").verdict("H-1") == "verified"
    assert project.unlink("R-2 IMPLEMENTS M-1").link("R-2 IMPLEMENTS M-2").verdict("M-2") == "verified"


@pytest.mark.parametrize("link", ["{} SATISFIES R-1", "{} PART_OF CMP-1", "CMP-1 PART_OF {}"])
def test_a_component_in_the_place_of_another_is_a_change(link):
    project = with_units().link(link.format("CMP-2")).run("pass").on("2025-06-11").retire("CMP-2")
    assert project.verdict() == "verified"
    [reason] = project.link(link.format("CMP-3")).reasons()
    assert "before Component CMP-3 took the place of CMP-2 on 2025-06-11." in reason
    assert project.run("pass").verdict() == "verified"


def test_a_unit_in_the_place_of_another_is_none():
    project = with_units(U1="2").run("pass").retire("U-1").link("U-2 INSTANCE_OF CMP-1")
    assert project.verdict() == "verified"


def test_a_pass_on_a_unit_of_the_replaced_design_is_stale():
    project = with_units(U1="2").unlink("CMP-1 SATISFIES R-1")
    assert project.run("pass", on="U-1").verdict() == "verified"
    project.link("CMP-2 SATISFIES R-1, U-2 INSTANCE_OF CMP-2, U-3 INSTANCE_OF CMP-3").on("2025-06-11")
    assert "on a unit of CMP-1, which has been replaced" in project.run("pass", on="U-1").reasons()[0]
    assert project.on("2025-06-12").run("pass", on="U-1 U-2").verdict() == "verified"
    assert project.on("2025-06-13").run("pass", on="U-3").verdict() == "verified"


def test_a_pass_recorded_just_before_a_component_is_replaced_is_stale():
    project = with_units().run("pass").retire("CMP-1").link("CMP-2 SATISFIES R-1")
    assert project.verdict() == "stale"


def test_a_pass_after_the_last_change_to_a_linked_component_outlasts_later_ones():
    project = with_units().change("CMP-1").run("pass").unlink("CMP-1 SATISFIES R-1").change("CMP-1")
    assert project.verdict() == "verified"


def test_each_parent_that_a_requirement_has_left_is_considered():
    project = Project(CHAIN).link("R-1 REFINES R-2").set("M-3").link("R-1 IMPLEMENTS M-0").run("pass").on("2025-06-02")
    project.unlink("R-1 IMPLEMENTS M-0").unlink("R-1 IMPLEMENTS M-1")
    assert project.link("R-1 IMPLEMENTS M-3").verdict("M-3") == "stale"


def test_a_test_entered_with_the_new_requirement_is_its_own():
    project = verified().retire("R-1")
    with project.one_entry():
        project.link("R-2 IMPLEMENTS M-1, T-2 VERIFIES R-2").run("pass", "2025-01-01", test="T-2")
    assert project.verdict("H-1") == "verified"


def test_a_requirement_entered_with_the_old_one_does_not_replace_it():
    project = Project("T-1 VERIFIES R-9")
    with project.one_entry():
        project.link(CHAIN + ", T-1 VERIFIES R-2")
    assert project.run("pass").retire("R-1").link("R-2 IMPLEMENTS M-1").verdict("H-1") == "verified"


def test_removing_a_link_that_is_no_evidence_drops_nothing():
    project = failing().link("T-1 VERIFIES R-2, CMP-1 SATISFIES R-2").unlink("CMP-1 SATISFIES R-2")
    assert project.link("CMP-2 SATISFIES R-2").found("pass-inherited") == project.found("failure-dropped") == []


def test_lost_links_are_those_of_the_types_asked_for_whose_ends_are_loaded():
    graph = with_units().unlink("T-1 VERIFIES R-1").unlink("CMP-1 SATISFIES R-1").graph()
    assert [lost.start for lost in lost_into(graph, "R-1", ["SATISFIES"])] == ["CMP-1"]
    del graph.nodes["CMP-1"]
    assert lost_into(graph, "R-1", ["SATISFIES"]) == []


def test_putting_a_slip_right_needs_a_pass_recorded_since_but_of_any_date():
    def moved(project):
        project.link(CHAIN).run("pass", "2025-05-01").on("2025-06-02").unlink("T-1 VERIFIES R-1")
        return project.link("T-1 VERIFIES R-2").run("pass", "2025-05-02")

    assert moved(Project().set("R-2")).verdict("R-2") == "verified"
    assert moved(Project().set("R-2")).retire("R-1").verdict("R-2") == "stale"
    assert moved(Project()).verdict("R-2") == "stale"
