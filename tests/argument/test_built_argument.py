"""The part of the argument that is built from the log."""

from importlib import import_module
from pathlib import Path

import pytest

from haztrace import InputError
from haztrace.analysis.rulebook import REPORTED_RULES, RULES
from haztrace.analysis.rules import Needs, rule
from tests.argument.support import STATE_BY_VERDICT, Arguer, checked_argument, states
from tests.programme.support import ALL, ready_project, require

PROGRAMME = Path(__file__).parents[1] / "programme"
TREE = "tree TOP,H1,or F1,TOP,,1e-8,1; edit H1 threshold=5e-8; run T1 pass @0; close H1"


@pytest.mark.slow
def test_a_story_on_both_stores(log, files, time):
    story = Arguer(log, files, time).start()
    story.tell("claim G1 claim argues_for=H1; claim Sn1 solution argues_for=G1 cites=T1; do baseline Before")
    argument = checked_argument(log)
    assert {element.state for element in argument} == {"supported"}
    assert argument.by_id()["S:hazard:H1"].text == "Argument by a code of practice: Door standard 3."
    assert argument.by_id()["G:requirement:R1"].supported_by == ("Sn:test:T1",)
    unsettled = {claim.id for claim in log.impact("R1").claims}

    story.tell("run T1 fail @0")
    defeater = checked_argument(log).by_id()["CSn:test-failed:T1"]
    assert (defeater.challenges, defeater.type) == (("Sn:test:T1",), "counter solution")
    assert defeater.text in log.argument().top.reasons
    assert {element.id for element in log.argument() if element.type == "goal" and element.reasons} - unsettled == {
        "G:system:S1"
    }
    with log.as_of("Before") as past:
        assert past.argument() == argument


@pytest.mark.parametrize(
    ("script", "element", "state"),
    [
        ("hazard H2 S1", "G:hazard:H2", "undeveloped"),
        ("set R1 title=Tighter", "G:requirement:R1", "stale"),
        ("set E1 version=3.0", "G:requirement:R1", "stale"),
        ("add Test T2; link T2 VERIFIES R1", "Sn:test:T2", "undeveloped"),
        (TREE + "; edit F1 rate=1e-5", "CSn:rate-above-target:TOP", "defeated"),
        (TREE + "; edit F1 rate=1e-5", "Sn:tree:TOP", "defeated"),
        ("hours 1e5; occur O1 H1 @3; edit H1 threshold=1e-9", "G:service:H1", "defeated"),
        ("occur O1 '' @3", "G:log", "defeated"),
        ("propose N1 'supplier notice' E1", "G:changes", "defeated"),
        ("add Assumption A1 state=violated", "CSn:assumption-violated:A1", "defeated"),
        ("retire H1", "S:hazards", "undeveloped"),
        ("add Assumption A1 srac=yes", "A:assumption:A1", "undeveloped"),
    ],
)
def test_a_trouble_shows_where_it_is_and_at_the_top(story, script, element, state):
    story.tell(f"{script}; state {element} {state}; state G:top {state}")


def test_a_hazard_under_written_notice_rests_on_the_notice(story):
    story.tell(
        "hazard H2 S1 severity=IV residual_severity=IV; add Mitigation M2; link M2 MITIGATES H2\n"
        "add Test T2; link T2 VERIFIES M2; state G:mitigation:M2 undeveloped\n"
        "Dana do notify H2 party=Railway reference=L1; state G:hazard:H2 supported; absent G:mitigation:M2; ready"
    )
    elements = story.log.argument().by_id()
    assert "M2 is incomplete or stale" in elements["C:outstanding:H2"].text
    assert "Railway was given written notice" in elements["Sn:notice:H2"].text
    story.tell("run T2 fail @0; state G:mitigation:M2 defeated; state G:top defeated")


def test_a_waiver_is_a_justification(story):
    story.tell("set S1 safety_class_justification=; state G:top undeveloped; waive safety-class-unjustified S1")
    [waiver] = [element for element in checked_argument(story.log) if element.id.startswith("J:waiver:")]
    assert waiver.type == "justification"
    assert "Accepted at the safety review" in waiver.text


def test_a_generic_case_is_a_module_of_the_application_and_another_system_is_not(story):
    story.tell(
        "add System P 'safety_case=generic product'; add System Other; hazard HP P; hazard HO Other\n"
        "state G:top supported S1; absent G:hazard:HP S1; add Assumption A1"
    )
    story.log.export_srac("A1", "P", "S1")
    elements = checked_argument(story.log, "S1").by_id()
    assert "the generic product P (Title of P), on which S1 is built" in elements["G:system:P"].text
    assert (elements["G:hazard:HP"].module, elements["G:hazard:H1"].module) == ("P", None)
    assert "A:assumption:A1" in elements["G:top"].in_context_of
    assert "G:hazard:HO" not in elements


def test_a_rule_that_is_added_later_has_a_place(story, monkeypatch):
    def find(log):
        return [("", "The log is wrong."), ("E1", "E1 is wrong."), ("Gone", "Something retired is wrong.")]

    find.__module__ = "haztrace.analysis.evidence.later_rules"
    later = rule("later", "Something is wrong.", "A test", needs=Needs.WHOLE_LOG, blocks_service=True)(find)
    monkeypatch.setitem(RULES, "later", later)
    monkeypatch.setattr("haztrace.queries.hazards.readiness.REPORTED_RULES", [*REPORTED_RULES, later])
    story.tell("state G:log undeveloped; state G:requirement:R1 undeveloped")


def test_a_tree_with_no_rate_is_no_evidence_against_its_hazard(story):
    story.tell(
        "add Function FN threshold=1e-7; link FN PART_OF S1; hazard H2 FN; tree TOP,H2,or F1,TOP,,,1\n"
        "Sam do require thresholds; blocked function-threshold-missed; state G:hazard:H2 undeveloped\n"
        "edit F1 rate=1e-5; state CSn:function-threshold-missed:H2 defeated"
    )


def test_an_empty_log_argues_nothing(local):
    local.init()
    assert states(local)["S:hazards"] == "undeveloped"
    with pytest.raises(InputError, match="no item"):
        local.argument("S9")


@pytest.mark.slow
def test_no_claim_of_the_example_is_better_than_its_verdict(example):
    elements = checked_argument(example).by_id()
    for requirement in example.list("Requirement"):
        claim = elements.get(f"G:requirement:{requirement.id}")
        if claim and requirement.verdict != "verified":
            assert claim.state in (STATE_BY_VERDICT[requirement.verdict], "undeveloped", "defeated")
    assert elements["G:requirement:SR-202"].state == "defeated"
    for system in example.list("System"):
        checked_argument(example, system.id)


def test_an_open_major_finding_defeats_the_claim_that_it_concerns(story):
    story.tell("add AssessmentFinding F1 category=major; link F1 CONCERNS R1; state C:finding:F1 supported; ready")
    story.tell("Sam do require independent-assessment")
    elements = checked_argument(story.log).by_id()
    assert "G:requirement:R1" in elements["CSn:major-finding-open:F1"].challenges
    assert elements["G:hazard:H1"].state == "defeated"
    assert "Independent assessment" not in elements["C:programme"].text
    assert "Product Safety Plan" in elements["C:programme"].text


@pytest.mark.slow
@pytest.mark.parametrize("troubles", sorted(path.stem for path in PROGRAMME.glob("*_troubles.py")))
def test_the_findings_of_the_programme_have_their_places(local, files, troubles):
    require(ready_project(local, files), *ALL)
    import_module(f"tests.programme.{troubles}").add_troubles(local, files)
    assert checked_argument(local).by_id()["G:programme"].state != "supported"
    checked_argument(local, "S1")
