"""Readiness as a whole, and closing against a fault tree. These need a store, so each test opens a small one."""

import re
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest

import haztrace
from haztrace.analysis.fault_trees.assessment import targets
from haztrace.errors import InputError
from haztrace.log.users import acting_as

ACCEPTED = "acceptance_principle=CoP:EN14752 residual_justification=Proven no_mitigation_reason=Inherent"
TOLERABLE = f"severity=II frequency=E residual_severity=II residual_frequency=E {ACCEPTED}"


@contextmanager
def log_of(*items, links=(), matrix="en50126"):
    """Each item is 'ID KIND FIELD=VALUE...', and each link is 'FROM TYPE TO'."""
    rows = []
    for item in items:
        name, kind, *fields = item.split()
        rows.append({"id": name, "kind": kind, "title": f"Title of {name}", **dict(one.split("=") for one in fields)})
    with TemporaryDirectory() as folder, haztrace.open(Path(folder, "log.db"), user="Eve") as log:
        log.init(matrix)
        for row in rows:
            log.add(row.pop("kind"), row.pop("id"), row)
        for link in links:
            log.link(*link.split())
        yield log


def staffed(log):
    log.set_roles("Ann", "development manager")
    log.set_roles("Bob", "safety authority")
    return acting_as(log, "Bob")


def close(log):
    staffed(log).approve("H-1")
    acting_as(log, "Ann").approve("H-1")
    log.close("H-1")


def pairs(findings):
    return [(finding.rule, finding.item) for finding in findings]


def test_a_log_is_ready_when_only_advice_is_left():
    with log_of(f"H-1 Hazard {TOLERABLE}") as log:
        before = log.readiness()
        close(log)
        after = log.readiness()
    assert (before.ready, before.closed, pairs(before.blockers)) == (False, 0, [("safety-critical-unresolved", "H-1")])
    [notice] = before.notices
    assert (notice.hazard, notice.title, notice.safety_critical) == ("H-1", "Title of H-1", True)
    assert (notice.status, notice.residual_risk, notice.reason) == ("open", "Tolerable", "It is not resolved.")
    assert (after.ready, after.system, after.hazards, after.closed) == (True, None, 1, 1)
    assert (list(after.blockers), list(after.notices), list(after.waived)) == ([], [], [])
    assert ("initial-risk-unassessed", "H-1") in pairs(after.advice)


def test_a_system_has_its_own_blockers_with_the_gravest_first_and_an_owner_for_each():
    items = ["S-1 System owner=Cy", "S-2 System", "H-1 Hazard", "H-2 Hazard assignee=Di", "H-10 Hazard severity=I"]
    items += ["H-3 Hazard", "A-1 Accident owner=Ed", "M-1 Mitigation precedence=procedure"]
    links = ["H-1 ARISES_IN S-2", "H-2 ARISES_IN S-1", "H-10 ARISES_IN S-1", "H-3 LEADS_TO A-1", "M-1 MITIGATES H-2"]
    with log_of(*items, links=links) as log:
        readiness = log.readiness("S-1")
        log.retire("S-2")
        with pytest.raises(InputError, match="S-2 is retired"):
            log.readiness("S-2")
    assert (readiness.system, readiness.hazards) == ("S-1", 3)
    assert [(one.rule, one.item, one.owner, one.waivable) for one in readiness.blockers] == [
        ("safety-critical-unresolved", "H-10", "Cy", False),
        ("hazard-unresolved", "H-2", "Di", False),
        ("hazard-unresolved", "H-3", None, False),
        ("residual-risk-unassessed", "H-2", "Di", False),
        ("residual-risk-unassessed", "H-3", None, False),
        ("residual-risk-unassessed", "H-10", "Cy", False),
        ("acceptance-principle-missing", "H-2", "Di", True),
        ("acceptance-principle-missing", "H-3", None, True),
        ("acceptance-principle-missing", "H-10", "Cy", True),
        ("procedure-unapproved", "M-1", "Di", True),
        ("safety-class-missing", "S-1", "Cy", True),
    ]
    assert readiness.blockers[0].message.startswith("Safety Critical Item H-10")
    assert readiness.blockers[0].source.startswith("AREMA")


def test_an_empty_log_is_not_ready():
    with log_of() as log:
        assert [(one.rule, one.owner) for one in log.readiness().blockers] == [("no-hazards", None)]


@pytest.mark.parametrize(
    ("matrix", "cell", "reason"),
    [("en50126", "I A", "is never accepted"), ("arema", "2 D", "needs the duty holder to be notified")],
)
def test_the_customer_is_told_of_a_high_residual_risk(matrix, cell, reason):
    severity, frequency = cell.split()
    with log_of(f"H-1 Hazard residual_severity={severity} residual_frequency={frequency}", matrix=matrix) as log:
        assert log.readiness().notices[0].reason == f"It is not resolved. Its residual risk {reason}."


@pytest.mark.parametrize("action", ["agreed", "notified"])
def test_an_agreement_counts_as_notice_only_for_a_closed_hazard(action):
    with log_of(f"H-1 Hazard {TOLERABLE.replace('frequency=E', 'frequency=D')}") as log:
        log.agree("H-1", party="The railway", reference="Letter 1")
        assert log.readiness().notices[0].given is None
        if action == "notified":
            log.notify("H-1", party="The railway", reference="Letter 2")
            assert log.readiness().notices[0].given.action == action
        close(log)
        assert log.readiness().notices[0].given.action == action


def test_a_waiver_lifts_its_blocker_until_something_behind_it_changes():
    finding = ("procedure-unapproved", "M-1")
    with log_of("H-1 Hazard", "M-1 Mitigation precedence=procedure", links=["M-1 MITIGATES H-1"]) as log:
        assert list(log.waivers()) == []
        entry = staffed(log).waive(*finding, why="The letter is on its way", until="2999-01-01").entry
        readiness = log.readiness()
        assert finding not in pairs(readiness.blockers)
        [waiver] = readiness.waived
        assert (waiver.rule, waiver.item, waiver.entry, waiver.state) == (*finding, entry, "in force")
        assert (waiver.person, waiver.reason, waiver.until) == ("Bob", "The letter is on its way", "2999-01-01")
        log.add("Occurrence", "O-1", {"title": "Seen", "date": "2025-01-01"})
        log.link("O-1", "OCCURRENCE_OF", "H-1")
        assert log.waivers()[0].state == "in force"
        log.set("H-1", {"severity": "I"})
        assert finding in pairs(log.readiness().blockers)
        [ended] = log.waivers()
        assert (ended.id, ended.state) == (waiver.id, "basis changed")
        assert ended.ended_because.startswith("The severity of Hazard H-1 changed")
        log.set("M-1", {"title": "Another procedure"})
        assert log.waivers()[0].state == "item changed"


def test_a_waiver_of_a_finding_on_service_ends_with_another_occurrence():
    finding = ("occurrence-unjudged", "H-1")
    items = ["H-1 Hazard", "O-1 Occurrence date=2025-01-01", "O-2 Occurrence date=2025-01-02"]
    with log_of(*items, links=["O-1 OCCURRENCE_OF H-1"]) as log:
        staffed(log).waive(*finding, why="The hours are on their way")
        log.link("O-2", "OCCURRENCE_OF", "H-1")
        [waiver] = log.waivers()
        assert (waiver.state, waiver.until) == ("basis changed", None)


def bars_to_closing(hazard, *events):
    """Each event is the top of a tree of H-1."""
    items = [f"E-{number} FaultEvent {fields}" for number, fields in enumerate(events, 1)]
    links = [f"{item.split()[0]} TOP_EVENT_OF H-1" for item in items]
    with log_of(f"H-1 Hazard {hazard}", *items, links=links) as log:
        outstanding = log.sheet("H-1").outstanding
    return [one.message for one in outstanding if re.search("of H-1 (gives|is not shown|is too large)", one.message)]


def test_a_tree_that_misses_a_limit_bars_closing():
    assert bars_to_closing("threshold=1e-6", "rate=1e-7") == bars_to_closing("", "rate=1e-7") == []
    assert bars_to_closing("threshold=1e-8", "rate=1e-7") == [
        "The fault tree of H-1 gives 1e-07 per hour, above its target of 1e-08 (the hazard's threshold)."
    ]
    assert "per hour, not below its target of 1e-08" in bars_to_closing("residual_frequency=F", "rate=1e-7")[0]


def test_each_of_several_top_events_must_meet_its_allocation():
    messages = bars_to_closing("threshold=1e-5", "rate=1e-7 allocated=1e-8", "allocated=1e-8", "rate=1e-7")
    assert any(message.startswith("The top event E-1 of H-1 gives 1e-07 per hour") for message in messages)
    assert any(message.startswith("The top event E-2 of H-1 is not shown to meet") for message in messages)
    assert not any("E-3 of" in message for message in messages)


def test_a_tree_with_no_rate_bars_closing_unless_it_has_no_rates_at_all_and_only_the_band_to_meet():
    [message] = bars_to_closing("threshold=1e-6", "probability=0.1")
    assert message.startswith("The fault tree of H-1 is not shown to meet its target of 1e-06")
    assert message.endswith("every event has a fixed probability.")
    assert bars_to_closing("residual_frequency=F", "probability=0.1") == []
    assert len(bars_to_closing("residual_frequency=F threshold=1e-6", "probability=0.1")) == 1
    assert len(bars_to_closing("residual_frequency=F", "probability=0.1", "rate=1e-10")) == 1
    assert len(bars_to_closing("residual_frequency=F", "probability=0.1", "expression=1e-10*time()")) == 1


def test_a_top_event_must_meet_its_allocation_even_if_the_whole_tree_is_excused():
    [message] = bars_to_closing("residual_frequency=F", "probability=0.1 allocated=1e-6", "probability=0.1")
    assert message.startswith("The top event E-1 of H-1 is not shown to meet")


def test_a_tree_that_is_too_large_to_solve_here_bars_closing():
    stopped = targets.Comparison(None, 1e-6, None, "unknown", "threshold", was_stopped=True)
    with patch.object(targets, "rate_of_top", return_value=(stopped, "It was stopped.")):
        messages = bars_to_closing("threshold=1e-6", "rate=1e-9 allocated=1e-7", "rate=1e-9")
    assert len(messages) == 2
    [message] = [one for one in messages if one.startswith("The top event E-1 of H-1 is too large")]
    assert (
        "with `haztrace fta E-1`. The safety authority accepts that with `haztrace waive rate-unverified E-1`"
        in message
    )


def test_a_waiver_of_a_finding_on_service_ends_when_exposure_is_taken_away():
    items = ["H-1 Hazard", "S-1 System", "O-1 Occurrence date=2025-01-01"]
    items.append("X-1 Exposure start=2025-01-01 end=2025-01-31 amount=1000")
    with log_of(*items, links=["O-1 OCCURRENCE_OF H-1", "H-1 ARISES_IN S-1", "X-1 EXPOSURE_OF S-1"]) as log:
        staffed(log).waive("occurrence-unjudged", "H-1", why="The threshold is on its way")
        acting_as(log, "Bob").waive("acceptance-principle-missing", "H-1", why="It is on its way too")
        assert [waiver.state for waiver in log.waivers()] == ["in force", "in force"]
        log.set("X-1", {"amount": "10"})
        assert [waiver.state for waiver in log.waivers()] == ["basis changed", "in force"]
