"""A prediction that the record in service contradicts is not met."""

import pytest

from tests.hazards.support import blockers
from tests.monitoring.support import year

HEADINGS = "id,parent,gate,rate,repair_time,models"


@pytest.fixture
def plant(field, files):
    """A million hours, and a tree that meets its threshold with ease."""

    def build(gate, rate, models=""):
        field.project("H1 ARISES_IN S1; C1 CAUSES H1", H1=1e-4).run(year("1e6"))
        rows = (f"TOP,H1,{gate},,,", f"A,TOP,,{rate},1,{models}", f"B,TOP,,{rate},1,{models}")
        field.log.import_files(files.csv("tree.csv", HEADINGS, *rows))
        assert standings(field.log) == {"met"}
        return field

    return build


def see(field, subject, number):
    field.see(f"{subject},2024-05,{number}", headings="hazard,month,count")


def standings(log):
    """In every view of the tree."""
    views = [log.fta("H1"), log.fta("TOP"), *log.hazard_rates()]
    return {view.standing for view in views}


@pytest.mark.parametrize(("gate", "subject"), [("or", "H1"), ("or", "A"), ("and", "A"), ("and", "C1")])
@pytest.mark.slow
def test_a_contradicted_tree_is_not_met_and_bars_service(plant, gate, subject):
    field = plant(gate, 1e-8, models="C1")
    see(field, subject, 20)
    assert standings(field.log) == {"unknown"}
    assert f"20 occurrences of {subject} in 1,000,000 hours" in " ".join(field.log.fta("H1").warnings)
    assert ("rate-unverified", "TOP") in blockers(field.log)
    for event in "AB":
        field.log.set(event, {"rate": "2e-5"})
    assert standings(field.log) == {"met"}


@pytest.mark.parametrize(("subject", "number"), [("A", 13), ("C1", 26)])
def test_a_count_that_chance_explains_contradicts_nothing(plant, subject, number):
    field = plant("and", 1e-5, models="C1")
    see(field, subject, number)
    assert standings(field.log) == {"met"}


def test_an_event_may_stand_for_many_units(plant):
    field = plant("and", 1e-6)
    see(field, "A", 40)
    assert standings(field.log) == {"unknown"}
    assert [tree.standing for tree in field.log.rate_update("A", units=40).trees] == ["met"]


def test_a_tree_that_is_quantified_after_the_final_report_starts_afresh(plant, time):
    field = plant("or", 1e-8)
    log = field.log
    see(field, "H1", 200)
    log.set("TOP", {"quantified_on": "2025-06-14"})
    log.report_case("H1")
    log.add_countermeasure("H1", "Redesign")
    log.close_case("H1", "Redesigned")
    assert standings(log) == {"unknown"}
    log.set("TOP", {"quantified_on": "2025-06-15"})
    assert standings(log) == {"met"} and ("rate-still-exceeded", "H1") in blockers(log)
