"""The nine criteria, and the tasks that mitigations rely on."""

import pytest

from haztrace.analysis.programme.reliance import FORMER_LINKS, FormerLink
from haztrace.graph_schema.areas.programme.human_factors import CRITERIA
from haztrace.graph_schema.records import LinkKey
from tests.hazards.support import blockers, by
from tests.programme.support import ready_project, require
from tests.rules.support import Project

NONE = {"criterion": "all nine", "answer": "not applicable", "explanation": "It is a sealed balise"}


def product():
    project = Project("S-2 PART_OF S-1").require("human-factors")
    project.facts[FORMER_LINKS] = []
    return project


def answered(subject):
    project = product().add("HumanInterface", "HMI").link("HMI INTERFACE_OF S-1")
    for number, criterion in enumerate(CRITERIA, start=1):
        fields = {"criterion": criterion, "answer": "addressed directly", "explanation": "By design"}
        project.add("HumanFactorsAnswer", f"A{number}", **fields).link(f"A{number} ANSWER_FOR {subject}")
    return project


def test_a_product_can_say_that_it_has_no_interface():
    project = product().set("S-3")
    assert project.found("human-factors-missing") == ["S-1", "S-3"]
    project.add("HumanFactorsAnswer", "A", **NONE).link("A ANSWER_FOR S-1")
    assert project.found("human-factors-missing") == ["S-3"]
    assert not project.found("human-factors-missing", system="S-2")
    assert "S-1" in project.set("A", explanation="TBD").found("human-factors-missing")


def test_that_statement_answers_nothing_for_an_interface():
    project = product().add("HumanFactorsAnswer", "A", **NONE).add("HumanInterface", "HMI")
    assert project.link("HMI INTERFACE_OF S-2").found("criterion-unanswered") == ["S-1"]


@pytest.mark.parametrize("subject", ["HMI", "S-1"])
@pytest.mark.parametrize("fields", [{"explanation": "n/a"}, {"answer": None}, {"answer": "not addressed"}])
def test_each_criterion_needs_an_answer_with_its_explanation(subject, fields):
    project = answered(subject)
    assert not project.found("criterion-unanswered")
    assert ": 3 early prompts. " in project.set("A3", **fields).says("criterion-unanswered")
    assert project.found("criterion-unanswered", system="S-2") == ["S-2"]


def test_an_answer_for_a_part_or_for_another_interface_does_not_count():
    assert answered("S-2").found("criterion-unanswered") == ["S-1"]
    project = answered("HMI").add("HumanInterface", "HMI2")
    assert "HMI2" in project.says("criterion-unanswered")


def test_answers_are_checked_again_when_their_interface_changes():
    project = answered("HMI").change("HMI")
    assert "has changed since" in project.says("criterion-unanswered")
    assert not project.review().found("criterion-unanswered")


@pytest.mark.slow
def test_from_no_analysis_to_ready_and_no_way_back_by_forgetting(local, files):
    log = ready_project(local, files)
    require(log, "human-factors")
    assert blockers(log) == {("human-factors-missing", "S1")}
    log.import_files(
        files.csv("interfaces.csv", "HMI ID,HMI,Users,System", "HMI1,Cab display,Drivers,S1"),
        files.csv("tasks.csv", "Task ID,Task,Design feature,Why it reduces error,Mitigation", "HT1,Key in,Echo,TBD,M1"),
        files.csv(
            "criteria.csv",
            "Interface,Criterion,Status,Justification",
            *(f"Cab display,{number},Addressed directly,By design" for number in range(1, 9)),
            "Cab display,9. Conspicuous safety data,N/A,It shows none",
        ),
    )
    assert blockers(log) == {("task-unanswered", "M1")}
    assert log.human_factors()[0].criteria["conspicuous safety data"] == "not applicable"
    by(log, "Eve").retire("HT1", why="It is in the way")
    assert blockers(log) == {("task-unanswered", "M1")}
    log.reinstate("HT1")
    log.set("HT1", {"error_reduction": "A slip is seen"})
    assert log.readiness().ready
    log.retire("HMI1")
    log.add("HumanInterface", "HMI2", {"title": "New display"})
    assert blockers(log) == {("criterion-unanswered", "S1")}


def test_an_interface_left_over_from_another_product_is_no_analysis():
    project = answered("HMI").set("S-3").unlink("HMI INTERFACE_OF S-1")
    project.facts[FORMER_LINKS] = [FormerLink(LinkKey("HMI", "INTERFACE_OF", "S-1"), is_accepted=False)]
    assert project.found("human-factors-missing") == ["S-1", "S-3"]


def test_a_log_with_no_system_can_waive_the_analysis(local):
    local.init()
    local.require("human-factors")
    assert ("human-factors-missing", "") in blockers(local)
    local.waive("human-factors-missing", why="The supplier keeps it")
    assert ("human-factors-missing", "") not in blockers(local)
