"""Which runs of a test count, and when a pass is stale."""

import pytest

from haztrace.analysis.evidence.configurations import Configurations
from haztrace.analysis.evidence.latest_run import falls_due, latest, runs_that_may_count
from haztrace.analysis.evidence.pass_dependencies import PassDependencies
from tests.rules.support import CHAIN, Project, verified, with_units

DAY = 86_400
UNDATED = {"undated": "yes", "report_sha256": "ab"}


def with_runs(*runs):
    """Each is 'OUTCOME DAY [CASE [SUITE]]', on a day of May. A dash is the whole test."""
    project = Project(CHAIN)
    for run in runs:
        outcome, day, *rest = run.split()
        fields = {name: text for name, text in zip(("report_case", "report_suite"), rest, strict=False) if text != "-"}
        project.run(outcome, f"2025-05-{day}", **fields)
    return project


def runs_of(project):
    return [node for node in project.items.values() if node.kind == "TestRun"]


def numbers(runs):
    return [int(run.id.removeprefix("RUN-")) for run in runs]


@pytest.mark.parametrize(
    ("runs", "verdict", "deciding"),
    [
        (["fail 01", "pass 02"], "verified", [2]),
        (["pass 02", "fail 01"], "verified", [1]),
        (["pass 01", "fail 02"], "failed", [2]),
        (["fail 01", "pass 01"], "failed", [1, 2]),
        (["fail 01", "fail 02"], "failed", [2]),
        (["fail 01", "skip 02"], "failed", [1, 2]),
        (["fail 01", "pass 02", "fail 03", "skip 04"], "failed", [3, 4]),
        (["skip 01", "fail 02"], "failed", [2]),
        (["pass 01", "skip 02"], "incomplete", [2]),
        (["skip 01", "pass 01"], "incomplete", [1, 2]),
        (["skip 01", "pass 02"], "verified", [2]),
        (["fail 01T10:00", "pass 01T11:00"], "verified", [2]),
        (["fail 01T10:00:00.5", "pass 01T10:00:00.5"], "failed", [1, 2]),
        (["fail 01 a", "pass 02 b"], "failed", [1, 2]),
        (["fail 01 a", "pass 02 a"], "verified", [2]),
        (["fail 01 a", "pass 02"], "verified", [2]),
        (["fail 01", "pass 02 a"], "verified", [2]),
        (["fail 01 a", "fail 02 b"], "failed", [1, 2]),
        (["fail 01T10:00 a lab", "pass 01T11:00 a site"], "failed", [1, 2]),
        (["fail 01T10:00 a lab", "pass 01T11:00 a lab"], "verified", [2]),
        (["fail 01T10:00 a lab", "pass 01T11:00 a"], "verified", [2]),
        (["fail 01 a lab", "pass 02 a site"], "verified", [2]),
        (["fail 01T10:00 a lab", "pass 01T11:00 a lab", "pass 01T12:00 a site"], "verified", [2, 3]),
    ],
)
def test_a_run_counts_until_another_is_known_to_follow_it(runs, verdict, deciding):
    assessment = with_runs(*runs).snapshot().assessment
    assert assessment.verdict("T-1") == verdict
    assert numbers(assessment.deciding_runs("T-1")) == deciding


def test_the_latest_runs_do_not_depend_on_the_order_of_recording():
    assert numbers(latest(runs_of(with_runs("pass 02", "pass 03", "pass 01")))) == [2]


@pytest.mark.parametrize(
    ("runs", "kept"),
    [
        (["pass 01", "pass 02"], [2]),
        (["pass 02", "pass 02", "skip 01", "skip 03"], [1, 2, 4]),
        (["fail 01", "pass 02"], [2]),
        (["fail 02", "fail 01", "fail 03"], [1, 3]),
        (["pass 01 a", "pass 02 b", "pass 03 b lab"], [1, 2, 3]),
    ],
)
def test_only_needless_runs_are_left_out(runs, kept):
    project = with_runs(*runs)
    assert numbers(runs_that_may_count(runs_of(project), Configurations(project.graph(), "2025-06-01"))) == kept


@pytest.mark.parametrize(
    ("runs", "reason"),
    [
        (["fail 01T10:00"], "Test T-1 failed in its latest run, on 2025-05-01 10:00."),
        (["error 01 a", "pass 01 b"], "Test T-1 (case a) ended in an error in its latest run, on 2025-05-01."),
        (["skip 01"], "Test T-1 was skipped in its latest run, on 2025-05-01."),
        (["fail 01", "pass 01"], "on 2025-05-01. A pass on that date is not known to be later;"),
        (["fail 01T10:00 a lab", "pass 01T11:00 a site"], "10:00. A pass on another version, or from another suite"),
    ],
)
def test_the_reason_says_why_the_run_stands(runs, reason):
    [message] = with_runs(*runs).reasons()
    assert message == reason if reason.startswith("Test") else reason in message


def test_a_test_of_one_case_is_named_without_it():
    project = Project().set("T-1", report_case="a").run("fail", report_case="a")
    assert project.reasons() == ["Test T-1 failed in its latest run, on 2025-06-01."]


def test_an_undated_pass_answers_no_failure():
    assert with_runs("fail 01").run("pass", **UNDATED).verdict() == "failed"
    assert with_runs().run("pass", **UNDATED).verdict() == "verified"


def test_an_undated_pass_is_stale_after_any_change_or_with_an_interval():
    [reason] = verified().retire("RUN-1").change("T-1").on("2025-06-03").run("pass", **UNDATED).reasons()
    assert reason.startswith("Test T-1 last passed at an unknown time, and the test changed on 2025-06-02. Import")
    [reason] = Project().set("T-1", interval_days=30).run("pass", **UNDATED).reasons()
    assert "is due every 30 days. Import" in reason


def test_a_pass_counts_to_the_end_of_its_interval():
    project = Project().set("T-1", interval_days=10).run("pass", "2025-05-01")
    assert project.on("2025-05-11T23:59:59.999999").verdict() == "verified"
    assert project.on("2025-05-12T00:00").reasons() == [
        "Test T-1 last passed on 2025-05-01 and is due every 10 days. Run it again."
    ]
    assert verified().on("2099-01-01").verdict() == "verified"


@pytest.mark.parametrize(
    ("runs", "counted_from"),
    [
        (["pass 03", "pass 01"], 1),
        (["pass 01 a", "pass 03 b", "pass 02 a"], 3),
        (["pass 01 a", "pass 03"], 2),
        (["pass 01", "pass 03 a"], 2),
    ],
)
def test_a_test_falls_due_with_its_oldest_case_unless_all_of_it_passed_since(runs, counted_from):
    project = with_runs(*runs).set("T-1", interval_days=10).run("pass", **UNDATED)
    expected = project.items[f"RUN-{counted_from}"].run_until + 10 * DAY
    assert falls_due(project.items["T-1"], runs_of(project)) == expected


def test_a_pass_in_doubt_is_stale():
    [reason] = with_runs().run("pass", report_sha256="ab", doubt="its suite aborted").reasons()
    assert reason == "Test T-1 last passed on 2025-06-01, but its suite aborted. Run it again."
    assert with_runs().run("pass", doubt="a user's own field").verdict() == "verified"
    assert with_runs().run("pass", report_sha256="ab").verdict() == "verified"


def test_every_case_needs_a_fresh_pass_unless_the_whole_test_has_one():
    project = Project(CHAIN).run("pass", report_case="a").run("pass", report_case="b").change("T-1")
    assert "(case a)" in project.reasons()[0]
    assert "(case b)" in project.run("pass", report_case="a").reasons()[0]
    assert project.run("pass").verdict() == "verified"


def equipped():
    """CMP-1 is part of CMP-2, and has the part CMP-3. CMP-4 is another part of CMP-2."""
    links = "CMP-1 SATISFIES R-1, CMP-1 PART_OF CMP-2, CMP-3 PART_OF CMP-1, CMP-4 PART_OF CMP-2, U-1 INSTANCE_OF CMP-1"
    others = "R-2 REFINES R-1, CMP-5 SATISFIES R-2, U-2 INSTANCE_OF CMP-6, U-3 INSTANCE_OF CMP-7"
    return Project(f"{CHAIN}, {links}, {others}").run("pass", on="U-2").on("2025-06-02")


@pytest.mark.parametrize("item", ["T-1", "R-1", "CMP-1", "CMP-2", "CMP-3", "CMP-5", "CMP-6", "U-1", "U-2"])
def test_a_change_behind_a_pass_makes_it_stale(item):
    project = equipped().change(item)
    what = "the test" if item == "T-1" else f"{project.items[item].kind} {item}"
    assert project.reasons() == [
        f"Test T-1 last passed on 2025-06-01, before {what} changed on 2025-06-02. Run it again."
    ]


@pytest.mark.parametrize("item", ["H-1", "M-1", "R-2", "CMP-4", "CMP-7", "U-3"])
def test_a_change_elsewhere_does_not(item):
    assert equipped().change(item).verdict() == "verified"


def test_the_last_change_to_the_equipment_is_the_one_to_pass_after():
    project = equipped().change("CMP-1").run("pass")
    assert project.verdict() == "verified"
    assert project.change("CMP-3").verdict() == "stale"
    assert project.run("pass").change("CMP-2").verdict() == "stale"


def test_a_pass_must_be_both_dated_and_recorded_after_the_change():
    assert verified().change("T-1").run("pass").verdict() == "verified"
    assert verified().run("pass").change("T-1").verdict() == "stale"
    assert verified().change("T-1").run("pass", "2025-06-01").verdict() == "stale"
    project = verified()
    with project.one_entry():
        project.change("T-1").run("pass")
    assert project.verdict() == "stale"


def test_retiring_or_unlinking_changed_equipment_does_not_freshen_a_pass():
    assert equipped().change("U-2").retire("U-2").verdict() == "stale"
    assert equipped().change("CMP-6").retire("U-2").verdict() == "stale"
    assert equipped().change("U-1").retire("U-1").verdict() == "stale"
    assert equipped().change("CMP-3").retire("CMP-3").verdict() == "stale"
    [reason] = equipped().change("CMP-1").unlink("CMP-1 SATISFIES R-1").on("2025-06-03").change("CMP-1").reasons()
    assert "before Component CMP-1 changed on 2025-06-02" in reason
    assert equipped().unlink("CMP-1 SATISFIES R-1").change("CMP-1").verdict() == "verified"


def test_a_planned_change_affects_itself_and_the_units_of_designs_that_it_reaches():
    project = with_units(U1="2").link("U-2 INSTANCE_OF CMP-2, U-3 INSTANCE_OF CMP-3").set("U-4")
    changed = [project.items[item] for item in ("CMP-1", "U-4", "T-1")]
    assert PassDependencies(project.graph(), changed).affected_units() == {"U-1", "U-4"}


def test_a_later_pass_from_another_suite_does_not_hide_one_that_answers_a_failure():
    project = with_units(U1="2").run("fail", "2025-06-02T10:00", report_suite="lab")
    project.run("pass", "2025-06-02T11:00", on="U-1", report_suite="lab")
    assert project.run("pass", "2025-06-02T12:00", on="U-1", report_suite="site").verdict() == "verified"


def test_a_pass_depends_on_the_design_of_each_of_its_units():
    assert equipped().run("pass", on="U-2 U-3").change("CMP-6").verdict() == "stale"


def test_a_change_to_a_retired_unit_counts_even_if_it_has_no_design():
    assert Project(CHAIN).run("pass", on="U-1").change("U-1").retire("U-1").verdict() == "stale"


def test_the_latest_of_two_passes_on_different_units_is_the_later():
    project = with_units(U1="2", U2="2").run("pass", "2025-06-02", on="U-1").run("pass", "2025-06-03", on="U-2")
    assert numbers(project.snapshot().assessment.deciding_runs("T-1")) == [2]
