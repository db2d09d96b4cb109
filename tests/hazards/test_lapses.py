import random
import re

import pytest

from haztrace.graph_schema.links import links_with
from haztrace.queries.library import cypher
from tests.hazards.support import blockers, by, close, prepare, review_causes, status
from tests.support import CHAIN, pairs

WIDE = (
    f"{CHAIN}; E2 PART_OF E1; E1 PART_OF E3; U1 INSTANCE_OF E1; D1 SUPPORTS M1; H1 LEADS_TO A1; H1 ARISES_IN F1; "
    "H1 ARISES_IN S1; T1 VERIFIES R2; E4 SATISFIES R2; U2 INSTANCE_OF E5; H1 CAUSES H2; M2 MITIGATES H2; U3; D2; R3"
)


@pytest.fixture
def closed(log, files, time):
    prepare(log, files, WIDE, runs=("T1 pass 2025-06-01 U2",))
    close(log)
    return log


@pytest.mark.slow
def test_an_edit_lapses_exactly_the_approvals_foretold(closed):
    lapsing = set()
    for item in (item.id for item in closed.network().items if item.kind not in ("Step", "TestRun")):
        with closed._scratch() as trial:
            trial.set(item, {"title": "Reworded"})
            lapsed = status(trial) != "closed"
            assert lapsed == bool(closed.impact(item).lapsing_approvals) == (item in review_causes(trial)), item
            trial.set(item, {"title": f"Title of {item}"})
            assert (status(trial) != "closed") == lapsed
            lapsing |= {item} if lapsed else set()
    assert lapsing == {"H1", "M1", "R1", "R2", "T1", "E1", "E2", "E3", "E4", "E5", "U1", "U2", "D1", "A1", "F1"}


@pytest.mark.parametrize(
    ("do", "undo", "arguments"),
    [
        ("retire", "reinstate", ["H1"]),
        ("retire", "reinstate", ["D1"]),
        ("retire", "reinstate", ["S1"]),
        ("unlink", "link", ["T1", "VERIFIES", "R1"]),
        ("unlink", "link", ["H1", "LEADS_TO", "A1"]),
        ("link", "unlink", ["D2", "SUPPORTS", "R1"]),
    ],
)
@pytest.mark.slow
def test_undoing_a_change_brings_no_approval_back(closed, do, undo, arguments):
    getattr(closed, do)(*arguments)
    assert status(closed) == "pending"
    getattr(closed, undo)(*arguments)
    assert (status(closed), closed.trace("H1").verdict) == ("pending", "verified")
    assert arguments[0] in review_causes(closed)
    close(closed)
    assert (status(closed), review_causes(closed)) == ("closed", "")


def test_what_lapses_nothing(closed, files):
    closed.import_files(files.runs("T1 pass 2025-06-10", "T1 fail 2025-05-01"))
    closed.comment("H1", "Noted")
    closed.set("H1", {"comment": "Noted", "owner": "Eve", "title": "Title  of H1"})
    closed.assign("H1", "Eve")
    closed.link("U3", "INSTANCE_OF", "E1")
    closed.link("D2", "RELATES_TO", "H1")
    closed.link("D2", "SUPPORTS", "S1")
    closed.set_roles("Sam Authority")
    closed.baseline("Later")
    assert status(closed) == "closed"


def test_a_signed_field_that_no_test_depends_on(closed):
    closed.set("H1", {"residual_frequency": "F"})
    assert "residual_frequency of Hazard H1 changed" in review_causes(closed)
    assert ("approval-lapsed", "H1") in pairs(closed.check()) & blockers(closed)


@pytest.mark.parametrize("together", [False, True])
def test_a_failure_is_not_undone_by_a_later_pass(closed, files, together):
    runs = ["T1 fail 2025-06-10", "T1 pass 2025-06-12"]
    for batch in [runs] if together else ([run] for run in runs):
        closed.import_files(files.runs(*batch))
    assert (status(closed), closed.trace("H1").verdict) == ("pending", "verified")
    assert "T1 failed" in review_causes(closed)


def test_a_link_that_makes_a_pass_stale_from_beside(closed):
    closed.set("R3", {"title": "Reworded"})
    closed.link("T1", "VERIFIES", "R3")
    closed.unlink("T1", "VERIFIES", "R3")
    assert "before Requirement R3 changed" in review_causes(closed)


def test_time_alone_lapses_an_approval_and_a_late_pass_does_not_revive_it(log, files, time):
    prepare(log, files)
    log.set("T1", {"interval_days": 30})
    log.review("T1")
    log.import_files(files.runs("T1 pass 2025-06-15"))
    close(log)
    time.advance(days=20)
    log.import_files(files.runs("T1 pass 2025-07-04"))
    time.advance(days=20)
    assert status(log) == "closed"
    time.advance(days=20)
    assert {item.status for item in log.trace("T1").items if item.id == "H1"} == {"pending"}
    log.import_files(files.runs("T1 pass 2025-08-01"))
    assert (status(log), review_causes(log)) == ("pending", "Test T1 fell due on 2025-08-03.")
    assert [status(log.as_of(day)) for day in ("2025-08-02", "2025-08-04")] == ["closed", "pending"]
    assert [(tally.date, tally.closed) for tally in log.progress()] == [("2025-06-15", 1), ("2025-08-03", 0)]
    by(log, "Dana Manager").approve("H1")
    assert log.sheet("H1").missing == ("The safety authority has not approved H1.",)


def test_a_reimport_lapses_an_approval_only_if_it_changes_something(closed, files):
    closed.import_files(*files.graph(WIDE))
    assert status(closed) == "closed"
    closed.import_files(
        files.csv("items.csv", "id,kind,title,status", "R1,Requirement,Reworded,", "H1,Hazard,Title of H1,closed")
    )
    assert status(closed) == "pending"


def test_a_periodic_test_falls_due_with_its_oldest_case(log, files, time):
    prepare(log, files, runs=())
    log.set("T1", {"interval_days": 30})
    log.review("T1")
    for case, day in (("a", "06-15"), ("b", "07-05"), ("a", "07-25")):
        log.import_files(files.csv("cases.csv", "test,outcome,date,report_case", f"T1,pass,2025-{day},{case}"))
        if day == "07-05":
            close(log)
        time.advance(days=20)
    assert review_causes(log) == "Test T1 fell due on 2025-07-15."


def test_an_exceedance_lapses_an_approval_for_good(closed, files):
    closed.import_files(
        files.csv("exposure.csv", "system,start,end,hours", "S1,2025-01-01,2025-05-31,1000"),
        files.csv("occurrences.csv", "id,hazard,date,description", "O1,H1,2025-03-01,Fictional"),
    )
    assert "exceed" in review_causes(closed)
    assert any("exceed" in problem for problem in closed.sheet("H1").missing)
    closed.retire("O1")
    by(closed, "Sam Authority").withdraw_case(closed.cases()[0].id, why="It was entered by mistake")
    assert not closed.cases()[0].is_open
    assert status(closed) == "pending"
    close(closed)


def test_a_barrier_is_part_of_what_is_approved(local, files, time):
    prepare(local, files)
    local.add("Barrier", "B1", {"title": "Trap points", "probability": "0.1"})
    local.link("B1", "GUARDS", "H1")
    close(local)
    local.set("B1", {"probability": "0.5"})
    assert "probability of Barrier B1" in review_causes(local)


def test_no_view_of_the_past_falls_between_a_change_and_its_lapse(closed):
    before = closed.verify().entries
    closed.set("H1", {"residual_frequency": "A"})
    assert [status(closed.as_of(entry)) for entry in (before, before + 1)] == ["closed", "pending"]


def test_the_query_follows_the_links_that_an_approval_covers():
    assert set(re.search(r"\[l:([A-Z_|]+)\]", cypher("hazards/covering"))[1].split("|")) == links_with("approval")


def test_a_restored_log_keeps_closures_and_lapses(closed, local, tmp_path):
    closed.backup(tmp_path / "closed.backup")
    local.restore(tmp_path / "closed.backup")
    assert status(local) == "closed"
    for title in ("Reworded", "Title of D1"):
        local.set("D1", {"title": title})
    assert "title of Document D1" in review_causes(local)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_an_approval_falls_due_when_the_verdict_goes_stale(local, files, time, seed):
    prepare(local, files, runs=())
    local.set("T1", {"interval_days": 20})
    local.review("T1")
    time.advance(days=15)
    choose = random.Random(seed).choice
    runs = {f"T1,pass,2025-06-{choose(range(16, 30))},{choose(['', 'a', 'b'])}" for _ in range(4)}
    local.import_files(files.csv("cases.csv", "test,outcome,date,report_case", *sorted(runs)))
    close(local)
    while local.trace("H1").verdict == "verified":
        assert status(local) == "closed"
        time.advance(days=1)
    local.import_files(files.runs(f"T1 pass {time.time:%Y-%m-%d}"))
    assert (local.trace("H1").verdict, status(local)) == ("verified", "pending")
