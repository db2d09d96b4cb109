"""A run is about the units that it ran on, at the versions that they had that day."""

import pytest

from haztrace.analysis.evidence.configurations import Build, Configurations, UnitOfRun
from tests.rules.support import CHAIN, Project, with_units


def unit_of(project, run="RUN-1"):
    [unit] = Configurations(project.graph(), "2025-12-31").units_of(project.items[run])
    return unit


def test_only_versions_that_both_state_are_compared():
    assert Build("V 2.1", "A").agrees_with(Build("2.1", ""))
    assert Build("", "A").agrees_with(Build("2", "a"))
    assert not Build("2", "A").agrees_with(Build("2", "B"))
    assert not Build("2", "A").agrees_with(Build("3", "A"))
    assert Build("2.10").is_ahead_of(Build("2.9"))
    assert Build("v2", "A").has({"version": "2"})
    assert not Build("2", "").has({"version": "2", "hardware_version": "A"})
    assert Build("", "A").or_else(Build("2", "B")) == Build("2", "A")
    assert Build("1", "").or_else(Build("2", "B")) == Build("1", "B")
    assert [str(Build("2", "A")), str(Build("2")), str(Build("", "A"))] == ["2 with hardware A", "2", "A"]


def test_a_failure_stands_until_a_pass_on_the_same_unit():
    project = with_units(U1="2", U2="2").run("fail", "2025-06-02", on="U-1").run("pass", "2025-06-03", on="U-2")
    [reason] = project.reasons()
    assert reason.startswith("Test T-1 failed on 2025-06-02 on U-1, and a pass elsewhere does not answer that.")
    assert project.run("pass", "2025-06-04").verdict() == "failed"
    assert project.run("pass", "2025-06-02", on="U-1").verdict() == "failed"
    assert project.run("pass", "2025-06-05", on="U-1").verdict() == "verified"


def test_a_failure_on_two_units_needs_a_pass_on_both():
    project = with_units(U1="2", U2="2").run("fail", "2025-06-02", on="U-1 U-2").run("pass", "2025-06-03", on="U-1")
    assert project.verdict() == "failed"
    assert project.run("pass", on="U-2").verdict() == "verified"


def test_failures_on_two_units_both_decide():
    project = with_units(U1="2", U2="2").run("fail", "2025-06-02", on="U-1").run("fail", "2025-06-03", on="U-2")
    assert [run.id for run in project.snapshot().assessment.deciding_runs("T-1")] == ["RUN-1", "RUN-2"]
    assert project.reasons() == ["Test T-1 failed in its latest run, on 2025-06-02."]


def test_a_configuration_that_a_report_states_is_its_unit():
    project = Project(CHAIN).run("fail", "2025-05-01", configuration="lab")
    assert unit_of(project) == UnitOfRun("lab")
    assert project.run("pass", "2025-05-02", configuration="site").verdict() == "failed"
    assert project.run("pass", "2025-05-03", configuration="lab").verdict() == "verified"
    assert unit_of(Project(CHAIN).run("pass", configuration="R-1")) == UnitOfRun("R-1")


def test_a_pass_on_another_version_answers_no_failure_of_the_design():
    project = with_units(U1="1").run("fail", "2025-06-02").run("pass", on="U-1")
    assert "A pass on another version" in project.reasons()[0]
    assert project.verdict() == "failed"


@pytest.mark.parametrize(("before", "after", "failed"), [("1", "2", False), ("2", "1", True), ("1", "1", False)])
def test_a_pass_after_an_upgrade_answers_a_failure_and_one_after_a_downgrade_does_not(before, after, failed):
    project = with_units(U1=before, U2="1").run("fail", on="U-1").on("2025-06-11").set("U-1", version=after)
    assert (project.on("2025-06-12").run("pass", on="U-1").verdict() == "failed") == failed


def test_a_failure_ends_when_its_version_is_neither_designed_nor_in_service():
    def failed_on_version_1():
        return with_units(U1="1", U2="1").run("fail", on="U-1").retire("U-1")

    assert failed_on_version_1().verdict() == "failed"
    assert failed_on_version_1().set("U-2", removed="2025-06-11").verdict() == "failed"
    assert failed_on_version_1().set("U-2", removed="2025-06-10").verdict() == "incomplete"
    assert failed_on_version_1().retire("U-2").reasons() == [
        "Test T-1 has not passed, and last ran on 2025-06-10 on U-1 at version 1, but CMP-1 is at 2 now. "
        "Run it on that version."
    ]
    assert failed_on_version_1().retire("U-2").run("pass").verdict() == "verified"
    assert failed_on_version_1().retire("CMP-1").verdict() == "failed"
    assert with_units(U1="2").run("fail", on="U-1").retire("U-1").verdict() == "failed"


def test_a_pass_only_on_another_version_is_stale():
    project = with_units(U1="1", U2="2").run("pass", on="U-1")
    assert project.verdict() == "stale"
    assert project.reasons()[0].startswith("Test T-1 last passed on 2025-06-10 on U-1 at version 1, but CMP-1 is at 2")
    assert project.run("pass", "2025-06-05", on="U-2").verdict() == "verified"
    assert with_units(U1="1", U2="2").run("pass", on="U-1 U-2").verdict() == "verified"


def test_each_case_needs_a_pass_on_the_present_version():
    project = with_units(U1="1", U2="2").run("pass", "2025-06-03", on="U-2", report_case="a")
    assert project.run("pass", "2025-06-04", on="U-1").verdict() == "verified"
    assert project.run("pass", "2025-06-05", on="U-1", report_case="b").verdict() == "stale"
    assert project.run("pass", "2025-06-06", on="U-2").verdict() == "verified"


def test_a_skip_on_another_version_takes_nothing_from_a_pass():
    assert with_units(U1="1").run("pass", "2025-06-03").run("skip", on="U-1").verdict() == "verified"


def upgraded():
    """U-1 went from version 1 to 2 on 2025-06-10."""
    project = Project(CHAIN).set("U-1", version="1", model="Mk1", installed="2025-03-01").link("U-1 INSTANCE_OF CMP-1")
    return project.on("2025-06-10")


@pytest.mark.parametrize(("day", "version"), [("2025-01-01", "1"), ("2025-06-09", "1"), ("2025-06-10T09:00", "2")])
def test_a_run_is_on_the_version_of_its_day(day, version):
    project = upgraded().set("U-1", version="2").run("pass", day, on="U-1")
    assert unit_of(project) == UnitOfRun("U-1", Build(version), "Mk1", ("CMP-1",))


def test_an_upgrade_entered_later_that_day_came_after_the_run_unless_it_is_backdated():
    assert unit_of(upgraded().run("pass", on="U-1").set("U-1", version="2")).build == Build("1")
    assert unit_of(upgraded().run("pass", on="U-1").set("U-1", version="2", installed="2025-06-10")).build == Build("1")
    assert unit_of(upgraded().run("pass", on="U-1").set("U-1", version="2", installed="2025-06-09")).build == Build("2")
    project = upgraded().set("U-1", version="2").run("pass", on="U-1").set("U-1", version="3").set("U-1", version="4")
    assert unit_of(project).build == Build("2")
    project = upgraded()
    with project.one_entry():
        project.set("U-1", version="2").run("pass", on="U-1")
    assert unit_of(project).build == Build("1")


def test_an_earlier_row_of_the_register_gives_the_version_of_its_time():
    project = upgraded().set("I-1", version="0", installed="2024-01-01").link("I-1 INSTALLATION_OF U-1")
    project.run("pass", "2024-06-01", on="U-1")
    assert unit_of(project).build == Build("0")
    assert unit_of(project.retire("U-1")).build == Build("0")
    assert unit_of(project.retire("I-1")).build == Build("1")


def test_a_run_keeps_the_design_that_its_unit_had():
    project = upgraded().run("pass", on="U-1").unlink("U-1 INSTANCE_OF CMP-1").run("pass", on="U-1")
    assert unit_of(project, "RUN-2").designs == ("CMP-1",)
    project.link("U-1 INSTANCE_OF CMP-2")
    assert [unit_of(project, run).designs for run in ("RUN-1", "RUN-2")] == [("CMP-1",), ("CMP-2",)]


def test_a_failure_on_another_version_is_one_deciding_run():
    assessment = with_units(U1="1").run("fail", on="U-1").snapshot().assessment
    assert [run.id for run in assessment.deciding_runs("T-1")] == ["RUN-1"]


def test_a_timed_run_is_before_an_upgrade_that_was_entered_later_that_day():
    assert unit_of(upgraded().run("pass", "2025-06-10T09:00", on="U-1").set("U-1", version="2")).build == Build("1")


def test_a_run_entered_with_a_move_to_another_design_is_of_the_new_one():
    project = upgraded()
    with project.one_entry():
        project.unlink("U-1 INSTANCE_OF CMP-1").link("U-1 INSTANCE_OF CMP-2").run("pass", on="U-1")
    assert unit_of(project).designs == ("CMP-2",)


def test_a_unit_with_no_version_is_not_taken_to_have_followed_a_change_to_its_design():
    [reason] = with_units(U1=None).change("CMP-1").run("pass", on="U-1").reasons()
    assert "on U-1, which states no version, and CMP-1 has changed since" in reason
    assert with_units(U1="2").change("CMP-1").run("pass", on="U-1").verdict() == "verified"
    assert with_units(U1=None).set("CMP-1", version=None).run("pass", on="U-1").verdict() == "verified"
    project = with_units()
    with project.one_entry():
        project.change("CMP-1").link("U-1 INSTANCE_OF CMP-1")
    assert project.run("pass", on="U-1").verdict() == "verified"
