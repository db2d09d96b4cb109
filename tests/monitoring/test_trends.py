import pytest

from tests.changes.support import approve
from tests.monitoring.support import year
from tests.support import refusal


def monthly(subject, number, months):
    return [f"{subject}-{number}-{month},{subject},{number}-{month:02}-15,Fault" for month in months]


def test_a_rising_rate_is_a_warning_and_a_steady_one_is_not(field, cli):
    field.project("H1 ARISES_IN S1; H2 ARISES_IN S1; C1 CAUSES H2", H1=1, H2=1).run(year(1000, 2023), year(1000))
    steady = [*monthly("H2", 2023, (2, 6, 10)), *monthly("H2", 2024, (2, 6, 10))]
    field.see(*monthly("H1", 2024, range(5, 13)), *monthly("C1", 2024, range(8, 13)), *steady)
    assert [(row["id"], row["method"]) for row in cli.json("trend")] == [("C1", "trend"), ("H1", "trend")]
    assert [field.log.trend(item).direction for item in ("H1", "H2")] == ["rising", "no clear trend"]
    assert field.log.trend("H1", on="2024-06-30").direction == "too few"
    assert "The rate is rising" in cli("trend", "H1").stdout
    assert "is a System" in refusal(field.log.trend, "S1")


def test_a_window_shows_what_the_lifetime_rate_hides(field, cli):
    field.project(H1=1e-4).run(year("1e6", 2023), year(3660))
    field.see(*monthly("H1", 2024, (3, 7, 12)))
    assert field.rate().verdict == "demonstrated"
    assert [warning.method for warning in field.log.early_warnings()] == ["window"]
    series = field.log.trend("H1", window=31).series
    assert (len(series), series[0].date, series[0].rate) == (24, "2023-01-31", 0)
    last = series[-1]
    assert (last.count, last.exposure, last.upper) == pytest.approx((3, 1_003_660, field.rate().upper))
    assert (last.window_count, last.window_exposure) == pytest.approx((1, 310))
    assert last.window_lower < last.window_rate < last.window_upper
    assert "not possible" in cli("trend", "--window", "0", code=2).stderr


def test_a_breakdown_is_tested_only_where_the_exposure_is_split(field):
    field.project(H1=1).run("S1,North,2024,100", "S1,South,2024,900", headings="system,location,year,hours")
    rows = [f"H1,2024-0{month}-01,{'south' if month > 5 else 'North'},{month % 2}.0" for month in range(1, 8)]
    field.see(*rows, "H1,2024-09-01,,", headings="hazard,date,location,software version")
    shares = {(share.by, share.value): share for share in field.log.trend("H1").breakdown}
    assert {name: (share.count, share.rate, share.stands_out) for name, share in shares.items()} == {
        ("location", "North"): (5, 0.05, True),
        ("location", "south"): (2, 2 / 900, False),
        ("location", ""): (1, None, False),
        ("version", "1.0"): (4, None, False),
        ("version", "0.0"): (3, None, False),
        ("version", ""): (1, None, False),
    }


def test_before_and_after_a_change_with_versions_from_the_register(field, cli, time):
    log = field.project("H1 ARISES_IN S1; R1 MITIGATES H1; E1 SATISFIES R1; U1 INSTANCE_OF E1; E2", H1=1).log
    log.set_roles("tester", "administrator", "safety authority")
    log.set("U1", {"version": "1"})
    time.advance(days=1000)
    for change, target in (("ECN-1", "U1"), ("ECN-2", "E2")):
        log.propose_change(change, "New firmware", edits={target: {"version": "2"}})
        approve(log, change)
        assert "until it is implemented" in refusal(log.trend, "H1", change=change)
        log.implement_change(change, on="2027-01-01")
    field.run(year(1000, 2026), year(1000, 2027))
    rows = [*monthly("H1", 2026, range(1, 13)), *monthly("H1", 2027, [6])]
    field.see(*(f"{row},U1" for row in rows), headings="id,hazard,date,description,equipment")
    trend = log.trend("H1")
    (one,) = trend.changes
    assert (one.change, one.count_before, one.count_after, one.verdict) == ("ECN-1", 12, 1, "better")
    assert (one.exposure_before, one.exposure_after) == pytest.approx((1000, 1000))
    assert [(share.value, share.count) for share in trend.breakdown if share.by == "version"] == [("1", 12), ("2", 1)]
    assert "ECN-2 of 2027-01-01" in cli("trend", "H1", "--change", "ECN-2").stdout


def test_the_demo_has_an_exceedance_a_rising_trend_and_a_hazard_that_is_not_in_the_log(example_cli):
    cli = example_cli
    assert {row["hazard"] for row in cli.json("monitor", code=1) if row["verdict"] == "exceeded"} == {"H-26", None}
    assert [row["id"] for row in cli.json("trend")] == ["H-37"]
    rising = cli.json("trend", "H-37")
    assert (len(rising["series"]), [change["verdict"] for change in rising["changes"]]) == (36, ["worse"])
