"""The claims that people add."""

import random

import pytest

from haztrace.analysis.rulebook import DECLARATIONS
from tests.argument.support import checked_argument
from tests.hazards.test_partial_loads import compare

# G1 hangs under H1, and rests on T2, which verifies nothing else.
CLAIM = "add Test T2; run T2 pass @1; claim G1 claim argues_for=H1; claim Sn1 solution argues_for=G1 cites=T2"
CHALLENGE = "claim X1 challenge challenges=G1"


@pytest.fixture
def story(story):
    story.tell(CLAIM + "; state G1 supported; sound")
    return story


@pytest.mark.parametrize(
    ("script", "state"),
    [
        ("run T2 fail @0", "defeated"),
        ("set T2 title=Other", "stale"),
        ("set G1 title=Bolder", "stale"),
        ("retire T2", "undeveloped"),
        ("link Sn1 CITES E1; retire T2", "stale"),
        ("unlink Sn1 CITES T2", "undeveloped"),
        ("retire Sn1", "undeveloped"),
        ("set Sn1 element_type=context; do review Sn1", "undeveloped"),
        ("claim G2 claim argues_for=G1; link G1 ARGUES_FOR G2", "undeveloped"),
        ("unlink Sn1 CITES T2; link Sn1 CITES G1", "undeveloped"),
        ("link Sn1 CITES RUN2; unlink Sn1 CITES T2; run T2 fail @0", "defeated"),
        ("tree TOP,,or,,,1e-9 F1,TOP,,1e-5,1; link Sn1 CITES TOP", "defeated"),
        ("set Sn1 defeated=yes", "defeated"),
        (CHALLENGE, "defeated"),
        ("claim X1 challenge argues_for=G1", "defeated"),
        (CHALLENGE + "; set X1 defeated=yes; claim X2 challenge challenges=X1", "defeated"),
    ],
)
def test_a_claim_follows_its_evidence_and_blocks_service(story, script, state):
    story.tell(f"{script}; state G1 {state}; state G:hazard:H1 {state}; blocked")
    assert story.log.show("H1").item.status == "closed"
    assert any(one.rule.startswith("claim-") and one.blocks_service for one in story.log.sheet("H1").outstanding)


MAJOR = "add AssessmentFinding F1 category=major"
REQUIRED = "Sam do require independent-assessment"


@pytest.mark.parametrize(
    ("script", "cited", "state"),
    [
        ("add Assumption A1", "A1", "undeveloped"),
        ("add Assumption A1 state=confirmed evidence=Survey", "A1", "supported"),
        (MAJOR, "F1", "defeated"),
        (f"add Document D1; {MAJOR}; link F1 CONCERNS D1; {REQUIRED}", "D1", "defeated"),
        (f"{MAJOR}; link F1 CONCERNS T1; {REQUIRED}", "R1", "defeated"),
        ("add Action AC1", "AC1", "undeveloped"),
        ("add Action AC1 done=@1", "AC1", "supported"),
        ("add MaintenanceRecord W1 activity=test outcome=failed date=@1", "W1", "defeated"),
        ("add MaintenanceRecord W1 activity=test outcome=error date=@1", "W1", "defeated"),
        ("add MaintenanceRecord W1 activity=failure date=@1", "W1", "defeated"),
        ("add MaintenanceRecord W1 activity=test outcome=skip date=@1", "W1", "undeveloped"),
        ("propose C1 ECN E1", "C1", "undeveloped"),
        ("run T1 fail @0", "E1", "defeated"),
        ("run T1 fail @0", "S1", "defeated"),
        ("unit U1 E1 version=2.0; run T1 fail @0 U1", "U1", "defeated"),
        ("unit U1 E1 version=2.0; unit U2 E1 version=2.0; run T1 fail @0 U2", "U1", "supported"),
    ],
)
def test_a_solution_follows_an_item_that_has_no_verdict(story, script, cited, state):
    story.tell(f"{script}; link Sn1 CITES {cited}; state Sn1 {state}")


def test_troubles_can_be_put_right(story):
    story.tell("set G1 title=Bolder; blocked claim-unsupported; do review G1; sound")
    story.tell("add Document D1; claim Sn2 solution argues_for=G1; link D1 SUPPORTS Sn2; sound")
    story.tell("retire D1; blocked claim-unsupported; unlink D1 SUPPORTS Sn2; retire Sn2; sound")
    story.tell(CHALLENGE + "; refuse do waive claim-challenged X1 why=Wrong; waive claim-challenged X1")
    story.tell("state X1 supported; state G:top supported; retire X1; sound")


@pytest.mark.parametrize(
    ("script", "element"),
    [
        (CHALLENGE + "; retire X1", "X1"),
        (CHALLENGE + "; unlink X1 CHALLENGES G1", "X1"),
        (CHALLENGE + "; unlink G1 ARGUES_FOR H1", "X1"),
        ("claim X1 challenge; set X1 under_top_claim=yes; set X1 element_type=context", "X1"),
        ("run T2 fail @0; retire G1", "Sn1"),
        ("run T2 fail @0; link Sn1 CITES T1; unlink Sn1 CITES T2", "Sn1"),
    ],
)
def test_forgetting_needs_a_signature(story, script, element):
    story.tell(f"{script}; blocked claim-set-aside; state G:top defeated")
    story.tell(f"waive claim-set-aside {element}; state G:top supported")


def test_a_draft_blocks_nothing_and_may_be_changed_freely(story):
    story.tell("unlink G1 ARGUES_FOR H1; run T2 fail @0; state G1 defeated; ready; finding claim-detached")
    story.tell(CHALLENGE + "; retire X1; run T2 pass @0; wait 1; run T2 pass @0; set G1 under_top_claim=yes; sound")


def test_a_claim_counts_only_for_the_systems_of_the_claim_above_it(story):
    story.tell(
        "add System S2 safety_class=non-safety-related safety_class_justification=Lamp; claim G2 claim argues_for=S2\n"
        "claim Sn2 solution argues_for=G2; state G:top supported S1; absent Sn2 S1; state Sn2 undeveloped S2\n"
        "add Component E2; link E2 PART_OF S2; link Sn1 CITES E2; set E2 version=9; state G:top stale S1"
    )


def test_an_id_like_a_generated_one_takes_nothing_over(story):
    story.tell("claim G:top claim argues_for=G1; claim own:G:top context argues_for=G1")
    elements = checked_argument(story.log).by_id()
    assert (elements["own:G:top"].item, elements["own:own:G:top"].item) == ("G:top", "own:G:top")
    assert elements["G:top"].generated


def test_impact_lists_the_claims_that_cite_an_item_and_those_above(story):
    assert [claim.id for claim in story.log.impact("T2").claims] == ["G:top", "G:hazard:H1", "G1", "Sn1"]
    story.tell("add Document D1")
    assert not story.log.impact("D1").claims
    story.tell("claim G2 claim argues_for=S1; link D1 SUPPORTS G2; add Test T3; run T3 pass @0")
    story.tell(f"claim Sn3 solution argues_for=G2 cites={story.last_run}; claim X1 challenge challenges=G2 cites=T3")
    assert [claim.id for claim in story.log.impact("D1").claims] == ["G:top", "G2"]
    assert [claim.id for claim in story.log.impact("T3").claims] == ["G:top", "G2", "Sn3"]


def test_a_partial_load_gives_the_findings_of_the_whole_log(story):
    story.tell(CHALLENGE + "; retire X1; claim X2 challenge challenges=T1; claim G3 claim")
    story.tell("claim G2 claim argues_for=G1; link G1 ARGUES_FOR G2; run T2 fail @0")
    rules = [rule for rule in DECLARATIONS if rule.area == "argument"]
    assert story.log._read(compare, rules, random.Random(0)) == {rule.function.__name__ for rule in rules}


def test_arguing_about_an_item_ends_no_waiver_and_no_approval(story):
    story.tell("edit M1 precedence=procedure; waive procedure-unapproved M1; run T1 pass @0; close H1; sound")
    story.tell("claim Sn2 solution argues_for=M1 cites=R1 cites=T1 cites=E1; sound; retire Sn2; sound")


def test_claims_come_from_a_table_and_go_through_a_workbook(story, tmp_path):
    story.tell(
        "table id,kind,title,element_type,argues_for,cites,challenges G2,ArgumentElement,Quiet,Claim,H1,, "
        "Sn2,ArgumentElement,Trial,evidence,G2,T1,; state G2 supported"
    )
    story.log.export(tmp_path / "log.xlsx")
    report = story.log.import_files(tmp_path / "log.xlsx", retire_absent=True)
    assert not (report.added or report.changed or report.absent or report.absent_links)
