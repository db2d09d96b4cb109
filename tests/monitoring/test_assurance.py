"""The record in service never gives an assurance that it cannot support, and work in order is left alone."""

import pytest

from tests.hazards.support import blockers, by, staff
from tests.monitoring.support import Field, year
from tests.support import pairs, refusal

AUTHORITY = "Sam Authority"
BY_FLEET = "system,fleet,start,end,hours"
BY_VERSION = "system,version,start,end,hours"


@pytest.fixture
def line(local, files, time):
    """On the embedded store alone."""
    return Field(local, files)


def finish(log, case):
    log.report_case(case)
    log.add_countermeasure(case, "Replace the sensor")
    log.close_case(case, "Sensors replaced")


def test_an_occurrence_that_cannot_be_judged_bars_service(field):
    log = field.project("H1 ARISES_IN S1; H2 ARISES_IN S1").log
    field.see("O1,H1,2024-05-01,Overrun")
    assert ("occurrence-unjudged", "H1") in blockers(log) and ("occurrence-unjudged", "H2") not in blockers(log)
    field.run(year("8e6"), headings="system,start,end,train km")
    assert any("haztrace factor" in one.message for one in log.check() if one.rule == "occurrence-unjudged")
    log.set_factor("train km", 0.0125)
    assert any("no threshold" in one.message for one in log.check() if one.rule == "occurrence-unjudged")
    log.set("H1", {"threshold": "1e-3"})
    assert ("occurrence-unjudged", "H1") not in blockers(log)


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("TOP,H1,or,,,;A,TOP,,1e-8,,;B,TOP,,1e-8,,", 1),
        ("TOP,H1,or,,,;G,TOP,or,,,;A,G,,1e-8,,", 1),
        ("TOP,H1,and,,,;A,TOP,,1e-8,,;B,TOP,,1e-8,,", 0),
        ("TOP,H1,or,,,;G,TOP,and,,,;A,G,,1e-8,,;B,G,,1e-8,,", 0),
        ("TOP,H1,and,,,;G,TOP,or,,,;K,TOP,or,,,;A,G,,1e-8,,;A,K,,1e-8,,;B,K,,1e-8,,", 1),
        ("TOP,H1,atleast,,,2;A,TOP,,1e-8,,;B,TOP,,1e-8,,;D,TOP,,1e-8,,", 0),
        ("TOP,H1,atleast,,,1;A,TOP,,1e-8,,;B,TOP,,1e-8,,", 1),
        ("TOP,H1,inhibit,,,;A,TOP,,1e-8,,;B,TOP,,,0.1,", 0),
        ("TOP,H1,inhibit,,,;A,TOP,,1e-8,,;B,TOP,,,1,", 1),
    ],
)
@pytest.mark.slow
def test_an_event_counts_for_the_hazard_if_it_alone_brings_it_about(line, files, rows, count):
    line.project(H1=1e-4).run(year(1000))
    line.log.import_files(files.csv("tree.csv", "id,parent,gate,rate,probability,k", *rows.split(";")))
    line.see("O1,A,2024-05-01,Wrong-side failure")
    assert (line.rate().count, len(line.log.list("Exceedance"))) == (count, count)


def test_a_single_point_counts_through_causes_and_sub_hazards_as_soon_as_the_tree_says_so(field, files):
    log = field.project("H1 ARISES_IN S1; H2 CAUSES H1; C1 CAUSES H2", H1=1e-4).log
    field.run(year(1000))
    rows = ("TOP,H1,and,", "A,TOP,,1e-8", "B,TOP,,1e-8", "SUB,H2,or,", "D,SUB,,1e-8")
    log.import_files(files.csv("tree.csv", "id,parent,gate,rate", *rows))
    field.see("O1,C1,2024-05-01,Drift")
    log.link("C1", "MODELLED_BY", "D")
    log.link("H2", "MODELLED_BY", "A")
    log.link("H2", "MODELLED_BY", "B")
    assert (field.rate().count, field.rate("H2").count, log.list("Exceedance")) == (0, 1, ())
    log.set("TOP", {"gate": "or"})
    assert [item.id for item in log.list("Exceedance")] == ["CASE.H1.1"]
    assert "includes occurrences of C1" in " ".join(field.rate().notes)


LOOSENINGS = {
    "threshold": lambda log: log.set("H1", {"threshold": "1"}),
    "mtthe": lambda log: log.set("H1", {"threshold": None, "mtthe": "1"}),
    "band": lambda log: log.set("H1", {"threshold": None, "residual_frequency": "A"}),
    "factor": lambda log: log.set_factor("train km", 1000),
    "no factor": lambda log: log.set_factor("train km", None),
    "retired": lambda log: log.retire("O1"),
    "reclassified": lambda log: log.classify("O1", "H2"),
    "made a cause": lambda log: log.classify("O1", "C1"),
    "unlinked": lambda log: log.unlink("O1", "OCCURRENCE_OF", "H1"),
}


@pytest.fixture
def exceeded(line):
    line.project("H1 ARISES_IN S1; H2 ARISES_IN S1; C1 CAUSES H1; S2", H1=1e-4, H2=1)
    line.log.set_factor("train km", 0.01)
    line.run(year(100_000), year("1e12", system="S2"), headings="system,start,end,train km")
    line.see("O1,H1,2024-05-01,Overrun")
    staff(line.log)
    return line


def move_to_a_busier_system(log):
    log.link("H1", "ARISES_IN", "S2")


@pytest.mark.parametrize("loosen", [*LOOSENINGS.values(), move_to_a_busier_system], ids=[*LOOSENINGS, "moved"])
@pytest.mark.slow
def test_only_an_approver_withdraws_a_case_after_its_terms_were_loosened(exceeded, loosen):
    engineer = by(exceeded.log, "Eve")
    loosen(engineer)
    assert "may not withdraw" in refusal(engineer.withdraw_case, "CASE.H1.1", why="Revised")
    assert ("exceedance-open", "H1") in blockers(engineer)
    by(engineer, AUTHORITY).withdraw_case("CASE.H1.1", why="Agreed with the regulator")
    assert ("exceedance-open", "H1") not in blockers(engineer)


def test_an_engineer_withdraws_a_case_that_wrong_exposure_explains(exceeded):
    exceeded.run(year("1e8"), headings="system,start,end,train km")
    by(exceeded.log, "Eve").withdraw_case("H1", why="The distance was in thousands")
    assert exceeded.statuses() == {"CASE.H1.1": "withdrawn"}


def test_a_looser_threshold_takes_an_approver_even_in_a_log_that_names_nobody(field):
    field.project(H1=1e-4).run(year(1000))
    field.see("O1,H1,2024-05-01,Overrun")
    field.log.set("H1", {"threshold": "1"})
    assert "threshold of that time" in refusal(field.log.withdraw_case, "H1", why="Revised")


def test_retiring_an_occurrence_of_no_hazard_does_not_end_its_case(exceeded):
    engineer = by(exceeded.log, "Eve")
    engineer.record_occurrence({"date": "2025-06-01", "description": "Unheard of"}, id="O9")
    engineer.retire("O9")
    assert "may not withdraw" in refusal(engineer.withdraw_case, "O9", why="A duplicate")
    by(engineer, AUTHORITY).withdraw_case("O9", why="A duplicate")


@pytest.mark.parametrize("loosen", LOOSENINGS.values(), ids=LOOSENINGS)
@pytest.mark.slow
def test_loosening_after_the_final_report_leaves_service_barred(exceeded, loosen):
    finish(exceeded.log, "H1")
    loosen(by(exceeded.log, "Eve"))
    assert ("rate-still-exceeded", "H1") in blockers(exceeded.log)


def test_a_rate_still_exceeded_bars_service_until_it_falls_or_is_accepted(field):
    log = field.project(H1=1e-4).log
    field.run(year(1000))
    field.see("O1,H1,2024-05-01,Overrun")
    staff(log)
    assert ("rate-still-exceeded", "H1") not in blockers(log)
    finish(log, "H1")
    assert ("rate-still-exceeded", "H1") in blockers(log)
    by(log, AUTHORITY).waive("rate-still-exceeded", "H1", why="The sensors are replaced")
    assert ("rate-still-exceeded", "H1") not in blockers(log)
    field.see("O2,H1,2024-06-01,Again", name="more.csv")
    finish(log, "H1")
    assert ("rate-still-exceeded", "H1") in blockers(log)
    field.run(year("1e6", 2023))
    assert ("rate-still-exceeded", "H1") not in blockers(log)


def test_a_hazard_entered_after_it_occurred_opens_one_case_in_a_baselined_log(field):
    log = field.project(H1=1).log
    field.run(year(1000))
    log.baseline("Plan approved")
    for hazard in ("H2", "H3"):
        log.add("Hazard", hazard, {"title": "Unforeseen"})
    field.see("O1,H1,2025-06-12,Foreseen", "O2,H2,2025-06-12,Unforeseen")
    (case,) = log.list("Exceedance")
    assert (case.id, log.case("H2").report_due) == ("CASE.H2.1", "2025-06-27")
    log.record_occurrence({"date": "2025-06-10", "description": "Not yet classified"}, id="O3")
    log.classify("O3", "H3")
    assert (log.case("CASE.O3.1").hazard, log.case("CASE.O3.1").status) == ("H3", "open")
    finish(log, "H2")
    staff(log)
    assert "may not withdraw" in refusal(by(log, "Eve").withdraw_case, "H3", why="It is in the log")
    by(log, AUTHORITY).withdraw_case("H3", why="It was part of H1")
    assert field.statuses() == {"CASE.H2.1": "closed", "CASE.O3.1": "withdrawn"}


def test_a_hazard_opens_no_case_if_it_was_entered_in_time_or_while_setting_up(line, time):
    line.project(H1=1).see("O1,H1,2024-05-01,Before the log was started")
    line.log.baseline("Plan approved")
    line.log.add("Hazard", "H2", {"title": "Found by analysis"})
    time.advance(days=2)
    line.see("O2,H2,2025-06-16,Foreseen by then", name="more.csv")
    assert line.log.cases() == ()


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        (["S1,1.0,2023-01-01,2024-12-31,1e6", "S1,2.0,2025-01-01,2025-05-31,1000"], "undemonstrated"),
        (["S1,1.0,2023-01-01,2025-06-10,1e6", "S1,2.0,2025-01-01,2025-05-31,1000"], "undemonstrated"),
        (["S1,,2023-01-01,2024-12-31,1e6", "S1,2.0,2025-01-01,2025-05-31,1000"], "undemonstrated"),
        (["S1,1.0,2023-01-01,2024-12-31,1000", "S1,2.0,2025-01-01,2025-05-31,1e6"], "demonstrated"),
    ],
    ids=["replaced", "side by side", "unnamed", "enough"],
)
def test_hours_on_an_earlier_version_demonstrate_nothing(line, rows, verdict):
    line.project(H1=5e-6).run(*rows, headings=BY_VERSION)
    assert line.rate().verdict == verdict and "not run on the present version" in line.rate().notes[0]


def test_hours_from_before_the_design_changed_demonstrate_nothing(field, time):
    log = field.project("H1 ARISES_IN S1; H2 ARISES_IN S1; R1 MITIGATES H1; E1 SATISFIES R1", H1=5e-6, H2=5e-6).log
    field.run(year("1e6"))
    log.set("E1", {"version": "1.0"})
    assert (field.rate().verdict, field.rate().notes) == ("demonstrated", ())
    log.set("E1", {"version": "2.0"})
    assert (field.rate().verdict, field.rate("H2").verdict) == ("undemonstrated", "demonstrated")
    assert field.rate(on="2025-01-01").verdict == "demonstrated"
    time.advance(days=100)
    field.run("S1,2025-06-15,2025-08-31,1e6")
    assert field.rate().verdict == "demonstrated"


def test_hours_of_a_version_that_the_design_does_not_have_are_remarked_on(line):
    line.project("H1 ARISES_IN S1; R1 MITIGATES H1; E1 SATISFIES R1", H1=5e-6).log.set("E1", {"version": "2.0"})
    line.run("S1,1.0,2024-01-01,2024-12-31,1e6", headings=BY_VERSION)
    assert "No exposure is of version 2.0 of E1" in line.rate().notes[0]


def fleets(**hours):
    return [f"S1,{name.replace('_', ' ')},2024-01-01,2024-12-31,{amount}" for name, amount in hours.items()]


@pytest.mark.parametrize("name", ["Whole_fleet", "Entire_network", "Fleet_wide", "Combined", "Both_fleets", "Alle"])
def test_the_whole_fleet_is_not_one_more_fleet(line, name):
    line.project(H1=5e-6).run(*fleets(North=250_000, South=150_000), headings=BY_FLEET)
    assert "count twice" in refusal(line.run, *fleets(**{name: 390_000}), headings=BY_FLEET, name="whole.csv")


@pytest.mark.parametrize("total_first", [False, True])
def test_a_total_under_any_name_is_pointed_out_and_demonstrates_nothing(line, total_first):
    tables = [fleets(North=250_000, South=150_000), fleets(Class_170=400_100)]
    first, second = reversed(tables) if total_first else tables
    line.project(H1=5e-6).run(*first, headings=BY_FLEET)
    assert "looks like the total" in line.run(*second, headings=BY_FLEET, name="more.csv").warnings[0]
    assert line.rate().verdict == "undemonstrated"
    assert ("exposure-counted-twice", "S1") in pairs(line.log.check())


@pytest.mark.parametrize("hours", [{"North": 4e5, "South": 4e5}, {"North": 3e5, "All_Saints": 3e5, "East": 3e5}])
def test_fleets_of_one_size_are_no_total(line, hours):
    assert line.project(H1=5e-6).run(*fleets(**hours), headings=BY_FLEET).warnings == ()
    assert (line.rate().verdict, line.rate().notes) == ("demonstrated", ())


def test_a_last_year_above_the_threshold_is_said_beside_the_verdict(example):
    rates = {row.hazard: row for row in example.monitor()}
    assert rates["H-37"].is_above_lately and "last year" in " ".join(rates["H-37"].notes)
    assert [hazard for hazard, row in rates.items() if row.is_above_lately] == ["H-37"]
    assert list(rates)[:3] == [None, "H-26", "H-37"]
