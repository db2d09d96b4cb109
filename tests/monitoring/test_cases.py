import pytest

from haztrace.analysis.monitoring.deadlines import Calendar
from haztrace.queries.exceedances import open_exceedances
from tests.hazards.support import close, prepare
from tests.monitoring.support import year
from tests.support import CHAIN, pairs, refusal


@pytest.fixture
def exceeded(field):
    """The third occurrence takes H1 over."""
    field.project("H1 ARISES_IN S1; H2 ARISES_IN S1", H1=2.5e-3, H2=1).run(year(1000))
    rows = ("O1,H1,2024-01-10,A,", "O2,H1,2024-02-10,B,", "O3,H1,2024-03-10,C,2024-03-14", "O4,H1,2024-04-10,D,")
    field.see(*rows, headings="id,hazard,date,description,discovery date")
    return field


def resolve(log, case, on):
    log.report_case(case, on=on)
    log.add_countermeasure(case, "Replace the sensor")
    log.close_case(case, "Sensors replaced", on=on)


def test_the_deadline_follows_from_the_occurrence_that_took_the_rate_over(exceeded, cli):
    (case,) = exceeded.log.cases()
    assert (case.occurrence, case.discovered, case.report_due, case.count) == ("O3", "2024-03-14", "2024-03-29", 3)
    assert [exceeded.rate(on=day).overdue for day in ("2024-03-29", "2024-03-30")] == [False, True]
    assert {("exceedance-open", "H1"), ("report-overdue", "H1")} <= pairs(exceeded.log.check())
    assert "report due 2024-03-29, OVERDUE" in cli("monitor", code=1).stdout
    assert list(exceeded.log._read(open_exceedances, ["H1", "H2"])) == ["H1"]


@pytest.mark.parametrize("dilution", [year("1e6", 2023), "S1,2025-01-01,2025-05-31,1e6"], ids=["earlier", "later"])
def test_more_exposure_does_not_make_a_case_vanish(exceeded, cli, dilution):
    exceeded.run(dilution)
    row = cli.json("monitor", code=1)[0]
    assert (row["verdict"], row["report_due"]) == ("demonstrated", "2024-03-29")
    assert "above 2.5e-3 on 2024-03-10, with 3 in 1,000 hours" in row["notes"][0]


def test_a_late_discovery_does_not_put_off_what_other_occurrences_had_shown(field):
    field.project(H1=1e-6).run(year(1000))
    headings = "id,hazard,date,description,discovered"
    field.see("O1,H1,2024-05-01,Found in a recording,2024-09-01", headings=headings)
    assert field.rate().report_due == "2024-09-16"
    field.see("O2,H1,2024-06-01,Seen at once,", headings=headings, name="more.csv")
    assert (field.rate().occurrence, field.rate().report_due) == ("O2", "2024-06-16")


def test_a_case_that_only_a_day_in_the_past_calls_for_says_so(field):
    field.project(H1=2e-3).run(year(1000))
    field.see("O1,H1,2024-01-10,Early in the year")
    then = field.rate(on="2024-01-31")
    assert (then.verdict, then.report_due, field.log.cases()) == ("exceeded", "2024-01-25", ())
    assert "not in the log" in then.notes[0]


def test_a_case_opens_when_everything_is_imported_at_once(field, files):
    items = files.csv("items.csv", "id,kind,title,threshold", "H1,Hazard,Overrun,1e-4", "S1,System,Line,")
    links = files.csv("links.csv", "from,type,to", "H1,ARISES_IN,S1")
    exposure = field.exposure(year(1000, 2023), year(1000))
    report = field.log.import_files(items, links, exposure, field.occurrences("O1,H1,2023-05-01,Overrun"))
    assert report.added == {"Exposure": 2, "Hazard": 1, "Occurrence": 1, "System": 1}
    assert report.warnings == ("An exceedance is now open for H1. See `haztrace case show CASE.H1.1`.",)
    assert (field.rate().verdict, field.rate().report_due) == ("exceeded", "2023-05-16")
    assert [item.id for item in field.log.list("Exceedance")] == ["CASE.H1.1"]
    assert field.log.verify().ok


def test_past_years_that_are_within_the_threshold_as_a_whole_open_no_case(field, cli):
    field.project(H1=1e-4).run(year(1000, 2023), year("1e6"))
    assert field.see("O1,H1,2023-05-01,Overrun").warnings == ()
    (row,) = cli.json("monitor")
    assert (row["verdict"], row["report_due"], field.log.cases()) == ("demonstrated", None, ())
    assert "stood above the threshold on 2023-05-01, with 1 in 1,000 hours" in row["notes"][0]
    (then,) = cli.json("monitor", "--on", "2023-12-31", code=1)
    assert (then["verdict"], then["report_due"]) == ("exceeded", "2023-05-16")


def test_a_case_dates_from_the_present_spell_above_the_threshold(field):
    field.project(H1=1e-4).run(year(1000, 2022), year(20_000, 2023), year(1000))
    field.see("O1,H1,2022-05-01,Long ago", "O2,H1,2024-02-01,Within", "O3,H1,2024-03-01,Over", "O4,H1,2024-04-01,More")
    assert (field.rate().occurrence, field.rate().report_due) == ("O3", "2024-03-16")
    field.run(year("1e6"))
    field.log.withdraw_case("H1", why="The hours of 2024 were in thousands")
    assert field.statuses() == {"CASE.H1.1": "withdrawn"}


def test_a_diluted_case_stands_if_it_would_have_opened_without_a_retired_occurrence(exceeded):
    exceeded.run("S1,2025-01-01,2025-05-31,1e6")
    exceeded.log.retire("O3")
    assert (exceeded.statuses(), exceeded.rate().occurrence) == ({"CASE.H1.1": "open"}, "O4")


def test_less_exposure_before_a_case_brings_its_deadline_forward(field):
    field.project(H1=1e-3).run(year(1000, 2023), year(500))
    field.see("O1,H1,2023-05-01,Within", "O2,H1,2024-05-01,Over")
    assert field.rate().report_due == "2024-05-16"
    field.run(year(100, 2023))
    assert field.rate().report_due == "2023-05-16"


def test_less_exposure_under_a_count_opens_a_case(field):
    field.project(H1=1e-3).run(year(5000))
    field.see("H1,2024-01,0", "H1,2024-02,4", headings="hazard,month,count")
    field.run(year(3000))
    assert [item.id for item in field.log.list("Exceedance")] == ["CASE.H1.1"]


def test_a_count_for_a_running_period_is_discovered_when_it_is_entered(field):
    field.project(H1=1e-6).run(year(1000, 2025))
    field.see("H1,2025,3", headings="hazard,year,count")
    assert field.rate().report_due == "2025-06-30"


@pytest.mark.parametrize(
    "write",
    [
        lambda log: log.set("H1", {"threshold": "1e-4"}),
        lambda log: log.set("O1", {"count": "5"}),
        lambda log: log.set(log.list("Exposure")[1].id, {"amount": "1"}),
        lambda log: log.retire(log.list("Exposure")[1].id),
        lambda log: log.link("S2", "PART_OF", "S3") and log.unlink("S2", "PART_OF", "S1"),
        lambda log: log.link("O2", "OCCURRENCE_OF", "H1"),
        lambda log: log.record_occurrence({"date": "2024-05-05"}, hazard="H1"),
    ],
    ids=["threshold", "count", "amount", "retire", "move", "link", "record"],
)
@pytest.mark.slow
def test_any_write_that_takes_the_rate_over_opens_a_case(field, write):
    field.project("H1 ARISES_IN F1; F1 PART_OF S2; S2 PART_OF S1; H2; S3", H1=1.5e-3)
    field.run(year(900), year(100, 2023), year(10, system="S3"))
    field.see("O1,H1,2024-02-01,A", "O2,H2,2024-03-01,B")
    assert field.log.list("Exceedance") == ()
    write(field.log)
    assert [item.id for item in field.log.list("Exceedance")] == ["CASE.H1.1"]


def test_a_case_runs_to_its_final_report(exceeded, cli):
    assert "send the written report, and take countermeasures" in cli("case", "close", "H1", "Done", code=2).stderr
    assert "before the discovery" in cli("case", "report", "H1", "--on", "2024-03-01", code=2).stderr
    assert "in the future" in cli("case", "report", "H1", "--on", "2026-03-01", code=2).stderr
    assert "was due on 2024-03-29" in cli("case", "report", "H1", "--on", "2024-04-02", "--reference", "L-7").stderr
    assert ("report-overdue", "H1") not in pairs(exceeded.log.check())
    cli("case", "countermeasure", "CASE.H1.1", "Replace the sensor", "--time-to-correct", "6 weeks")
    assert cli.json("case", "show", "H1")["to_do"] == ["file the final report"]
    assert "6 weeks" in cli("case", "show", "H1").stdout
    cli("case", "close", "H1", "Sensors replaced", "--on", "2024-06-01")
    row = cli.json("monitor")[0]
    assert (row["verdict"], row["report_due"]) == ("exceeded", None)
    assert exceeded.rate(on="2024-05-01").case == "CASE.H1.1"
    assert exceeded.log._read(open_exceedances, ["H1"]) == {}
    assert "is closed" in cli("case", "countermeasure", "H1", "More", code=2).stderr
    assert "closed" in cli("case", "list").stdout


@pytest.mark.parametrize(("day", "due"), [("2024-08-01", "2024-08-16"), ("2024-01-01", "2024-01-16")])
def test_an_occurrence_that_the_final_report_did_not_answer_starts_another_case(exceeded, day, due):
    resolve(exceeded.log, "H1", "2024-06-01")
    exceeded.see(f"O5,H1,{day},Again", name="more.csv")
    assert exceeded.statuses() == {"CASE.H1.1": "closed", "CASE.H1.2": "open"}
    assert exceeded.rate().report_due == due


def test_a_count_that_is_raised_after_the_final_report_starts_another_case(field):
    field.project(H1=1e-4).run(year(1000))
    field.see("H1,2024-03,2", headings="hazard,month,count")
    resolve(field.log, "H1", "2024-06-01")
    field.see("H1,2024-03,1", headings="hazard,month,count")
    assert field.statuses() == {"CASE.H1.1": "closed"}
    field.see("H1,2024-03,9", headings="hazard,month,count")
    resolve(field.log, "CASE.H1.2", "2024-07-01")
    assert field.statuses() == {"CASE.H1.1": "closed", "CASE.H1.2": "closed"}


def test_a_discovery_in_the_future_does_not_put_the_deadline_off(exceeded):
    exceeded.log.set("O3", {"discovered": "2099-01-01"})
    assert exceeded.rate().overdue
    assert ("occurrence-unreadable", "O3") in pairs(exceeded.log.check())


def test_a_backdated_final_report_leaves_later_occurrences_unanswered(exceeded):
    resolve(exceeded.log, "H1", "2024-03-20")
    assert [item.fields["occurrence"] for item in exceeded.log.list("Exceedance")] == ["O3", "O4"]


def test_a_case_follows_corrections_to_its_occurrence(exceeded):
    exceeded.log.set("O3", {"discovered": "2024-03-20"})
    assert exceeded.rate().report_due == "2024-04-04"
    exceeded.log.retire("O3")
    assert exceeded.rate().occurrence == "O4"
    exceeded.log.classify("O4", "H2")
    assert exceeded.statuses() == {"CASE.H1.1": "open"}
    exceeded.log.withdraw_case("H1", why="Both were entered wrongly")
    exceeded.log.reinstate("O3")
    assert exceeded.statuses() == {"CASE.H1.1": "withdrawn", "CASE.H1.2": "open"}


def test_a_case_is_withdrawn_only_when_the_record_no_longer_shows_it(exceeded, cli):
    assert "still shows" in refusal(exceeded.log.withdraw_case, "H1", why="I would rather not")
    exceeded.run(year("1e6"))
    assert exceeded.statuses() == {"CASE.H1.1": "open"}
    cli("case", "withdraw", "H1", "--why", "The hours were in thousands")
    assert cli.json("monitor")[0]["report_due"] is None


def test_a_case_is_out_of_reach_of_ordinary_edits_and_of_viewers(exceeded, cli):
    assert "keeps" in refusal(exceeded.log.set, "CASE.H1.1", {"final_report": "2024-05-01"})
    assert "keeps" in refusal(exceeded.log.retire, "CASE.H1.1")
    exceeded.log.retire("H1")
    assert cli.json("monitor", code=1)[0]["report_due"] is not None
    exceeded.log.set_roles("tester", "administrator")
    exceeded.log.set_roles("reader", "viewer")
    for words in (["case", "report", "H1"], ["factor", "train km", "1"], ["occurrence", "add", "2025-01-01", "Text"]):
        assert "may not" in cli("--as", "reader", *words, code=2).stderr


def test_classifying_as_a_known_hazard_ends_the_case_and_a_new_hazard_takes_it_over(field, cli):
    field.project(H1=1).run(year(1000))
    cli("occurrence", "add", "2024-05-01", "Overrun at the junction", "--id", "O1")
    cli("occurrence", "add", "2024-05-02", "Door opened at speed", "--discovered", "2024-05-04")
    assert "First classify" in refusal(field.log.close_case, "O1", "Done")
    cli("occurrence", "classify", "O1", "H1")
    cli("occurrence", "classify", "OCC-2024-05-02-1", "H9", "--new", "Door opens while moving")
    assert field.statuses() == {"CASE.O1.1": "withdrawn", "CASE.OCC-2024-05-02-1.1": "open"}
    assert [(row.hazard, row.count, row.report_due) for row in field.log.monitor()] == [
        ("H9", 1, "2024-05-19"),
        ("H1", 1, None),
    ]
    assert list(field.log._read(open_exceedances, ["H1", "H9"])) == ["H9"]
    assert "still shows" in refusal(field.log.withdraw_case, "H9", why="It is in the log now")
    resolve(field.log, "H9", "2024-06-01")
    cli("monitor")


def test_an_occurrence_that_loses_its_hazard_matches_none(field):
    field.project("C1 CAUSES H1; H2").see("O1,C1,2025-06-01,Cause", "O2,H2,2025-06-02,Hazard")
    field.log.unlink("C1", "CAUSES", "H1")
    field.log.retire("H2")
    assert [item.id for item in field.log.list("Exceedance")] == ["CASE.O1.1", "CASE.O2.1"]
    field.log.link("C1", "CAUSES", "H1")
    field.log.reinstate("H2")
    assert set(field.statuses().values()) == {"withdrawn"}


def test_hazards_are_suggested_from_text_and_equipment(field, cli):
    field.project("H1; H2; C1 CAUSES H3; E1 FAILS_AS C1; U1 INSTANCE_OF E1")
    for hazard, title in {"H1": "Train brakes without cause", "H2": "Train door opens", "H3": "Wrong speed"}.items():
        field.log.set(hazard, {"title": title})
    cli("occurrence", "add", "2025-06-01", "Doors of the train opened in the tunnel")
    cli("occurrence", "add", "2025-06-02", "Odd reading", "--equipment", "U1")
    cli("occurrence", "add", "2025-06-03", "Sheep")
    suggested = [[one["hazard"] for one in row["suggestions"]] for row in cli.json("occurrence", "list")]
    assert suggested == [["H2", "H1"], ["H3"], []]
    assert "depends on U1" in cli("occurrence", "list").stdout


def test_deadlines_roll_over_only_on_request(field, cli):
    field.project().see("O1,,2024-06-21,Due on a Saturday")
    assert field.log.case("O1").report_due == "2024-07-06"
    cli("case", "deadlines", "--roll-over", "--holiday", "2024-07-08")
    case = field.log.case("O1")
    assert (case.report_due, case.rule, "tell the vendor" in case.to_do) == ("2024-07-09", "49 CFR 236.1023", True)
    cli("case", "report", "O1", "--vendor")
    assert field.log.case("O1").overdue
    cli("case", "deadlines", "--no-roll-over")
    assert field.log.case("O1").report_due == "2024-07-06"


@pytest.mark.parametrize(
    ("discovered", "due"), [("2024-06-19", "2024-07-05"), ("2021-12-16", "2022-01-03"), ("2024-08-16", "2024-09-03")]
)
def test_federal_holidays_roll_over(discovered, due):
    assert Calendar(roll_over=True).report_due(discovered) == due


def test_an_exceedance_sends_a_closed_hazard_back_to_review_and_blocks_service(field, files):
    log = field.log
    prepare(log, files, f"{CHAIN}; H1 ARISES_IN S1")
    close(log)
    field.run(year(1000))
    assert log.show("H1").item.status == "closed"
    field.see("O1,H1,2024-05-01,Overrun")
    hazard = log.show("H1").item
    assert hazard.status != "closed"
    assert "threshold in service" in " ".join(hazard.needs_review)
    assert "exceedance-open" in {blocker.rule for blocker in log.readiness().blockers}
    resolve(log, "H1", "2024-06-01")
    assert log.show("H1").item.status != "closed"
    assert "exceedance-open" not in {blocker.rule for blocker in log.readiness().blockers}
