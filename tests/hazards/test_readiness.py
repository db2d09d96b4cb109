import pytest

from haztrace.analysis.rulebook import RULES
from tests.hazards.support import blockers, by, close, prepare
from tests.support import CHAIN, pairs, refusal

pytestmark = pytest.mark.usefixtures("time")
MARGINAL = {"severity": "III", "frequency": "C", "residual_severity": "III", "residual_frequency": "D"}


def test_an_empty_log_is_not_ready(cli):
    cli("init")
    assert [blocker["rule"] for blocker in cli.json("readiness", code=1)["blockers"]] == ["no-hazards"]


def test_ready_once_closed_and_classed(log, files):
    prepare(log, files, f"{CHAIN}; H1 ARISES_IN S1")
    log.assign("H1", "Eve")
    assert blockers(log) == {("safety-critical-unresolved", "H1"), ("safety-class-missing", "S1")}
    assert (log.readiness().blockers[0].owner, log.readiness().notices[0].hazard) == ("Eve", "H1")
    by(log, "Sam Authority").notify("H1", party="Railway", reference="Letter 1")
    assert ("safety-critical-unresolved", "H1") in blockers(log)
    close(log)
    log.set_safety_class("S1", "Safety critical", why="It sets routes", topics={"human error": "None can defeat it"})
    result = log.readiness()
    assert (result.ready, result.closed, result.notices) == (True, 1, ())


def test_a_lesser_hazard_may_stay_open_with_written_notice_unless_it_has_failed(local, files):
    prepare(local, files, runs=())
    local.set("H1", MARGINAL)
    assert blockers(local) == {("hazard-unresolved", "H1")}
    by(local, "Sam Authority").notify("H1", party="Railway", reference="Letter 1")
    assert (local.readiness().ready, local.readiness().notices[0].given.reference) == (True, "Letter 1")
    local.import_files(files.runs("T1 fail 2025-06-10"))
    assert blockers(local) == {("hazard-unresolved", "H1")}


def test_one_system_answers_for_its_parts_and_for_hazards_of_no_system(log, files):
    sketch = (
        "S3 PART_OF S1; H1 ARISES_IN S3; H2 ARISES_IN S2; H3 CAUSES H1; H3 ARISES_IN S2; H4; "
        "E1 PART_OF S1; E1 FAILS_AS C1; C1 CAUSES H5; H5 ARISES_IN S2; H1 CAUSES H6; H6 ARISES_IN S2"
    )
    log.import_files(*files.graph(sketch))
    assert {item for _, item in blockers(log, "S1")} == {"S1", "H1", "H3", "H4", "H5"}
    assert "Give the id of a System" in refusal(log.readiness, "H1")


def test_retiring_is_no_way_round_the_approvers(local, files):
    prepare(local, files, f"{CHAIN}; H2", hazards=("H1", "H2"))
    close(local)
    by(local, "Eve").retire("H2")
    assert blockers(local) == {("retired-unresolved", "H2")}
    assert "may not" in refusal(by(local, "Eve").waive, "retired-unresolved", "H2", why="A duplicate of H1")
    by(local, "Sam Authority").waive("retired-unresolved", "H2", why="A duplicate of H1")
    assert (local.readiness().ready, local.readiness().waived[0].reason) == (True, "A duplicate of H1")


def test_a_waiver_ends_with_its_date_or_a_change(log, files, time):
    log.import_files(*files.graph("D1; H1"))
    orphan = ("orphan", "D1")
    assert "cannot be waived" in refusal(log.waive, "hazard-without-mitigation", "H1", why="Later")
    assert "no requirement-unallocated finding" in refusal(log.waive, "requirement-unallocated", "D1", why="Why not")
    assert "must be on record" in refusal(log.waive, *orphan, why="n/a")
    for end in (lambda: time.advance(days=2), lambda: log.set("D1", {"title": "New"}), lambda: log.unwaive(*orphan)):
        log.waive(*orphan, why="Background reading", until=f"2025-06-{time.time.day + 1}")
        assert (orphan in pairs(log.check()), len(log.waivers())) == (False, 1)
        end()
        assert orphan in pairs(log.check())


def test_a_condition_is_open_until_the_last_safety_case_accepts_it(log, files):
    log.import_files(*files.graph("S1; S2; S3; S4"))
    for system, level in {"S1": "GP", "S2": "generic application", "S3": "SA"}.items():
        log.set(system, {"safety_case": level})
    log.add("Assumption", "X1", {"title": "Test the brakes daily", "srac": "yes"})
    assert [srac.state for srac in log.sracs()] == ["not exported"]
    assert "Conditions travel from" in refusal(log.export_srac, "X1", "S3", "S1")
    log.export_srac("X1", "S1", "S2")
    log.pass_srac("X1", "S2", "S3", "S4")
    assert "does not hold" in refusal(log.accept_srac, "X1", "S2", reference="Manual")
    log.accept_srac("X1", "S3", reference="Depot instruction 4")
    assert [srac.route for srac in log.sracs(unaccepted=True)] == [("S1", "S2", "S4")]
    assert ("srac-unaccepted", "X1") in blockers(log, "S4")
    log.withdraw_srac("X1", "S4", why="It has no trains")
    assert ("srac-unaccepted", "X1") not in blockers(log)
    log.set("X1", {"title": "Test the brakes hourly"})
    assert [srac.state for srac in log.sracs("S3")] == ["changed since acceptance"]


@pytest.mark.parametrize(
    ("rule", "item", "fields", "cure"),
    [
        (
            "warning-as-primary",
            "H1",
            {"M1": {"precedence": "warning"}, "M2": {"precedence": None}},
            {"M2": {"precedence": "safety device"}},
        ),
        ("procedure-unapproved", "M1", {"M1": {"precedence": "procedure"}}, {"M1": {"new_procedure": "no"}}),
        ("human-error-underrated", "H1", {"C1": {"human_error": "Yes"}}, {"H1": {"frequency": "A"}}),
        ("undetected-failure", "C1", {"C1": {"Detection": "None"}}, {"C1": {"second_failure_analysis": "FMEA 7"}}),
        (
            "residual-risk-unjustified",
            "H1",
            {"H1": {"residual_justification": None}},
            {"H1": {"residual_justification": "Field trial"}},
        ),
        ("term-not-understood", "M1", {"M1": {"precedence": "hope"}}, {"M1": {"precedence": "design"}}),
        (
            "acceptance-unsupported",
            "H1",
            {"H1": {"acceptance_principle": "ERE"}},
            {"H1": {"acceptance_criterion": "mem"}},
        ),
        (
            "safety-class-unjustified",
            "S1",
            {"S1": {"safety_class": "critical"}},
            {"S1": {"safety_class_justification": "Why"}},
        ),
        ("safety-class-understated", "S1", {"S1": {"safety_class": "related"}}, {"S1": {"safety_class": "critical"}}),
        ("severity-below-accident", "H1", {"A1": {"severity": "1"}, "H1": MARGINAL}, {"H1": {"severity": "1"}}),
    ],
)
@pytest.mark.slow
def test_each_rule_finds_its_fault_and_no_more(local, files, rule, item, fields, cure):
    local.init("arema")
    prepare(local, files, "C1 CAUSES H1; M1 MITIGATES C1; M2 MITIGATES H1; H1 ARISES_IN S1; H1 LEADS_TO A1", runs=())
    for edits, is_found in (({}, False), (fields, True), (cure, False)):
        for edited, values in edits.items():
            local.set(edited, values)
        assert ((rule, item) in blockers(local)) == is_found
    found = {finding.rule for finding in (*local.readiness().blockers, *local.readiness().advice)}
    assert {name for name in found if RULES[name].only_in == "readiness"} == found - {one.rule for one in local.check()}


def test_the_railway_approves_a_procedure_as_worded(local, files):
    local.import_files(*files.graph("M1 MITIGATES H1"))
    local.set("M1", {"precedence": "procedure"})
    local.agree("M1", party="Railway", reference="Rule book amendment 3")
    assert ("procedure-unapproved", "M1") not in pairs(local.check())
    local.set("M1", {"title": "Another procedure"})
    assert ("procedure-unapproved", "M1") in pairs(local.check())


def test_arema_wants_three_methods(local, files):
    local.init("arema")
    local.import_files(*files.graph("H1 ARISES_IN S1; S2"))
    assert "--attendee" in refusal(local.record_identification, "I1", "brainstorming")
    local.record_identification("I1", "brainstorming", attendees=["Driver", "Signaller"], hazards=["H1"])
    local.record_identification("I2", "FTA")
    local.record_identification("I3", "checklist", systems=["S1"])
    assert {item for rule, item in blockers(local) if rule == "identification-method-missing"} == {"S2"}


def test_terminal_events_are_tracked(local, files):
    prepare(local, files)
    for event in ("G", "B1", "B2", "B3"):
        local.add("FaultEvent", event, {"title": event} | ({"resolution": "Designed out"} if event == "B1" else {}))
        local.link(event, *(("TOP_EVENT_OF", "H1") if event == "G" else ("INPUT_OF", "G")))
    local.link("M1", "MODELLED_BY", "B2")
    assert local.sheet("H1").unresolved_events == ("B3",)
    assert "terminal-events-unresolved" in {finding.rule for finding in local.readiness().advice}


def test_a_notice_from_before_closing_does_not_excuse_a_reopened_hazard(local, files):
    prepare(local, files)
    local.set("H1", MARGINAL)
    local.review("H1")
    by(local, "Sam Authority").notify("H1", party="Railway", reference="Letter 1")
    close(local)
    local.reopen("H1", why="A new cause is suspected")
    assert blockers(local) == {("hazard-unresolved", "H1")}
