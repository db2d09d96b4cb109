"""Every hazard has a tolerable rate, and only an approver loosens one."""

import pytest

from haztrace.analysis.programme.thresholds.limits import hazard_sil, read_sil
from tests.hazards.support import blockers, by, close, staff
from tests.programme.support import ready_project, require
from tests.reports.support import text_of, written
from tests.rules.support import Project


@pytest.mark.parametrize(
    ("text", "level"),
    [("4", 4), ("4.0", 4), ("SIL4", 4), ("sil-2", 2), ("SIL IV", 4), ("SIL 3/4", 4), ("SIL 2 (EN 50129)", 2),
     ("Basic integrity", 0), ("SIL 0", 0), ("high", None), ("5", None), ("1e-9", None), ("SIL 2,3", 3)],
)  # fmt: skip
def test_a_sil_is_read_as_people_write_it(text, level):
    assert read_sil(text) == level


def test_the_strictest_statement_gives_the_sil():
    project = Project("H-1 ARISES_IN F-2, F-2 PART_OF F-1, E-1 TOP_EVENT_OF H-1")

    def sil():
        return hazard_sil(project.snapshot(), project.items["H-1"])

    assert sil() is None
    for item, fields, level in (
        ("H-1", {"threshold": 1e-5}, 0),
        ("H-1", {"Safety Integrity Level": "SIL 1"}, 1),
        ("E-1", {"allocated": 1e-7}, 2),
        ("F-1", {"THR": "1E-8/h"}, 3),
        ("F-2", {"sil": "4"}, 4),
    ):
        project.set(item, **fields)
        assert sil() == level


def test_a_sil_alone_is_no_threshold():
    project = Project("H-1 ARISES_IN F-1").set("H-1", sil="4").set("H-2", mtthe=1e9)
    assert project.found("threshold-missing") == []
    assert project.require("thresholds").found("threshold-missing") == ["H-1"]
    assert project.set("F-1", threshold="low").found("threshold-missing") == ["H-1"]
    assert project.found("threshold-unreadable") == ["F-1"]
    assert project.set("F-1", threshold="1e-9").found("threshold-missing") == []


def test_statements_that_disagree_are_both_named():
    project = Project("H-1 ARISES_IN F-1").require("thresholds").set("H-1", threshold=1e-7, sil="3")
    assert project.found("thresholds-disagree") == []
    said = project.set("F-1", threshold="1e-9").says("thresholds-disagree")
    assert "H-1 states SIL 3, but its tolerable rate of 1e-09 per hour asks for SIL 4" in said
    assert "H-1 tolerates 1e-07 per hour, but its function F-1 tolerates only 1e-09" in said


def test_the_threshold_of_a_function_is_no_way_round_the_band_or_monitoring():
    project = Project("H-1 ARISES_IN F-1").require("thresholds").set("F-1", threshold="1e-9")
    assert "begins at 1e-08 per hour" in project.set("H-1", residual_frequency="E").says("thresholds-disagree")
    assert project.set("H-1", residual_frequency="F").found("thresholds-disagree") == []
    assert "has occurred" in project.link("O-1 OCCURRENCE_OF H-1").says("threshold-missing")
    assert project.set("H-1", threshold=1e-9).found("threshold-missing") == []


def loosened(log):
    return {one.item: one.message for one in log.check() if one.rule == "threshold-loosened"}


@pytest.mark.slow
def test_from_no_threshold_to_a_justified_loosening(log, files):
    require(ready_project(log, files), "thresholds")
    assert blockers(log) == {("threshold-missing", "H1")}
    log.set("H1", {"threshold": 1e-9, "residual_frequency": "F"})
    log.review("H1")
    log.import_files(files.runs("T1 pass 2025-06-15"))
    close(log)
    assert log.readiness().ready

    by(log, "Eve").set("H1", {"threshold": 1e-8}, why="Easier to meet")
    assert "from 1e-09 per hour to 1e-08 per hour" in loosened(log)["H1"]
    assert "threshold-loosened" in [one.rule for one in log.sheet("H1").outstanding]
    by(log, "Sam Authority").require("thresholds", withdraw=True, why="To try")
    assert loosened(log) == {}
    require(log, "thresholds")
    assert list(loosened(log)) == ["H1"]
    by(log, "Sam Authority").waive("threshold-loosened", "H1", why="Half the traffic")
    assert loosened(log) == {}

    by(log, "Dana Manager").set("H1", {"threshold": 1e-7})
    assert "from 1e-09 per hour to 1e-07" in loosened(log)["H1"]
    by(log, "Dana Manager").set("H1", {"sil": "3"}, why="This settles only the SIL")
    assert list(loosened(log)) == ["H1"]
    by(log, "Dana Manager").set("H1", {"threshold": 2e-8}, why="New apportionment")
    assert loosened(log) == {}
    text = text_of(written(log, "programme"))
    assert "from 1e-09 per hour to 2e-08 per hour" in text
    assert "Dana Manager New apportionment" in text


@pytest.fixture
def placed(local, files):
    """H1 takes its threshold from F1, and M1 mitigates it. F2 is laxer."""
    local.import_files(*files.graph("H1 ARISES_IN F1; F2; F3; M1 MITIGATES H1"))
    for function, rate in (("F1", "1e-9"), ("F2", "1e-6"), ("F3", "1e-9")):
        local.set(function, {"threshold": rate})
    staff(local)
    require(local, "thresholds")
    return local


def move(log, function):
    log.unlink("H1", "ARISES_IN", "F1")
    log.link("H1", "ARISES_IN", function)


def replace(log, title, rate):
    log.retire("H1")
    log.add("Hazard", "H2", {"title": title, "threshold": rate})


def lower_sil(log):
    log.add("Hazard", "H2", {"title": "Another", "SIL": "4"})
    log.set("H2", {"sil": "2"})


@pytest.mark.parametrize(
    ("edit", "items"),
    [
        (lambda log: log.set("F1", {"threshold": "1e-8"}), ["F1", "H1"]),
        (lambda log: log.set("F1", {"threshold": "TBD"}), ["F1", "H1"]),
        (lambda log: log.retire("F1"), ["H1"]),
        (lambda log: move(log, "F2"), ["H1"]),
        (lambda log: replace(log, "title of h1", 1e-6), ["H1"]),
        (lambda log: (replace(log, "Reworded", 1e-6), log.link("M1", "MITIGATES", "H2")), ["H1"]),
        (lower_sil, ["H2"]),
        (lambda log: log.set("F1", {"threshold": "1,0E-09"}), []),
        (lambda log: log.set("F1", {"threshold": "1e-10"}), []),
        (lambda log: (log.set("F1", {"threshold": ""}), log.set("F1", {"threshold": "1e-9"})), []),
        (lambda log: move(log, "F3"), []),
        (lambda log: replace(log, "Title of H1", 1e-9), []),
        (lambda log: replace(log, "Something else", 1e-6), []),
        (lambda log: by(log, "Sam Authority").set("F1", {"threshold": "1e-8"}, why="Less traffic"), []),
    ],
)
@pytest.mark.slow
def test_every_way_of_asking_less_is_a_loosening(placed, edit, items):
    edit(placed)
    assert sorted(loosened(placed)) == items
    if items:
        by(placed, "Sam Authority").waive("threshold-loosened", *items, why="Agreed at the review")
        assert loosened(placed) == {}


@pytest.mark.slow
def test_a_tree_is_held_against_the_threshold_of_the_function(placed):
    placed.add("FaultEvent", "TOP", {"title": "Top", "rate": "1e-8"})
    placed.link("TOP", "TOP_EVENT_OF", "H1")
    assert ("function-threshold-missed", "H1") in blockers(placed)
    placed.set("TOP", {"rate": "1e-10"})
    assert ("function-threshold-missed", "H1") not in blockers(placed)
