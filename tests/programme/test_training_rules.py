"""Who counts as trained, and when training blocks service. Today is 2025-06-01, and the people are fictional."""

import pytest

from haztrace.analysis.programme.plan import items_of
from haztrace.analysis.programme.plan_parts import parts
from haztrace.analysis.programme.reliance import FORMER_FAILURES, FORMER_LINKS
from haztrace.analysis.programme.training.approval import training_content
from haztrace.analysis.programme.training.qualification import audience_of
from tests.rules.support import Project

CREWS = "train crews"


def course(**fields):
    project = Project("M-1 MITIGATES H-1").require("training").set("M-1", precedence="training")
    project.facts |= {FORMER_LINKS: [], FORMER_FAILURES: []}
    fields = {"audience": CREWS, "training_type": "continuing", "valid_months": 24.0} | fields
    project.add("TrainingRequirement", "TR", **{name: value for name, value in fields.items() if value})
    return project.link("TR TRAINS_FOR M-1").add("Trainee", "ada", title="Ada Example", audience=CREWS)


def record(project, name="Ada Example", **fields):
    item = f"REC{len(project.items)}"
    return project.add("TrainingRecord", item, title=name, **fields).link(f"{item} TRAINED_IN TR")


def states(project):
    return [one.state for one in audience_of(project.snapshot(), project.items["TR"]).qualifications]


@pytest.mark.parametrize(
    ("fields", "state"),
    [
        ({"completed": "2025-06-01"}, "trained"),
        ({"completed": "2023-06-01"}, "trained"),
        ({"completed": "2023-05-31"}, "expired"),
        ({"completed": "2023-05-31", "expires": "2030-01-01"}, "expired"),
        ({"completed": "2025-01-01", "expires": "2025-05-31"}, "expired"),
        ({"completed": "2025-06-02"}, "not trained"),
        ({"expires": "2030-01-01"}, "not trained"),
        ({"completed": "2025-01-01", "result": "not passed"}, "not trained"),
        ({"completed": "2025-01-01", "result": "not yet taken"}, "not trained"),
    ],
)
def test_one_record(fields, state):
    project = record(course(), **fields)
    assert states(project) == [state]
    assert project.found("training-lacking") == ([] if state == "trained" else ["M-1"])


def test_only_initial_training_needs_no_expiry():
    for training_type, state in (("initial", "trained"), ("continuing", "no expiry"), (None, "no expiry")):
        assert states(record(course(training_type=training_type, valid_months=None), completed="2001-01-01")) == [state]


def test_a_period_from_a_leap_day_ends_with_february():
    project = record(course(valid_months=12.0), completed="2024-02-29")
    assert states(project.on("2025-02-28")) == ["trained"]
    assert states(project.on("2025-03-01")) == ["expired"]


def test_a_failure_stands_until_a_later_pass():
    project = record(record(course(), completed="2025-01-01"), completed="2025-02-01", result="not passed")
    assert states(project) == ["not trained"]
    assert states(record(project, completed="2025-02-02")) == ["trained"]
    assert states(record(project, result="not passed")) == ["not trained"]


def test_a_new_course_must_be_taken_again():
    assert states(record(course(counts_from="2025-03-01"), completed="2025-02-28")) == ["not trained"]


def test_supervision_holds_while_the_supervisor_is_trained():
    project = record(course(), supervised_by="bo sample")
    assert states(project) == ["not trained"]
    record(project, "Bo Sample", completed="2025-01-01", expires="2025-06-30")
    assert states(project) == ["supervised"]
    assert not project.found("training-lacking")
    assert states(project.on("2025-07-01")) == ["not trained"]


def test_nobody_supervises_themselves_or_beyond_the_end_of_the_record():
    assert states(record(course(), supervised_by="Ada Example")) == ["not trained"]
    project = record(course(), "Bo Sample", completed="2025-01-01")
    assert states(record(project, supervised_by="Bo Sample", expires="2025-05-31")) == ["not trained"]


def test_namesakes_are_told_apart_only_by_their_numbers():
    project = course().set("ada", staff_number="007")
    project.add("Trainee", "ada2", title="Ada Example", staff_number="8", audience=CREWS)
    assert states(record(project, completed="2025-01-01")) == ["not trained", "not trained"]
    assert states(record(project, "A. Example", staff_number="7", completed="2025-01-01")) == ["trained", "not trained"]


def test_a_record_can_place_a_person_until_they_leave():
    project = record(record(course(), completed="2025-01-01"), "Bo Sample", audience=CREWS, completed="2020-01-01")
    assert "1 of 2 people (1 expired)" in project.says("training-lacking")
    assert "Sample" not in project.says("training-lacking")
    project.add("Trainee", "bo", title="Bo Sample").retire("bo")
    assert not project.found("training-lacking")


def test_an_unknown_audience_is_not_good():
    assert "Nobody is recorded among the train crews" in course().retire("ada").says("training-lacking")
    project = record(course(audience=f"{CREWS}; supervisors"), completed="2025-01-01")
    assert "Nobody is recorded among the supervisors" in project.says("training-lacking")
    assert "is for nobody" in course(audience=None).says("training-lacking")
    project = record(course(), completed="2025-01-01").add("Trainee", "bo", title="Bo Sample")
    assert "audience of 1 trainee is not stated" in project.says("training-lacking")


@pytest.mark.parametrize(
    "change",
    [
        lambda project: project.set("TR", valid_months=48.0),
        lambda project: project.set("TR", audience="supervisors"),
        lambda project: project.change("M-1"),
        lambda project: project.link("TR TRAINS_FOR M-2"),
    ],
)
def test_an_approval_lapses_with_what_it_covered(change):
    project = course()
    assert "has not approved" in project.says("training-unapproved")
    project.step("TR", "agreed", about=training_content(project.graph(), project.items["TR"]))
    record(project.set("TR", owner="Eve"), completed="2025-01-01")
    assert not project.found("training-unapproved")
    assert "has changed since" in change(project).says("training-unapproved")


def test_only_a_mitigation_in_use_relies_on_training():
    project = course().unlink("TR TRAINS_FOR M-1")
    assert project.found("training-missing") == ["M-1"]
    assert project.set("M-1", precedence="warning").found("warning-not-taught") == ["M-1"]
    assert not project.found("training-missing")
    assert not course().unlink("M-1 MITIGATES H-1").link("M-1 PROPOSED_FOR H-1").found("training-lacking")


def test_training_that_explains_a_warning_supports_that_part_of_the_plan():
    def supporting(project):
        return [node.id for support in parts()[16].supports for node in items_of(project.snapshot(), support)]

    assert supporting(course()) == []
    assert supporting(course().set("M-1", precedence="warning")) == ["M-1", "TR"]
