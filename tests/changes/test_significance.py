"""What-if, and the facts and figures behind an assessment."""

import pytest

from haztrace.reports.evidence.reqif import write_reqif
from tests.changes.support import JUDGEMENTS, approve, fleet
from tests.support import Cli, refusal

UNCHANGED = {"new_hazards": False, "exposure": 1}


@pytest.fixture
def project(log, files, time):
    """H1 is critical, with a tree of 4e-10 + 1e-10 per hour against 1e-9."""
    fleet(log, files)
    log.set("H1", {"severity": "II", "frequency": "C", "threshold": 1e-9})
    log.review("H1")
    rows = ("G0,H1,or,,Top", "G1,G0,,4e-10,First", "G2,G0,,1e-10,Second")
    log.import_files(files.csv("tree.csv", "id,parent,gate,rate,title", *rows))
    return log


def test_a_what_if_shows_verdicts_risks_and_rates_and_writes_nothing(project):
    project.propose_change("X1", "Worse", edits={"G1": {"rate": 2e-9}, "H1": {"frequency": "B"}, "U1": {"version": 2}})
    head = project.verify().head
    trial = project.what_if("X1")
    ((before, after),) = [(shift.before, shift.after) for shift in trial.hazards]
    assert (before.verdict, before.initial_risk, before.meets_target) == ("verified", "Undesirable", True)
    assert (after.verdict, after.initial_risk, after.meets_target) == ("stale", "Intolerable", False)
    assert (before.rate, after.rate, after.target) == pytest.approx((5e-10, 2.1e-9, 1e-9), rel=1e-4, abs=0)
    assert trial.stale_tests == ("T1",) and project.verify().head == head


def test_a_what_if_of_a_revised_file(local, files, time):
    fleet(local, files)
    revised = files.csv("revised.csv", "id,kind,title", "R2,Requirement,Reworded", "H3,Hazard,New")
    shifts = Cli(local.location).json("change", "what-if", "--file", revised)["hazards"]
    verdicts = {row["id"]: [row[side] and row[side]["verdict"] for side in ("before", "after")] for row in shifts}
    assert verdicts == {"H2": ["verified", "stale"], "H3": [None, "incomplete"]}
    assert local.show("R2").item.title == "Title of R2" and "nothing to try" in refusal(local.what_if)


def test_a_what_if_of_a_file_that_drops_a_requirement(local, files, time, tmp_path):
    spec = tmp_path / "spec.csv"
    spec.write_text("id,kind,title\nR1,Requirement,Kept\nR2,Requirement,Dropped\n")
    local.import_files(spec)
    links = files.csv("links.csv", "from,type,to", "R2,MITIGATES,H1", "T1,VERIFIES,R2")
    items = files.csv("items.csv", "id,kind,title", "H1,Hazard,A hazard", "T1,Test,A test")
    local.import_files(items, links, files.runs("T1 pass 2025-01-10"))
    spec.write_text("id,kind,title\nR1,Requirement,Kept\n")
    trial = Cli(local.location).json("change", "what-if", "--file", spec, "--retire-absent")
    assert [(row["before"]["verdict"], row["after"]["verdict"]) for row in trial["hazards"]] == [
        ("verified", "incomplete")
    ]
    assert "R2 is no longer in the file, and is retired." in trial["warnings"]


def test_a_what_if_of_a_revised_reqif_file(local, files, time, tmp_path):
    fleet(local, files)
    local._read(write_reqif, tmp_path / "spec.reqif")
    revised = tmp_path / "revised.reqif"
    revised.write_text((tmp_path / "spec.reqif").read_text("utf-8").replace("Title of R1", "Reworded"), "utf-8")
    trial = local.what_if(files=revised)
    assert "R1" in trial.edited and "T1" in trial.stale_tests


def test_mtthe_and_total_risk_against_the_baseline(project):
    project.baseline("Release 1")
    project.set("G2", {"rate": 6e-10})
    project.propose_change("X1", "Better", edits={"G1": {"rate": 2e-10}})
    risk = project.significance("X1", new_hazards=False, exposure=2, costs={"Critical": 1e6}).comparison
    assert (risk.previous, risk.abbreviated_allowed) == ("Release 1", False)
    assert (risk.mtthe_before, risk.mtthe_after) == pytest.approx((2e9, 1.25e9), rel=1e-4)
    assert (risk.total_risk_before, risk.total_risk_after) == pytest.approx((1e-3, 1.6e-3), rel=1e-4)
    assert "The MTTHE of H1 is lower than before." in risk.reasons
    project.baseline("Release 2")
    project.assess_change("X1", JUDGEMENTS, significant=False, **UNCHANGED)
    recorded = project.change("X1").assessment.comparison
    assert (recorded["previous"], recorded["abbreviated_allowed"]) == ("Release 2", True)
    assert recorded["total_risk_after"] is None


@pytest.mark.parametrize(
    ("edits", "answers", "allowed", "reason"),
    [
        ({"U1": {}}, UNCHANGED, None, "no rates to compare for H1"),
        ({"U1": {}}, {"exposure": 1}, None, "Nobody has said"),
        ({"U1": {}}, {"new_hazards": True}, False, "brings a new hazard"),
        ({"U1": {}}, UNCHANGED | {"exposure": 1.2}, False, "factor of 1.2"),
        ({"H1": {"severity": "I"}}, UNCHANGED, False, "severity of H1 is higher"),
        ({"H1": {"residual_severity": "III"}}, UNCHANGED, False, "severity of H1 is higher"),
        ({"H1": {"residual_frequency": "D"}}, UNCHANGED, False, "frequency of H1 is ranked higher"),
        ({"H1": {"residual_frequency": "F"}}, UNCHANGED, None, "not shown to be no lower"),
        ({"E2": {}}, UNCHANGED, False, "New hazards: H3"),
    ],
)
@pytest.mark.slow
def test_whether_an_abbreviated_assessment_is_allowed(local, files, time, edits, answers, allowed, reason):
    fleet(local, files)
    local.set("H1", {"severity": "II", "frequency": "C", "residual_severity": "IV", "residual_frequency": "E"})
    local.baseline("Release 1")
    local.import_files(*files.graph("H2 CAUSES H3")[:2])
    local.propose_change("X1", "A change", edits=edits)
    risk = local.significance("X1", **answers).comparison
    assert risk.abbreviated_allowed is allowed and reason in " ".join(risk.reasons)


def test_the_hazards_of_a_changed_system_are_put_before_the_assessor(local, files):
    local.import_files(*files.graph("H1 ARISES_IN S1"))
    local.set("H1", {"severity": "I"})
    local.propose_change("X1", "Renewal", targets=["S1"])
    known = local.significance("X1", **UNCHANGED)
    assert known.facts["failure_consequence"] == ("Hazards that it touches indirectly: H1 (severity I).",)
    assert known.comparison.unquantified == ("H1",)


def test_the_facts_offered(local, files, time):
    fleet(local, files)
    local.set("H1", {"severity": "II"})
    time.advance(days=400)
    local.propose_change("X1", "First", edits={"U1": {"version": 2}})
    approve(local, "X1")
    local.implement_change("X1")
    local.set("R1", {"title": "Reworded"})
    local.set("M1", {"comment": "No change of meaning"})
    local.set("R2", {"title": "Elsewhere"})
    local.propose_change("X2", "Second", targets=["E1"])
    known = local.significance("X2")
    assert known.worst_severity == "II" and list(known.facts) == list(JUDGEMENTS)
    assert [(entry.change, entry.items) for entry in known.recent_changes] == [(None, ("R1",)), ("X1", ("U1",))]
