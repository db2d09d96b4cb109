import pytest

from tests.changes.support import approve
from tests.monitoring.support import year
from tests.support import pairs, refusal

TREE = "id,parent,gate,rate,source,title,models,requantify_days,error_factor"


@pytest.fixture
def tree(field, files):
    """H1 needs 3e-6, and its tree gives 2e-6."""
    field.project("H1 ARISES_IN S1; C1 CAUSES H1", H1=3e-6).run(year("1e6"))
    rows = ("TOP,H1,or,,,Top,,365,", "A,TOP,,1e-6,Data sheet rev 2,Sensor,C1,,", "B,TOP,,1e-6,FMEDA rev 1,Relay,,,3")
    field.log.import_files(files.csv("tree.csv", TREE, *rows))
    field.see("O1,C1,2024-02-01,Drift", "O2,A,2024-05-01,Drift", "O3,C1;A,2024-08-01,Drift")
    return field


def test_occurrences_update_the_rate_and_the_tree(tree, cli):
    update = tree.log.rate_update("A")
    assert (update.count, update.exposure, update.start, update.end) == (3, 1e6, "2024-01-01", "2024-12-31")
    assert update.rate == pytest.approx((0.5 + 3) / (0.5e6 + 1e6), rel=1e-3)
    assert update.lower < update.rate < update.upper
    (row,) = update.trees
    assert (row.before, row.after) == pytest.approx((2e-6, 3.33e-6), rel=0.03)
    assert (row.hazard, row.target, row.standing) == ("H1", 3e-6, "missed")
    assert (
        "2024-01-01 to 2024-12-31: 3 in 1,000,000 hours (1 in each hour of S1). Prior: Data sheet rev 2"
        in update.citation
    )
    assert "missed" in cli("feedback", "C1").stdout
    assert tree.rate().count == 3
    later = tree.log.rate_update("A", units=4, since="2024-07-02")
    assert (later.count, later.exposure) == pytest.approx((1, 2e6))


def test_an_error_factor_says_how_much_the_prediction_weighs(tree):
    update = tree.log.rate_update("B")
    assert update.prior_shape == pytest.approx(1.779, rel=1e-3)
    assert update.rate == pytest.approx(1.779 / 2.779e6, rel=1e-3)
    assert "never occurred" in update.warnings[0]


def test_the_rate_changes_only_when_a_person_accepts_it_and_no_occurrence_counts_twice(tree, cli):
    log = tree.log
    log.set_roles("tester", "administrator", "safety authority")
    cli("feedback", "A", "--propose", "CH-1")
    assert log.show("A").item.fields["rate"] == 1e-6
    approve(log, "CH-1")
    log.implement_change("CH-1")
    fields = log.show("A").item.fields
    assert (fields["rate"], log.show("TOP").item.fields["quantified_on"]) == (2.333e-6, "2025-06-15")
    assert "already rests on" in refusal(log.propose_rate, "A", "CH-2")
    tree.run(year("2e6", 2023))
    again = log.rate_update("A")
    assert (again.current_rate, again.prior_rate, again.rate) == (2.333e-6, 1e-6, 1e-6)
    assert again.citation.count("Record in service") == 1
    log.set("A", {"rate": "5e-7"})
    assert log.rate_update("A").prior_rate == 5e-7


def test_channels_that_model_one_cause_are_updated_together(tree):
    tree.log.link("C1", "MODELLED_BY", "B")
    assert "differ" in refusal(tree.log.rate_update, "C1")
    assert "Other events model C1" in tree.log.rate_update("A").warnings[0]
    tree.log.set("B", {"error_factor": None})
    update = tree.log.rate_update("C1")
    assert (update.events, update.count, update.exposure) == (("A", "B"), 3, 2e6)


def test_what_cannot_be_updated_is_refused(tree):
    assert "no rate of its own" in refusal(tree.log.rate_update, "TOP")
    assert "no live basic event" in refusal(tree.log.rate_update, "S1")
    assert "No exposure" in refusal(tree.log.rate_update, "A", since="2025-01-01")
    assert "number of units" in refusal(tree.log.rate_update, "A", units=0)
    tree.run(year(5, 2023), headings="system,start,end,train hours")
    tree.log.set("A", {"unit": "operating hour"})
    assert "per operating hour" in refusal(tree.log.rate_update, "A")


def test_an_occurrence_of_the_top_event_is_one_of_the_hazard(tree):
    tree.see(*(f"T{n},TOP,2024-06-0{n},Top" for n in (1, 2, 3)), "T4,TOP;H1,2024-06-04,Both", name="top.csv")
    assert (tree.rate().count, tree.rate().below) == (7, {})
    assert [item.id for item in tree.log.list("Exceedance")] == ["CASE.H1.1"]


def test_overdue_reports_tests_and_requantification(tree, files, cli, time):
    tests = ("T1,Test,Run,400", "T2,Test,Skipped since,200", "T3,Test,Never run,300", "T4,Test,Once,")
    runs = files.runs("T1 pass 2025-06-01", "T2 pass 2025-06-01", "T2 skip 2025-06-10")
    tree.log.import_files(files.csv("tests.csv", "id,kind,title,interval_days", *tests), runs)
    tree.log.record_occurrence({"date": "2025-06-10", "description": "Unheard of"}, id="X")
    assert "Nothing is overdue" in cli("overdue").stdout
    time.advance(days=366)
    assert [(row["item"], row["task"], row["due"]) for row in cli.json("overdue", code=1)] == [
        ("CASE.X.1", "report", "2025-06-25"),
        ("T2", "periodic test", "2025-12-18"),
        ("T3", "periodic test", "2026-04-11"),
        ("TOP", "re-quantification", "2026-06-15"),
    ]
    assert ("requantification-overdue", "TOP") in pairs(tree.log.check())
    tree.log.set("TOP", {"quantified_on": "2026-06-01"})
    assert ("requantification-overdue", "TOP") not in pairs(tree.log.check())
