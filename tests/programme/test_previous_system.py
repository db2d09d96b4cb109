"""The comparison with the previous system, against the sums that docs/previous-system.md works by hand."""

import pytest

from tests.reports.support import text_of
from tests.support import Cli, refusal

pytestmark = pytest.mark.slow


def compared(log):
    (comparison,) = log.compare_with_previous()
    return comparison


def totals(log):
    comparison = compared(log)
    return comparison.risk_before, comparison.risk_adjusted, comparison.risk_after


def replacement(log, files):
    """H-1 has a tree that gives 1e-8 per hour. H-2 has none, and its band ends at 1e-7."""
    log.import_files(
        files.csv(
            "items.csv",
            "id,kind,title,severity,residual_frequency",
            "S-1,System,Cab signalling,,",
            "H-1,Hazard,Overrun,I,D",
            "H-2,Hazard,Radio lost,II,E",
        ),
        files.csv("events.csv", "id,kind,title,rate", "E-1,FaultEvent,Brake fails,1e-8"),
        files.csv("links.csv", "from,type,to", "H-1,ARISES_IN,S-1", "H-2,ARISES_IN,S-1", "E-1,TOP_EVENT_OF,H-1"),
        files.csv(
            "system.csv",
            "ID,Previous system,Train miles before,Train miles after,Hours before,Life (years),Replaced by",
            'OLD,Token working,"1,000,000",1500000,25000,20,S-1',
        ),
    )
    hazards = files.csv(
        "previous.csv",
        "ID,Hazard,Severity,Rate,Unit,Replaced by,Why removed",
        "P-1,Signal passed at danger,I,2e-6,per hour,H-1,",
        "P-2,Token lost,Marginal,0.5,per year,,No tokens are used",
    )
    log.import_files(hazards, kind="previous hazard")
    return log


@pytest.fixture
def project(local, files):
    return replacement(local, files)


def test_the_sums_worked_by_hand(log, files):
    comparison = compared(replacement(log, files))
    assert totals(log) == pytest.approx((55_000, 82_500, 937.5), rel=1e-3)
    assert (comparison.due_to_operations, comparison.due_to_system) == pytest.approx((27_500, -81_562.5), rel=1e-3)
    assert [risk.change for risk in comparison.risks] == ["altered", "removed", "added"]
    assert (comparison.no_worse, comparison.abbreviated_allowed) == (True, False)
    assert [hazard.id for hazard in log.list("hazards")] == ["H-1", "H-2"]
    assert log.readiness().hazards == 2


def test_the_report_gives_them_by_miles_km_and_life(project, tmp_path):
    Cli(project.location)("report", "previous-system", "OLD", "-o", tmp_path / "report.html")
    text = text_of(tmp_path / "report.html")
    for words in ("82,500", "+27,500", "34,175", "1,650,000", "no higher", "top of its residual frequency band"):
        assert words in text


def test_other_units_give_the_same(project):
    project.set("P-1", {"rate": "0.05", "rate_unit": "per million train miles"})
    project.set("OLD", {"traffic_unit": "km", "traffic_before": "1609344", "traffic_after": "2414016"})
    assert totals(project) == pytest.approx((55_000, 82_500, 937.5), rel=1e-3)


def test_own_costs_are_not_mixed_with_the_defaults(project, files):
    rows = ("Severity,Cost per event", 'I,"$2,000,000"', 'II,"300,000"')
    project.import_files(files.csv("costs.csv", *rows))
    assert compared(project).no_worse is None
    project.import_files(files.csv("costs.csv", *rows, "III,20000"))
    assert totals(project) == pytest.approx((110_000, 165_000, 1875), rel=1e-3)


@pytest.mark.parametrize(
    ("item", "field", "words"),
    [
        ("P-2", "rate", "rate of P-2"),
        ("P-2", "rate_unit", "rate of P-2"),
        ("P-2", "severity", "P-2 has no severity"),
        ("P-2", "why_removed", "Nothing replaces P-2"),
        ("H-2", "residual_frequency", "rate of H-2"),
        ("H-2", "severity", "H-2 has no severity"),
        ("E-1", "rate", "rate of H-1"),
        ("OLD", "traffic_after", "traffic is not known"),
        ("OLD", "traffic_unit", "traffic is not known"),
        ("OLD", "hours_before", "hours of a year"),
    ],
)
def test_what_is_unknown_is_never_zero(project, item, field, words):
    project.set(item, {field: ""})
    comparison = compared(project)
    assert (comparison.no_worse, comparison.due_to_system) == (None, None)
    assert words in " ".join(comparison.unknowns)


def test_a_worse_system_and_a_shared_successor(project):
    project.link("P-2", "REPLACED_BY", "H-1")
    assert totals(project) == pytest.approx((55_000, 82_500, 937.5), rel=1e-3)
    project.set("H-2", {"residual_frequency": "B"})
    assert compared(project).no_worse is False


def test_the_railway_concurs_only_in_figures_that_allow_it(project):
    def concur():
        return project.agree("OLD", party="Railway", reference="Letter 14")

    assert "New hazards: H-2" in refusal(concur)
    project.retire("H-2")
    assert "exposure changes" in refusal(concur)
    project.set("OLD", {"traffic_after": "1000000"})
    project.set("P-2", {"why_removed": ""})
    assert "Nothing replaces P-2" in refusal(concur)
    project.link("P-2", "REPLACED_BY", "H-1")
    concur()
    assert compared(project).concurrence.reference == "Letter 14"
    project.set("E-1", {"rate": "2e-8"})
    assert (compared(project).abbreviated_allowed, compared(project).concurrence) == (True, None)
    project.set("E-1", {"rate": "3e-6"})
    assert "worse severities are more frequent" in refusal(concur)


def test_a_rate_needs_its_unit(local, files):
    def read(heading):
        return local.import_files(files.csv("old.csv", f"ID,Hazard,{heading}", "P-1,Fire,2"), kind="PreviousHazard")

    assert "the rate has no unit" in refusal(read, "Rate")
    read("Rate (per million train km)")
    assert local.show("P-1").item.fields["rate_unit"] == "per million train km"
