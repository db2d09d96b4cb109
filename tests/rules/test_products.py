"""What counts for one system, and what a system needs as a product."""

import pytest

from haztrace.analysis.hazards.duties import DUTIES, Duties, SinceClosing
from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.retirement_rules import RETIRED_ITEMS, RetiredItem
from haztrace.analysis.hazards.scope import counts_for_system, hazards_in_scope, is_in_scope
from haztrace.analysis.hazards.steps import steps_of
from tests.rules.support import CHAIN, Project

TWO_SYSTEMS = "H-1 ARISES_IN S-1, H-2 ARISES_IN S-2"


def in_scope(project, system, items):
    log = project.snapshot(system=system)
    return " ".join(item for item in items.split() if is_in_scope(log, item))


def hazards_of(project, system):
    return sorted(hazard.id for hazard in hazards_in_scope(project.snapshot(system=system)))


def export(project, *systems, action="exported", condition="AS-1"):
    return project.step(condition, action, others="\n".join(systems))


def test_a_system_has_the_hazards_of_its_parts_and_those_of_no_system():
    project = Project(f"{TWO_SYSTEMS}, F-1 PART_OF S-1, H-3 ARISES_IN F-1, S-1 PART_OF S-3, H-5 ARISES_IN S-3").set(
        "H-4"
    )
    assert hazards_of(project, "S-1") == ["H-1", "H-3", "H-4"]
    assert hazards_of(project, "S-3") == ["H-1", "H-3", "H-4", "H-5"]
    assert hazards_of(project, None) == ["H-1", "H-2", "H-3", "H-4", "H-5"]


def test_a_system_has_the_hazards_that_it_causes_but_not_those_above_them():
    project = Project(f"{TWO_SYSTEMS}, CMP-1 PART_OF S-3, CMP-1 FAILS_AS C-1, C-1 CAUSES H-1, H-1 CAUSES H-2")
    assert hazards_of(project, "S-3") == ["H-1"]
    assert hazards_of(project, "S-2") == ["H-1", "H-2"]


def test_evidence_counts_for_the_systems_of_its_hazards():
    project = Project(f"{TWO_SYSTEMS}, {CHAIN}").run("pass").set("R-9")
    assert in_scope(project, "S-1", "M-1 T-1 RUN-1 R-9 S-2") == "M-1 T-1 RUN-1 R-9"
    assert in_scope(project, "S-2", "M-1 T-1 RUN-1 R-9") == "R-9"
    assert in_scope(project.link("M-1 MITIGATES H-3"), "S-2", "M-1 T-1 RUN-1") == "M-1 T-1 RUN-1"


def test_an_item_of_another_system_does_not_count_for_being_linked():
    assert hazards_of(Project(f"{TWO_SYSTEMS}, H-2 RELATES_TO H-1"), "S-1") == ["H-1"]


def test_an_assumption_on_the_whole_counts_for_its_parts():
    project = Project(f"{TWO_SYSTEMS}, S-1 PART_OF S-3, AS-1 SUPPORTS S-3")
    assert [in_scope(project, system, "AS-1") for system in ("S-1", "S-2")] == ["AS-1", ""]


def test_a_condition_counts_for_the_systems_that_it_passed_through():
    project = export(Project(TWO_SYSTEMS).set("S-3").set("AS-1"), "S-1", "S-2")
    assert [in_scope(project, system, "AS-1") for system in ("S-1", "S-2", "S-3")] == ["AS-1", "AS-1", ""]


@pytest.mark.parametrize(
    ("giver", "receiver", "is_inherited"),
    [
        ("generic product", None, True),
        ("specific application", "specific application", False),
        (None, "specific application", True),
        (None, "generic application", True),
        (None, "generic product", False),
        (None, None, False),
    ],
)
def test_an_application_has_the_hazards_of_the_generic_case_beneath_it(giver, receiver, is_inherited):
    project = Project(TWO_SYSTEMS).set("S-1", safety_case=giver).set("S-2", safety_case=receiver).set("AS-1")
    assert hazards_of(export(project, "S-1", "S-2"), "S-2") == (["H-1", "H-2"] if is_inherited else ["H-2"])
    assert hazards_of(project, "S-1") == ["H-1"]


def layered():
    """The generic product S-1 is beneath the generic application S-2, which is beneath S-3."""
    project = Project(TWO_SYSTEMS).set("S-1", safety_case="gp").set("S-2", safety_case="ga").set("S-3")
    export(project.set("AS-1").set("AS-2"), "S-1", "S-2")
    return export(project, "S-2", "S-3", condition="AS-2")


def test_generic_cases_are_inherited_through_one_another_with_the_conditions_that_they_hold():
    assert hazards_of(layered(), "S-3") == ["H-1", "H-2"]
    project = export(layered().set("S-4").set("S-5").set("AS-3"), "S-4", "S-5", condition="AS-3")
    export(
        project.set("S-4", safety_case="sa").set("S-5", safety_case="sa"),
        "S-5",
        "S-2",
        action="passed on",
        condition="AS-3",
    )
    assert in_scope(project, "S-3", "AS-3") == "AS-3"


def test_retiring_a_condition_does_not_part_the_systems():
    project = layered()
    taken = steps_of(project.graph(), "AS-1")
    project.retire("AS-1").facts[RETIRED_ITEMS] = [RetiredItem(project.items["AS-1"], taken, None, False)]
    assert hazards_of(project, "S-3") == ["H-1", "H-2"]


def test_a_closed_hazard_that_was_moved_leaves_its_finding_behind():
    project = Project(TWO_SYSTEMS).set("S-3")
    project.facts[DUTIES] = {"H-2": SinceClosing(Duties({}, {}, {"S-1", "S-9"}, set()), Duties({}, {}, {"S-2"}, set()))}
    [moved] = project.findings("closed-hazard-weakened")
    _, other = project.findings("residual-risk-unassessed")
    logs = [project.snapshot(system=system) for system in ("S-1", "S-2", "S-3")]
    assert [counts_for_system(log, moved) for log in logs] == [True, True, False]
    assert [counts_for_system(log, other) for log in logs] == [False, True, False]


def test_a_system_needs_hazards_of_its_own():
    assert Project().says("no-hazards") == "No hazard is on record for this log."
    assert Project().found("no-hazards") == [""]
    assert layered().found("no-hazards") == layered().found("no-hazards", system="S-2") == []
    assert layered().found("no-hazards", system="S-3") == ["S-3"]
    assert layered().says("no-hazards", system="S-3") == "No hazard is on record for S-3."


@pytest.mark.parametrize("safety_class", ["safety-critical", "safety-related"])
def test_a_system_that_bears_on_safety_needs_a_hazard(safety_class):
    project = Project().set("S-1", safety_class=safety_class).set("S-2", safety_class=safety_class).set("S-3")
    assert project.found("system-without-hazards") == []
    assert project.link("H-1 ARISES_IN S-1").found("system-without-hazards") == ["S-2"]
    assert project.found("system-without-hazards", system="S-2") == []
    assert project.set("H-2").found("system-without-hazards") == []


def test_a_product_needs_a_safety_class_or_a_whole_that_has_one():
    project = Project("S-1 PART_OF S-2").set("S-3")
    assert project.found("safety-class-missing") == ["S-2", "S-3"]
    assert project.found("safety-class-missing", system="S-1") == ["S-1"]
    assert project.found("safety-class-missing", subjects={"S-1"}) == ["S-1"]
    assert project.set("S-2", safety_class="related").found("safety-class-missing", system="S-1") == []
    assert project.says("safety-class-unjustified") == "S-2 is safety-related with no justification."
    assert project.set("S-2", safety_class_justification="Report 1").found("safety-class-unjustified") == []


@pytest.mark.parametrize(
    ("safety_class", "with_hazard", "with_accident"),
    [
        (None, [], []),
        ("safety-critical", [], []),
        ("safety-related", [], ["S-1"]),
        ("non-safety-related", ["S-1"], ["S-1"]),
    ],
)
def test_the_hazards_of_a_products_parts_set_its_lowest_class(safety_class, with_hazard, with_accident):
    project = Project("F-1 PART_OF S-1, F-2 PART_OF S-1").set("S-1", safety_class=safety_class)
    assert project.found("safety-class-understated") == []
    for place in ("F-1", "F-2"):
        assert project.link(f"H-1 ARISES_IN {place}").found("safety-class-understated") == with_hazard
        project.unlink(f"H-1 ARISES_IN {place}")
    assert project.link("H-1 ARISES_IN S-1, H-1 LEADS_TO A-1").found("safety-class-understated") == with_accident


def test_under_arema_each_product_needs_all_three_methods():
    rule = "identification-method-missing"
    assert Project().found(rule) == []
    project = Project(matrix="arema").set("ID-1", method="FTA")
    assert project.says(rule).startswith("No checklist or brainstorming is on record for the log.")
    project.set("ID-2", method="checklist").set("ID-3", method="brainstorming")
    project.link("S-1 PART_OF S-2, ID-3 EXAMINED S-2").set("S-3")
    assert project.says(rule).startswith("No brainstorming is on record for S-3.")
    assert project.found(rule) == ["S-3"]
    assert project.found(rule, system="S-1") == []


def test_a_brainstorming_session_needs_its_attendees():
    project = Project().set("ID-1", method="checklist").set("ID-2", method="brainstorming")
    assert project.found("attendees-missing") == ["ID-2"]
    assert project.set("ID-2", attendees="Ann, Bob").found("attendees-missing") == []


def test_a_condition_must_be_accepted_as_it_now_reads_by_whoever_holds_it():
    rule = "srac-unaccepted"
    project = Project().set("AS-1", srac="yes").set("AS-2")
    assert project.says(rule) == "The condition AS-1 is exported to no safety case."
    export(export(project, "S-1", "S-2"), "S-2", "S-3", action="passed on")
    assert project.says(rule) == "S-3 has neither accepted nor passed on the condition AS-1, from S-2."
    assert project.step("AS-1", "accepted", party="S-3", about=project.items["AS-1"].fingerprint).says(rule) == ""
    assert project.change("AS-1").says(rule) == "The condition AS-1 has changed since S-3 accepted it."
    project.set("AS-1", srac="no").step("AS-1", "withdrawn", party="S-3")
    assert project.says(rule) == "The condition AS-1 is exported to no safety case."


def test_each_receiver_holds_a_condition_on_its_own():
    project = export(export(Project().set("AS-1"), "S-1", "S-2"), "S-1", "S-3")
    taken = steps_of(project.step("AS-1", "accepted", party="S-2").graph(), "AS-1")
    assert holdings(project.items["AS-1"], taken) == [
        (("S-1", "S-2"), "changed since acceptance", taken[2]),
        (("S-1", "S-3"), "awaiting acceptance", taken[1]),
    ]
