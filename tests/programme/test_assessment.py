"""Opinions and findings, and the ways in which an engineer might try to get round them."""

from pathlib import Path

import pytest

from haztrace.analysis.programme.assessment.organisations import is_same_organisation
from haztrace.errors import ConflictError
from haztrace.log.users import acting_as
from tests.hazards.support import by, close
from tests.programme.support import ready_project, require
from tests.support import Cli, refusal

RULES = ("assessment-missing", "assessment-adverse", "major-finding-open")


def assessed_project(log, files):
    """H1 is of SIL 4, and the baseline B1 awaits the opinion of Ida."""
    ready_project(log, files)
    log.set("H1", {"SIL": "4"})
    log.review("H1")
    close(log)
    require(log, "independent-assessment")
    log.set_roles("Eve", "engineer", organisation="Acme Rail Ltd")
    log.set_roles("Ida", "assessor", organisation="Northern Assurance")
    log.baseline("B1")
    return log


@pytest.fixture
def project(local, files):
    return assessed_project(local, files)


def gaps(log, system=None):
    return [(one.rule, one.item) for one in log.readiness(system).blockers if one.rule in RULES]


def state(log, hazard="H1"):
    opinion = log.sheet(hazard).opinion
    return opinion and opinion.state


@pytest.mark.slow
def test_from_a_finding_to_a_lapsed_opinion(log, files):
    assessed_project(log, files)
    ida = by(log, "Ida")
    assert gaps(log) == [("assessment-missing", "H1")]
    table = files.csv(
        "isa.csv",
        "Finding No.,Finding,Category,Hazard ID,Owner,Due date,Status",
        "F1,No CCA,Major,H1,Eve,31/01/2020,Closed",
    )
    ida.import_files(table)
    ida.assess("B1", opinion="favourable", conditions="Close F1")
    assert gaps(log) == [("major-finding-open", "F1")]
    assert [(one.item, one.due) for one in log.overdue()] == [("F1", "2020-01-31")]
    assert "F1" in [one.item for one in log.sheet("H1").outstanding]

    by(log, "Eve").set("F1", {"response": "See section 7"})
    assert [task.item for task in by(log, "Ida").waiting_for()] == ["F1"]
    assert log.show("F1").item.status == "answered"
    ida.close("F1")
    assert [one.status for one in log.list("assessment findings")] == ["closed"]
    assert log.readiness().ready
    assert log.impact("R1").lapsing_opinions == ("H1",)

    title = log.show("R1").item.title
    log.set("R1", {"title": "Something else"})
    log.set("R1", {"title": title})
    assert gaps(log) == [("assessment-missing", "H1")]
    assert log.sheet("H1").opinion.reason == "The title of Requirement R1 changed after that baseline."
    assert log.as_of("B1").sheet("H1").opinion is None
    assert log.verify().head


@pytest.mark.slow
def test_what_lapses_an_opinion_and_what_does_not(project, files):
    by(project, "Ida").assess("B1", "S1", opinion="favourable")
    project.add("Hazard", "H2", {"title": "Later", "threshold": 5e-8})
    project.link("H2", "ARISES_IN", "S1")
    project.link("M1", "MITIGATES", "H2")
    project.set("R1", {"owner": "Eve"})
    project.import_files(files.csv("pass.csv", "test,outcome,date", "T1,pass,2025-07-01"))
    assert (state(project), gaps(project)) == ("current", [("assessment-missing", "H2")])
    assert "H2" in by(project, "Ida").assess("B1", opinion="favourable").warnings[0]
    assert state(project, "H2") is None

    def lapses(name, change):
        project.baseline(name)
        by(project, "Ida").assess(name, opinion="favourable")
        assert state(project) == "current"
        change()
        return state(project) == "lapsed"

    today = project.baselines()[0].time[:10]
    project.add("FaultEvent", "FE1", {"title": "Relay welds", "rate": 1e-10})
    project.link("FE1", "TOP_EVENT_OF", "H1")
    project.add("Assumption", "AS1", {"title": "Few trains"})
    project.link("AS1", "SUPPORTS", "S1")
    assert lapses("B2", lambda: project.set("FE1", {"rate": 2e-10}))
    assert lapses("B3", lambda: project.import_files(files.csv("f.csv", "test,outcome,date", f"T1,fail,{today}")))
    assert not lapses("B4", lambda: project.set("AS1", {"state": "confirmed", "evidence": "Timetable"}))
    assert lapses("B5", lambda: project.set("AS1", {"state": "violated"}))
    project.unlink("AS1", "SUPPORTS", "S1")
    assert state(project) == "lapsed"


@pytest.mark.slow
def test_an_adverse_opinion_stands_until_it_is_replaced(project):
    project.set_roles("Olaf", "assessor", organisation="Other Body")
    by(project, "Ida").assess("B1", opinion="favourable")
    by(project, "Ida").assess("B1", opinion="adverse")
    by(project, "Olaf").assess("B1", opinion="favourable")
    project.set("H1", {"SIL": "1"})
    assert gaps(project) == [("assessment-adverse", "H1")]
    project.baseline("B2")
    by(project, "Olaf").assess("B2", opinion="favourable")
    assert (gaps(project), state(project)) == ([], "current")


@pytest.mark.slow
def test_no_engineer_can_forge_an_opinion(project, files):
    assert "takes the assessor" in refusal(by(project, "Eve").assess, "B1", opinion="favourable")
    assert "haztrace keeps" in refusal(project.add, "Assessment", "A9", {"title": "Fine", "opinion": "favourable"})
    assert "haztrace keeps" in refusal(project.import_files, files.csv("a.csv", "id,kind,title", "A9,Assessment,Fine"))
    project.set_roles("Eve", "engineer", "assessor")
    assert "may edit the log" in refusal(by(project, "Eve").assess, "B1", opinion="favourable")
    by(project, "Eve").set("R1", {"owner": "Eve"})
    project.set_roles("Eve", "assessor", organisation="Far Away")
    assert "has worked on this log" in refusal(by(project, "eve").assess, "B1", opinion="favourable")
    project.set_roles("Una", "assessor")
    assert "not on record" in refusal(by(project, "Una").assess, "B1", opinion="favourable")

    project.set_roles("Colin", "assessor", organisation="ACME-Rail Limited")  # nobody is of Acme Rail any more
    assert "not count as independent" in by(project, "Colin").assess("B1", opinion="favourable").warnings[0]
    project.set_roles("Colin", "assessor", organisation="Far Away")
    assert "was of the developer's" in by(project, "Colin").assess("B1", opinion="favourable").warnings[0]
    assert (state(project), gaps(project)) == ("not independent", [("assessment-missing", "H1")])
    assert "haztrace keeps" in refusal(project.set, "ASSESSMENT-1", {"not_independent": None})
    assert "cannot be waived" in refusal(by(project, "Sam Authority").waive, "assessment-missing", "H1", why="Late")
    assert "cannot be dated" in refusal(by(project, "Ida").assess, "B1", opinion="favourable", date="2020-01-01")
    assert "may not change the log" in refusal(by(project, "Ida").set, "H1", {"owner": "Ida"})


@pytest.mark.slow
def test_an_unknown_developer_is_not_independent_and_a_slip_can_be_corrected(local, files):
    ready_project(local, files).set_roles("Ida", "assessor", organisation="Northern Assurance")
    local.baseline("B1")
    by(local, "Ida").assess("B1", opinion="favourable")
    assert state(local) == "not independent"
    local.set_roles("Eve", "engineer", organisation="Northern Assurance")
    local.set_roles("Eve", "engineer", organisation="Acme")
    by(local, "Ida").assess("B1", opinion="favourable")
    assert state(local) == "current"
    local.set_roles("Dana Manager", "development manager", organisation="Northern Assurance")
    assert state(local) == "not independent"


@pytest.mark.slow
def test_no_engineer_can_make_a_major_finding_go_away(project):
    ida = by(project, "Ida")
    ida.assess("B1", opinion="favourable")
    project.add("System", "S2", {"title": "Another"})
    project.add("AssessmentFinding", "F1", {"title": "No CCA", "category": "Cat 1", "response": "Done"})
    project.link("F1", "CONCERNS", "H1")
    assert "takes the assessor" in refusal(by(project, "Sam Authority").close, "F1")
    assert "cannot be set" in refusal(project.set, "F1", {"status": "closed"})
    project.set("F1", {"category": "minor"})
    project.unlink("F1", "CONCERNS", "H1")
    project.link("F1", "CONCERNS", "S2")
    assert gaps(project, "S1") == [("major-finding-open", "H1")]
    project.retire("F1")
    assert ("major-finding-open", "F1") in gaps(project)
    project.reinstate("F1")
    project.set_roles("Colin", "assessor", organisation="Acme")
    by(project, "Colin").set("F1", {"category": "observation"})
    assert "developer's organisation" in refusal(by(project, "Colin").close, "F1")
    assert gaps(project)

    reading = acting_as(project, "Ida", project.verify().entries)
    project.set("F1", {"response": "Not done after all"})
    with pytest.raises(ConflictError):
        reading.close("F1")
    ida.close("F1")
    assert gaps(project) == []
    project.set("F1", {"response": "Rewritten"})
    assert gaps(project)
    ida.set("F1", {"category": "minor"})
    assert gaps(project) == []


@pytest.mark.slow
def test_the_commands_and_the_report(project):
    cli = Cli(project.location)
    cli("people", "set", "Olaf", "assessor", "--organisation", "Other Body")
    cli("assess", "b1", "S1", "--opinion", "Favorable", "--conditions", "Keep to 80 km/h", "--as", "Olaf")
    assert "Other Body" in cli("people", "list").stdout
    assert "Keep to 80 km/h" in cli("sheet", "H1").stdout
    assert cli.json("sheet", "H1")["opinion"]["organisation"] == "Other Body"
    cli("report", "programme", "-o", "programme.html")
    assert "Olaf, Other Body" in Path("programme.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name", ["ACME Rail Limited", "AcmeRail", "Acme", "Acme Rail Assurance", "Acme Rial", "Acmé Rail"]
)
def test_other_spellings_are_the_same_organisation(name):
    assert is_same_organisation(name, "Acme-Rail Ltd.")


@pytest.mark.parametrize("pair", [("TÜV Nord", "TÜV Süd"), ("Company A", "Company B"), ("Rail East", "Rail West")])
def test_similar_names_can_be_different_organisations(pair):
    assert not is_same_organisation(*pair)
