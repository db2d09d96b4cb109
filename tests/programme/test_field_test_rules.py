"""Factory and field passes, and the approval of their procedures, on a log in memory."""

from haztrace.analysis.hazards.steps import AGREED
from haztrace.analysis.programme.field_tests.coverage import Coverage
from haztrace.analysis.programme.field_tests.procedures import approval_text
from tests.rules.support import CHAIN, Project

RULES = ("factory-test-missing", "field-test-missing", "run-unapproved")
CONTENTS = {"equipment": "Meter", "calibration": "Yearly", "acceptable_result": "Under 2 s", "on_failure": "Stop"}


def approve(project, procedure="TP-1", tests=("T-1",), **fields):
    return project.step(
        procedure, AGREED, about=approval_text([project.items[i] for i in (procedure, *tests)]), **fields
    )


def installed():
    """Version 2 is at Alder and Birch, and TP-1 was approved on 2025-06-01. It is now 2025-06-10."""
    project = Project(CHAIN).require("field-tests").set("CMP-1", version="2").link("CMP-1 SATISFIES R-1")
    for unit, site in (("U-1", "Alder"), ("U-2", "Birch")):
        project.set(unit, version="2", location=site, installed="2025-05-01").link(f"{unit} INSTANCE_OF CMP-1")
    project.add("TestProcedure", "TP-1", **CONTENTS).link("TP-1 PROCEDURE_FOR T-1")
    return approve(project).on("2025-06-10")


def covered():
    """The same with a pass in the factory and at both sites. It is now 2025-06-20."""
    project = installed().run("pass", "2025-06-05", stage="factory")
    return project.run("pass", on="U-1", stage="field").run("pass", on="U-2", stage="SAT").on("2025-06-20")


def states(project, hazard="H-1"):
    (row,) = [row for row in Coverage(project.snapshot()).rows if row.hazard.id == hazard]
    return {"factory": row.factory.state} | {installation.site: cell.state for installation, cell in row.sites}


def broken(project):
    return [rule for rule in RULES if project.found(rule)]


ALL_PASSED = {"factory": "passed", "Alder": "passed", "Birch": "passed"}


def test_a_pass_in_the_factory_and_at_each_site_is_enough():
    assert states(covered()) == ALL_PASSED
    assert broken(covered()) == []


def test_nothing_is_found_until_the_requirement_is_adopted():
    project = installed()
    assert broken(project) == ["factory-test-missing", "field-test-missing"]
    project.adopted.clear()
    assert broken(project) == []


def test_a_pass_at_one_site_does_not_speak_for_another():
    project = installed().run("pass", on="U-1", stage="field")
    assert states(project) == {"factory": "missing", "Alder": "passed", "Birch": "missing"}
    assert "at Birch." in project.says("field-test-missing")


def test_a_run_takes_the_stage_of_its_test_unless_it_has_its_own():
    project = approve(installed().set("T-1", test_stage="Factory acceptance test")).on("2025-06-11")
    project.run("pass", on="U-1").run("pass", on="U-2", stage="field")
    assert states(project) == {"factory": "passed", "Alder": "missing", "Birch": "passed"}


def test_a_run_may_name_its_site_in_place_of_a_unit():
    project = installed().run("pass", stage="field", Site=" ALDER").run("pass", stage="field")
    assert states(project) == {"factory": "missing", "Alder": "passed", "Birch": "missing"}


def test_a_run_that_states_another_site_than_its_units_counts_for_neither():
    assert "passed" not in states(installed().run("pass", on="U-1", stage="field", site="Birch")).values()


def test_a_later_periodic_pass_does_not_hide_the_field_pass():
    assert states(covered().run("pass", on="U-1", stage="periodic")) == ALL_PASSED


def test_an_upgrade_needs_a_new_pass_at_that_site_only():
    project = covered().set("U-2", version="3").on("2025-06-21")
    assert states(project) == ALL_PASSED | {"Birch": "stale"}
    assert states(project.run("pass", on="U-2", stage="field")) == ALL_PASSED


def test_a_new_design_needs_a_factory_pass_and_spares_sites_that_keep_the_old_version():
    assert states(covered().set("CMP-1", version="3")) == ALL_PASSED | {"factory": "stale"}


def test_a_change_to_the_design_at_the_same_version_spoils_every_pass():
    assert set(states(covered().change("CMP-1")).values()) == {"stale"}
    assert set(states(covered().change("R-1")).values()) == {"stale"}


def test_a_requirement_that_replaces_another_inherits_no_pass():
    project = covered().retire("R-1").link("R-2 IMPLEMENTS M-1, T-1 VERIFIES R-2, CMP-1 SATISFIES R-2").on("2025-06-21")
    project.run("pass", on="U-1", stage="field")
    assert states(project) == {"factory": "stale", "Alder": "passed", "Birch": "stale"}


def test_a_swap_for_another_version_needs_a_new_pass_and_a_like_one_does_not():
    for version, state in (("2", "passed"), ("2.1", "stale")):
        project = covered().set("U-2", removed="2025-06-15")
        project.set("U-3", version=version, location="birch").link("U-3 INSTANCE_OF CMP-1")
        assert states(project)["Birch"] == state


def test_a_unit_takes_no_pass_with_it_to_another_site():
    assert states(covered().set("U-2", location="Cedar"))["Cedar"] == "stale"


def test_a_pass_from_before_the_installation_does_not_count():
    assert states(installed().run("pass", "2025-04-01", on="U-1", stage="field"))["Alder"] == "stale"


def test_a_failure_or_a_skip_supersedes_the_pass_at_its_site():
    assert states(covered().run("fail", on="U-1", stage="periodic")) == ALL_PASSED | {"Alder": "failed"}
    assert states(covered().run("fail", on="U-1").retire("RUN-4")) == ALL_PASSED | {"Alder": "failed"}
    assert states(covered().run("skip", on="U-1", stage="field")) == ALL_PASSED | {"Alder": "missing"}
    assert set(states(covered().run("fail")).values()) == {"failed"}


def test_blanking_a_location_or_unlinking_a_unit_loses_no_installation():
    assert states(installed().set("U-2", location=None))["U-2"] == "missing"
    assert states(installed().unlink("U-2 INSTANCE_OF CMP-1"))["Birch"] == "missing"


def test_removed_units_and_spares_are_no_installations():
    project = installed().set("U-1", removed="2025-06-02").set("U-2", location="Derby stores")
    assert states(project) == {"factory": "missing"}
    assert "No installation of H-1 is known" in project.says("field-test-missing")


def test_a_whole_stands_for_a_part_that_the_register_does_not_list():
    project = installed().link("CMP-1 PART_OF CMP-2").set("U-3", location="Cedar").link("U-3 INSTANCE_OF CMP-2")
    assert states(project)["Cedar"] == "missing"


def test_a_sub_hazard_neither_covers_its_parent_nor_is_covered_by_it():
    assert covered().link("H-2 CAUSES H-1, M-2 MITIGATES H-2").found("factory-test-missing") == ["H-2"]
    assert covered().link("H-1 CAUSES H-2, M-2 MITIGATES H-2").found("factory-test-missing") == ["H-2"]
    assert broken(covered().link("H-1 CAUSES H-2")) == []
    assert broken(covered().set("H-2", no_mitigation_reason="It cannot occur on this line")) == []


def test_a_run_before_the_approval_is_not_relied_on():
    project = installed().run("pass", "2025-05-20", on="U-1", stage="field")
    assert states(project)["Alder"] == "unapproved"
    assert "not known to follow the approval of TP-1 on 2025-06-01" in project.says("run-unapproved")
    assert approve(project, dated="2025-05-20").found("run-unapproved") == ["T-1"]
    assert approve(project, dated="2025-05-19").found("run-unapproved") == []


def test_a_later_approved_pass_clears_an_early_one():
    project = installed().run("pass", "2025-05-20", stage="factory").run("pass", stage="factory")
    assert project.found("run-unapproved") == []


def test_the_approval_lapses_with_the_procedure_or_the_stage_of_its_test():
    for project in (covered().set("TP-1", acceptable_result="Under 1 s"), covered().set("T-1", test_stage="field")):
        assert "approval lapsed" in project.says("run-unapproved")
        assert "not known to follow" in approve(project).says("run-unapproved")


def test_a_change_to_one_test_spares_the_others_of_the_procedure():
    project = approve(covered().link("TP-1 PROCEDURE_FOR T-2"), tests=("T-1", "T-2")).change("T-2")
    assert broken(project) == []


def test_retiring_or_unlinking_the_procedure_does_not_help():
    assert "has no procedure" in covered().retire("TP-1").says("run-unapproved")
    assert "has no procedure" in covered().unlink("TP-1 PROCEDURE_FOR T-1").says("run-unapproved")


def test_a_run_is_held_to_the_procedure_that_it_names_or_that_fits_its_stage():
    project = covered().add("TestProcedure", "TP-2", stage="factory", **CONTENTS).link("TP-2 PROCEDURE_FOR T-1")
    assert states(project) == ALL_PASSED | {"factory": "unapproved"}
    assert states(project.run("pass", stage="factory", procedure="tp-1 rev B")) == ALL_PASSED
    assert "names 'TP-9'" in installed().run("pass", stage="factory", procedure="TP-9").says("run-unapproved")


def test_a_pass_at_another_stage_is_held_only_to_a_procedure_that_its_test_has():
    project = covered().link("T-2 VERIFIES R-1").run("pass", test="T-2")
    assert broken(project) == []
    assert project.add("TestProcedure", "TP-2").link("TP-2 PROCEDURE_FOR T-2").found("run-unapproved") == ["T-2"]


def test_an_unknown_stage_is_pointed_out():
    assert "'feild'" in installed().run("pass", on="U-1", stage="feild").says("stage-unknown")


def test_a_failure_of_the_design_counts_at_sites_that_have_no_run():
    assert set(states(installed().run("fail", stage="factory")).values()) == {"failed"}
