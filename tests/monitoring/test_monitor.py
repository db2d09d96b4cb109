import pytest

from haztrace.graph_schema.records import LinkKey
from haztrace.platform.change_sets import ChangeSet, Operation
from tests.monitoring.support import year
from tests.support import pairs, refusal


def test_the_worked_example(field, cli):
    field.project(H1=1e-6).run(year("12.3e6"))
    field.see("O1,H1,2024-01-05,First", "O2,H1,2024-09-01,Second")
    (row,) = cli.json("monitor")
    assert {name: row[name] for name in ("hazard", "count", "exposure", "verdict", "report_due")} == {
        "hazard": "H1",
        "count": 2,
        "exposure": 12.3e6,
        "verdict": "demonstrated",
        "report_due": None,
    }
    assert (f"{row['rate']:.3g}", f"{row['upper']:.3g}", row["mtthe"]) == ("1.63e-07", "5.12e-07", 6.15e6)


def test_no_occurrence_demonstrates_nothing_until_three_billion_hours(field):
    field.project(H1=1e-9).run(year("1e6"))
    row = field.rate()
    assert (row.verdict, row.rate, row.mtthe) == ("undemonstrated", 0, None)
    assert row.upper == pytest.approx(2.996e-6, rel=1e-3)
    assert row.exposure + row.exposure_needed == pytest.approx(2.996e9, rel=1e-3)
    field.run(year(row.exposure_needed + 1, 2023))
    assert field.rate().verdict == "demonstrated"


def test_one_occurrence_in_four_million_hours_does_not_demonstrate_one_in_a_million(field):
    """No occurrence in those hours would, and the observed rate is a quarter of the threshold."""
    field.project(H1=1e-6).run(year("4e6"))
    assert field.rate().verdict == "demonstrated"
    field.see("O1,H1,2024-06-01,Fault")
    row = field.rate()
    assert (row.verdict, row.rate) == ("undemonstrated", 2.5e-7)
    assert row.upper == pytest.approx(1.186e-6, rel=1e-3)
    assert row.exposure_needed == pytest.approx(743_865, abs=1)


def test_a_rate_at_the_threshold_does_not_exceed_it(field):
    field.project(H1=1e-5).run(year("300000"))
    field.see(*(f"O{n},H1,2024-0{n}-01,Fault" for n in (1, 2, 3)))
    assert (field.rate().verdict, field.rate().case) == ("undemonstrated", None)


def test_without_a_threshold_or_exposure_nothing_is_safe(field):
    field.project("H1 ARISES_IN S1; H2 ARISES_IN S2; H3", H2=1e-3, H3=1e-3).run(year("1e9"), year(0, system="S2"))
    assert {row.hazard: row.verdict for row in field.log.monitor()} == dict.fromkeys(("H1", "H2", "H3"), "unknown")
    assert field.rate("H1").upper == pytest.approx(2.996e-9, rel=1e-3)
    assert (field.rate("H2").rate, field.rate("H2").upper) == (None, None)


def test_the_threshold_is_the_hazards_own_or_the_top_of_its_band(field):
    field.project()
    for fields, expected in [
        ({"frequency": "E"}, None),
        ({"residual_frequency": "A"}, None),
        ({"residual_frequency": "D"}, 1e-6),
        ({"mtthe": "1e4"}, 1e-4),
        ({"threshold": "1e-3"}, 1e-4),
        ({"mtthe": None}, 1e-3),
    ]:
        field.log.set("H1", fields)
        assert field.rate().threshold == expected


def test_exposure_counts_where_a_hazard_arises_and_never_twice(field):
    field.project(
        "S2 PART_OF S1; S3 PART_OF S1; S4 PART_OF S3; F1 PART_OF S2; F2 PART_OF F1; S5 PART_OF S6; S6 PART_OF S5;"
        "H1 ARISES_IN S1; H2 ARISES_IN F2; H2 ARISES_IN S2; H3 ARISES_IN S4; H4 ARISES_IN S2; H4 ARISES_IN S3;"
        "H5 ARISES_IN S1; H5 ARISES_IN S2; H6 ARISES_IN S2; H6 ARISES_IN S7; H7 ARISES_IN S5; H7 ARISES_IN S6"
    )
    field.run(*(year(hours, system=system) for system, hours in {"S1": 1000, "S2": 200, "S7": 30, "S5": 4}.items()))
    hours = {row.hazard: row.exposure for row in field.log.monitor()}
    assert hours == {"H1": 1000, "H2": 200, "H3": 1000, "H4": 1000, "H5": 200, "H6": 230, "H7": 4}


def test_a_subsystems_later_exposure_does_not_displace_its_parents_on_an_earlier_day(field):
    field.project("H1 ARISES_IN S2; S2 PART_OF S1").run(year(1000, 2023), year(50, system="S2"))
    assert (field.rate(on="2023-12-31").exposure, field.rate().exposure) == (1000, 50)


def test_causes_and_sub_hazards_are_shown_but_not_counted(field):
    field.project("H1 ARISES_IN S1; H2 CAUSES H1; C1 CAUSES H1", H1=1e-9).run(year(1000))
    field.see("O1,H2,2024-02-01,Sub", "O2,C1,2024-03-01,Cause", "O3,C1,2024-04-01,Cause again")
    row = field.rate()
    assert (row.count, row.verdict, row.below, field.rate("H2").count) == (0, "undemonstrated", {"C1": 2, "H2": 1}, 1)
    assert field.log.cases() == ()


def test_a_day_in_the_past_leaves_out_what_came_later(field, cli):
    field.project(H1=1e-3).run(year(3650, 2023), year(366))
    field.see("O1,H1,2023-12-31 23:00,Late", *(f"P{n},H1,2024-02-0{n},Burst" for n in range(1, 6)), "X,,2024-03-01,New")
    (row,) = cli.json("monitor", "--on", "2023-12-31")
    assert (row["count"], row["exposure"], row["report_due"]) == (1, 3650, None)
    assert field.rate(on="2024-01-10").exposure == pytest.approx(3660)
    assert field.rate(on="2022-01-01").verdict == "unknown"
    assert len(cli.json("monitor", code=1)) == 2
    assert "not a date" in cli("monitor", "--on", "soon", code=2).stderr


def test_an_occurrence_with_no_hazard_is_an_exceedance_at_once(field, cli):
    field.project().see("O1,,2025-06-10,Door opened at speed")
    row = cli.json("monitor", code=1)[0]
    assert [row[name] for name in ("hazard", "occurrence", "count", "verdict", "report_due")] == [
        *(None, "O1", 1, "exceeded", "2025-06-25")
    ]
    assert ("occurrence-without-hazard", "O1") in pairs(field.log.check())


def test_an_occurrence_outside_the_exposure_is_counted_and_named(field):
    field.project(H1=1).run(year(1000))
    assert "O1 (2025-02-01)" in field.see("O1,H1,2025-02-01,Late").warnings[0]
    assert field.rate().count == 1
    assert "O1 (2025-02-01)" in field.rate().notes[0]
    assert ("occurrence-outside-exposure", "H1") in pairs(field.log.check())
    assert "O1 (2025-02-01)" in field.run(year(1000, 2023)).warnings[0]


def test_monitor_only_reads(field):
    field.project(H1=1e-9).run(year(1000))
    field.see("O1,H1,2024-02-01,Fault")
    before = field.log.verify().head
    assert field.rate().verdict == "exceeded"
    assert field.log.verify().head == before


def test_units_convert_only_through_a_stated_factor(field):
    field.project(H1=1e-3).run(year("800000"), headings="system,start,end,train km")
    assert (field.rate().verdict, field.rate().exposure) == ("unknown", 0)
    assert ("exposure-not-counted", "S1") in pairs(field.log.check())
    field.see("O1,H1,2024-02-01,Fault")
    field.log.set_factor("train km", 0.0125)
    assert (field.rate().verdict, field.rate().exposure) == ("demonstrated", 10_000)
    field.log.set_factor("train km", "0.001", system="S1")
    assert (field.rate().verdict, field.rate().exposure, field.statuses()) == ("exceeded", 800, {"CASE.H1.1": "open"})
    field.run(year(9000), name="hours.csv")
    assert field.rate().exposure == 9000
    assert "not a unit" in refusal(field.log.set_factor, "furlongs", 1)


def test_two_kinds_of_hours_are_not_mixed(field):
    field.project(H1=1).run(year(100, 2023), headings="system,start,end,train hours")
    assert (field.rate().exposure, field.rate().unit) == (100, "train hours")
    field.run(year(700), headings="system,start,end,operating hours")
    assert field.rate().verdict == "unknown"
    field.log.set_factor("train hours", 1)
    assert field.rate().exposure == 100
    field.log.set_factor("operating hours", 0.5)
    assert field.rate().exposure == 450


def test_the_matrix_says_which_hours_its_rates_mean(field):
    field.log.init("rspp")
    field.project(H1=1).run(year(700), headings="system,start,end,operating hours")
    assert field.rate().verdict == "unknown"
    field.run(year(100), headings="system,start,end,train hours")
    assert field.rate().exposure == 100


def test_an_older_log_may_hold_any_text_in_these_fields(field, cli):
    field.project("H1 ARISES_IN S1; H2 ARISES_IN S1", H1=1e-9)
    texts = {
        ("O1", "Occurrence"): {"date": "last winter", "count": "several", "discovered": "?", "start": "x"},
        ("O2", "Occurrence"): {"date": "31/03/2025", "count": "2"},
        ("X1", "Exposure"): {"start": "spring", "end": "2024-12-31", "amount": "lots", "unit": "days"},
    }
    operations = [
        Operation("add", *item, {name: (None, text) for name, text in own.items()}) for item, own in texts.items()
    ]
    operations += [Operation.on_link("link", LinkKey("O1", "OCCURRENCE_OF", "H1"))]
    operations += [Operation("edit", "H2", fields={"mtthe": (None, "high"), "residual_frequency": (None, "B")})]
    field.log._store.commit(ChangeSet("old", "", operations, field.log.verify().entries))
    rows = {row["hazard"]: row for row in cli.json("monitor", code=1)}
    assert (rows[None]["count"], rows[None]["report_due"]) == (2, "2025-04-15")
    assert (rows["H1"]["count"], rows["H1"]["verdict"], rows["H2"]["threshold"]) == (1, "unknown", None)
    assert {("occurrence-unreadable", "O1"), ("exposure-not-counted", "X1")} <= pairs(field.log.check())
    field.log.report_case("CASE.O2.1", on="2025-04-10")
    assert field.statuses() == {"CASE.O2.1": "reported"}
    field.run(year(1000))
    assert field.rate().report_due == "2025-06-30"
