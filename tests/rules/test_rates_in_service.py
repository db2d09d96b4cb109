"""What the record of service does to readiness."""

from collections import Counter

import pytest

from haztrace.analysis.monitoring.rules import SERVICE_RECORD, ServiceRecord
from haztrace.graph_schema.records import Node
from tests.rules.service import exposure_of, occurrence, period
from tests.rules.support import rated


def in_service(count, threshold, *periods, open_cases=(), unrecovered=None, dropped=None, residual=""):
    """H-0 never occurred and has an open case, so H-1 is not the first to be judged."""
    project = rated(residual=residual).set("H-0")
    cases = [(Node("EX", "Exceedance", {"hazard": one, "occurrence": "O-1"}), None) for one in ("H-0", *open_cases)]
    project.facts[SERVICE_RECORD] = ServiceRecord(
        open_cases=cases,
        unmatched={},
        occurrences={"H-0": [], "H-1": [occurrence(1, count)]},
        exposures={"H-0": exposure_of(period(1, 9, 1e9)), "H-1": exposure_of(*periods)},
        thresholds={"H-0": 1e-5, "H-1": threshold},
        unrecovered=unrecovered or {},
        dropped=dropped or {},
        hazards=[project.items["H-0"], project.items["H-1"]],
    )
    return project


def test_an_occurrence_needs_exposure_and_a_threshold():
    rule = "occurrence-unjudged"
    assert in_service(2, 1e-5, period(1, 9, 1e6)).found(rule) == []
    assert (
        in_service(2, None, period(1, 9, 1e6)).says(rule)
        == "H-1 has 2 occurrences and no threshold. Set its threshold."
    )
    assert "no exposure that counts, so its rate is unknown. Link it" in in_service(2, 1e-5).says(rule)
    message = in_service(2, 1e-5, period(1, 9, 1e6, unit="km")).says(rule)
    assert message.endswith('Say how its km convert, with `haztrace factor "km" HOURS`.')


def test_a_rate_above_its_threshold_bars_service_after_its_case_is_closed():
    rule = "rate-still-exceeded"
    running = period(1, 9, 1e5)
    above = "With 2 occurrences, the rate of H-1 is still above 1e-5 per hour"
    assert in_service(2, 1e-5, running).says(rule).startswith(f"{above}. It bars service")
    assert in_service(1, 1e-5, running).found(rule) == in_service(2, None, running).found(rule) == []
    assert in_service(2, 1e-5, running, open_cases=["H-1"]).found(rule) == []
    message = in_service(2, 1e-3, running, unrecovered={"H-1": [(1, 1e-6), (2, 1e-5)]}).says(rule)
    assert message.startswith(f"{above}, by the threshold, occurrences and factors of its closed case.")
    assert "It bars service" in message


def test_a_likely_total_is_a_finding_on_its_system():
    project = in_service(
        1, 1e-5, period(1, 10, 100, fleet="A"), period(1, 10, 200, fleet="B"), period(1, 10, 300, "X-9", fleet="C")
    )
    assert project.found("exposure-counted-twice") == ["S-1"]
    assert project.says("exposure-counted-twice").startswith("The exposure of the fleet 'C' looks like the total")
    assert "retire X-9." in project.says("exposure-counted-twice")


@pytest.mark.parametrize(
    ("threshold", "hours", "found"), [(1e-5, 3e5, []), (1e-5, 2.9e5, ["H-1"]), (None, 3e5, ["H-1"]), (1e-5, 0, ["H-1"])]
)
def test_a_dropped_occurrence_bars_service_unless_the_rate_is_within_its_threshold_with_it(threshold, hours, found):
    dropped = {"H-9": Counter(["O-9"]), "H-0": Counter(["O-8"]), "H-1": Counter({"O-2": 2})}
    project = in_service(1, threshold, period(1, 9, hours), dropped=dropped)
    assert project.found("occurrence-dropped") == found
    for finding in project.findings("occurrence-dropped"):
        assert finding.message.startswith("H-1 has lost 2 occurrences (O-2),")
        assert finding.message.endswith("with `haztrace waive occurrence-dropped H-1`.")


@pytest.mark.parametrize(
    ("count", "threshold", "residual", "bars_service"),
    [
        (5, 1e-4, "I-E", [True]),
        (5, 1e-4, "III-E", [False]),
        (5, 1e-4, "x-E", [False]),
        (5, 1e-4, "I-C", []),
        (5, 1e-4, "", []),
        (1, 1e-4, "I-E", []),
        (5, 1e-6, "I-E", []),
        (5, None, "I-E", []),
    ],
)
def test_service_contradicts_a_band_when_even_the_lower_bound_is_above_it(count, threshold, residual, bars_service):
    project = in_service(count, threshold, period(1, 9, 1e6), residual=residual)
    findings = project.findings("residual-frequency-contradicted")
    assert [finding.rule.blocks_service for finding in findings] == bars_service
    for finding in findings:
        assert finding.item == "H-1"
        assert finding.message.startswith("With 5 occurrences, H-1 is at frequency C or worse, not E. Correct its")
