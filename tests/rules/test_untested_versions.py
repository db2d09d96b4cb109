"""Each version and variant in service needs a pass."""

import pytest

from tests.rules.support import with_units


def test_each_version_in_service_needs_a_pass():
    project = with_units(U1="1", U2="2").run("pass", on="U-2")
    assert project.says("version-untested").startswith("CMP-1 is in service at version 1, and test T-1 has no pass")
    assert project.run("pass").found("version-untested") == ["T-1"]
    assert project.run("pass", on="U-1").found("version-untested") == []


def test_a_missing_pass_on_the_designs_version_is_left_to_the_verdict():
    assert with_units(U1="1", U2="2").run("pass", on="U-1").found("version-untested") == []
    assert with_units(U1="1", U2="2").run("fail", on="U-2").found("version-untested") == ["T-1"]
    assert with_units(U1="1", U2="2").run("fail", on="U-2").retire("R-1").found("version-untested") == []


@pytest.mark.parametrize("item", ["T-1", "R-1"])
def test_a_pass_on_an_older_version_counts_until_the_wording_changes(item):
    project = with_units(U1="1", U2="2").run("pass", on="U-1").change(item).run("pass", on="U-2")
    assert project.found("version-untested") == ["T-1"]
    assert project.run("pass", on="U-1").found("version-untested") == []


def test_a_pass_in_doubt_speaks_for_no_version():
    project = with_units(U1="1", U2="2").run("pass", on="U-2").run("pass", on="U-1", report_sha256="ab", doubt="cut")
    assert project.found("version-untested") == ["T-1"]


def test_a_pass_on_no_unit_speaks_for_the_designs_version_while_it_is_fresh():
    project = with_units(U1="1", U2="2").run("pass").run("pass", on="U-1")
    assert project.found("version-untested") == []
    assert "at version 2," in project.change("CMP-1").says("version-untested")


def test_a_unit_with_no_version_is_taken_to_be_as_designed():
    project = with_units(U1="1").link("U-2 INSTANCE_OF CMP-1").run("pass", on="U-2")
    assert project.says("version-untested").count("in service at version 1,") == len(project.found("version-untested"))
    assert project.found("version-untested") == ["T-1"]


def swap(project, version):
    return project.set("U-9", version=version).link("U-9 INSTANCE_OF CMP-1")


def test_a_unit_swapped_for_another_version_needs_a_new_pass():
    project = swap(with_units(U1="2").run("pass").retire("U-1"), "1")
    assert project.says("version-untested").startswith("CMP-1 is in service at version 1, and test T-1")
    assert project.run("pass").found("version-untested") == []
    project = swap(with_units(U1="2").set("U-1", removed="2025-06-02").run("pass"), "1")
    assert project.found("version-untested") == ["T-1"]


def test_the_first_unit_at_a_new_version_is_the_swap():
    project = swap(with_units(U1="2").retire("U-1"), "1").run("pass").set("U-2", version="1")
    assert project.link("U-2 INSTANCE_OF CMP-1").found("version-untested") == []


@pytest.mark.parametrize(("old", "new"), [("1", "1"), ("1", "2"), ("1", None)])
def test_a_like_for_like_swap_or_one_to_the_design_needs_none(old, new):
    assert swap(with_units(U1=old).run("pass").retire("U-1"), new).found("version-untested") == []


def test_a_further_unit_is_no_swap():
    assert swap(with_units(U1="2").run("pass"), "1").found("version-untested") == []
    assert (
        swap(with_units().run("pass"), "1").link("U-1 INSTANCE_OF CMP-1").retire("U-1").says("version-untested") == ""
    )


def test_each_component_that_satisfies_a_requirement_needs_a_pass():
    project = with_units(U1="2").link("CMP-2 SATISFIES R-1")
    assert project.found("variant-untested") == []
    assert "R-1 has passed on a unit of CMP-2, which" in project.run("pass", on="U-1").says("variant-untested")
    assert project.run("pass").found("variant-untested") == []


@pytest.mark.parametrize("link", ["CMP-1 PART_OF CMP-2", "CMP-2 PART_OF CMP-1"])
def test_a_pass_on_a_part_or_on_the_whole_speaks_for_a_component(link):
    project = with_units(U1="2").link(f"CMP-2 SATISFIES R-1, {link}").run("pass", on="U-1")
    assert project.found("variant-untested") == []


def test_each_model_in_service_needs_a_pass():
    project = with_units(U1="2", U2="2", U3="2").set("U-1", model="Mk 1").set("U-2", model="Mk 2")
    project.on("2025-06-11").run("pass", on="U-1")
    assert "a unit of CMP-1, model Mk 2, which" in project.says("variant-untested")
    assert project.run("pass", on="U-2").found("variant-untested") == []
    assert project.retire("RUN-2").run("pass", on="U-3").found("variant-untested") == []


def test_a_stale_pass_on_no_unit_does_not_hide_the_passes_on_units():
    project = with_units(U1="1", U2="2").run("pass").change("CMP-1").run("pass", on="U-1").run("pass", on="U-2")
    assert project.found("version-untested") == []


def test_units_that_were_entered_together_are_no_swap():
    project = with_units().run("pass")
    with project.one_entry():
        swap(project.set("U-1", version="2").link("U-1 INSTANCE_OF CMP-1"), "1")
    assert project.retire("U-1").found("version-untested") == []


@pytest.mark.parametrize(("version", "found"), [("10", ["T-1"]), ("2", []), ("1", []), ("beta", [])])
def test_a_unit_ahead_of_its_design_needs_a_new_pass(version, found):
    assert swap(with_units().run("pass"), version).found("version-untested") == found


def test_a_retired_unit_still_shows_which_variant_was_tested():
    project = with_units(U1="2").link("CMP-2 SATISFIES R-1").run("pass", on="U-1").retire("U-1")
    assert project.found("variant-untested") == ["R-1"]
    assert with_units().run("pass").found("variant-untested") == with_units().found("version-untested") == []


def bars_service(project):
    return [finding.rule.blocks_service for finding in project.findings("version-unknown")]


def test_a_pass_on_a_unit_with_no_version_bars_service_if_several_versions_are_known():
    project = with_units(U1=None).run("pass", on="U-1")
    assert project.says("version-unknown").startswith(
        "Test T-1 has passed only on units of CMP-1 that state no version."
    )
    assert bars_service(project) == [False]
    assert bars_service(swap(project, "v2")) == [False]
    assert bars_service(project.set("U-9", version="1").retire("U-9")) == [True]
    assert bars_service(project.retire("R-1")) == []


def test_a_unit_in_service_with_no_version_bars_service_after_a_swap_or_with_several_versions():
    assert bars_service(with_units(U1="2", U2="2").run("pass", on="U-1")) == []
    project = with_units(U1="2", U2=None, U3="2").run("pass", on="U-1")
    assert project.says("version-unknown").startswith(
        "A unit of CMP-1 is in service and states no version, so test T-1"
    )
    assert bars_service(project) == [False]
    assert bars_service(project.retire("U-3")) == [True]
    assert bars_service(with_units(U1="2", U2=None, U3="1").run("pass", on="U-1")) == [True]


def test_a_hardware_version_must_be_stated_too_once_any_is():
    project = with_units(U1="2").set("CMP-1", hardware_version="A").run("pass", on="U-1")
    assert "that state no hardware version." in project.says("version-unknown")
