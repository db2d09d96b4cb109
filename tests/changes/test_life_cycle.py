import pytest

import haztrace
from haztrace.log.users import acting_as
from tests.changes.support import JUDGEMENTS, approve, fleet
from tests.support import Cli, pairs, refusal

UPGRADE = {"U1": {"version": "2"}, "U2": {"version": "2"}}


@pytest.fixture
def proposed(local, files, time):
    fleet(local, files)
    local.propose_change("X1", "New firmware", edits=UPGRADE)
    return local


def rules(log):
    return {rule for rule, item in pairs(log.check()) if item == "X1"}


def test_from_proposal_to_verification(log, files, time):
    fleet(log, files)
    log.propose_change("X1", "New firmware", edits=UPGRADE)
    assert "it is proposed" in refusal(log.approve_change, "X1")
    log.assess_change("X1", JUDGEMENTS, significant=True)
    assert "it is assessed" in refusal(log.implement_change, "X1")
    log.set_roles("Sam Authority", "safety authority")
    acting_as(log, "Sam Authority").approve_change("X1")
    assert log.trace("H1").verdict == "verified"

    time.advance(days=3)
    entry = log.implement_change("X1", on="2025-06-17").entry
    assert {event.item for event in log.history() if event.entry == entry and event.action == "edit"} == {"U1", "U2"}
    assert (log.trace("H1").verdict, log.trace("H2").verdict) == ("stale", "verified")
    assert [row.unit for row in log.register(version="2", on="2025-06-17")] == ["U1", "U2"]
    assert rules(log) == {"change-unverified"}
    problems = refusal(log.verify_change, "X1")
    assert "Test T1" in problems and "U1 INSTANCE_OF E1 is suspect" in problems

    log.review("U1")
    log.review_change("X1")
    for run, problem in (("pass 2025-06-18 U3", "has not reached"), ("fail 2025-06-19 U1", "failed")):
        log.import_files(files.runs(f"T1 {run}"))
        assert problem in refusal(log.verify_change, "X1")
        time.advance(days=1)
    log.import_files(files.runs("T1 pass 2025-06-20 U2"))
    assert "a pass elsewhere does not answer that" in refusal(log.verify_change, "X1")
    log.import_files(files.runs("T1 pass 2025-06-20 U1"))
    assert not log.verify_change("X1").warnings
    assert [step.step for step in log.change("X1").steps] == ["assessed", "approved", "implemented", "verified"]
    assert log.trace("H1").verdict == "verified" and not rules(log) and log.verify().ok


@pytest.mark.slow
def test_the_commands(local, files, time):
    fleet(local, files)
    cli = Cli(local.location)
    cli("change", "propose", "X1", "U1", "U3", "--title", "[bold]Firmware", "--set", "version=2")
    cli("change", "amend", "X1", "U2", "--set", "version=2", "--drop", "U3")
    assert "verified -> stale" in cli("change", "what-if", "X1").stdout
    assert "Additionality" in cli("change", "significance", "X1").stdout
    judgements = [part for name in JUDGEMENTS for part in (f"--{name.replace('_', '-')}", "None")]
    assert (
        "no judgement on additionality"
        in cli("change", "assess", "X1", "--significant", *judgements[:-2], code=2).stderr
    )
    cli("change", "assess", "X1", "--not-significant", *judgements, "--no-new-hazards", "--exposure", "1")
    for step in ("approve", "implement", "review"):
        cli("change", step, "X1")
    shown = cli("change", "show", "X1").stdout
    assert all(text in shown for text in ("[bold]Firmware", "no rates to compare", "Run it again"))
    cli("change", "verify", "X1", code=2)
    assert [(row["status"], row["targets"]) for row in cli.json("change", "list")] == [("implemented", ["U1", "U2"])]
    assert "Train 3" in cli("register", "--version", "1").stdout


def test_a_later_edit_is_never_overwritten(proposed):
    approve(proposed, "X1")
    proposed.set("U2", {"version": "1.5"})
    assert "was '1' when '2' was proposed, and is '1.5' now" in refusal(proposed.implement_change, "X1")
    assert [row.version for row in proposed.register()] == ["1", "1.5", "1"]
    assert rules(proposed) == {"change-overtaken"}
    proposed.amend_change("X1", edits={"U2": {"version": "2"}})
    approve(proposed, "X1")
    proposed.implement_change("X1")
    assert [row.version for row in proposed.register()] == ["2", "2", "1"]


@pytest.mark.parametrize(
    "alter",
    [
        lambda log: log.amend_change("X1", edits={"U1": {"version": "3"}}),
        lambda log: log.amend_change("X1", drop=["U1"]),
        lambda log: log.set("X1:U1:version", {"new_value": "3"}),
        lambda log: log.retire("X1:U1:version"),
        lambda log: log.unlink("X1:U1:version", "EDIT_OF", "X1"),
        lambda log: log.link("X1", "CHANGES", "U3"),
        lambda log: log.set("X1", {"title": "Something else"}),
    ],
)
@pytest.mark.slow
def test_an_approval_binds_to_the_edits(proposed, alter):
    approve(proposed, "X1")
    proposed.set("X1", {"comment": "This alters nothing"})
    assert proposed.change("X1").status == "approved"
    alter(proposed)
    assert "because it was altered" in refusal(proposed.implement_change, "X1")
    assert all(step.lapsed for step in proposed.change("X1").steps) and rules(proposed) == {"change-altered"}


def test_a_judgement_vouches_only_for_what_was_seen(proposed):
    proposed.assess_change("X1", JUDGEMENTS, significant=False)
    seen = proposed.change("X1").at_entry
    proposed.amend_change("X1", edits={"U1": {"version": "3"}})
    with pytest.raises(haztrace.ConflictError):
        proposed.assess_change("X1", JUDGEMENTS, significant=False, based_on=seen)
    proposed.assess_change("X1", JUDGEMENTS, significant=False)
    with pytest.raises(haztrace.ConflictError):
        proposed.approve_change("X1", based_on=seen)


def test_a_hazard_that_the_assessment_did_not_see_stops_it(proposed):
    approve(proposed, "X1")
    proposed.link("E1", "SATISFIES", "R2")
    assert "now reaches H2" in refusal(proposed.implement_change, "X1")


def test_status_and_steps_cannot_be_written_by_hand(proposed, files):
    proposed.assess_change("X1", JUDGEMENTS, significant=True)
    (step,) = proposed.list("ChangeStep")
    assert refusal(proposed.set, step.id, {"step": "approved"}) and refusal(proposed.retire, step.id)
    assert refusal(proposed.set, "X1", {"status": "approved"})
    proposed.import_files(files.csv("x.csv", "id,kind,title,status", "X1,Change,New firmware,approved"))
    assert proposed.change("X1").status == "assessed"


def test_retiring_a_suppliers_notice_does_not_answer_it(log, files, time):
    fleet(log, files)
    log.propose_change("X1", "A patch", targets=["E1"], change_type="supplier notice")
    log.retire("X1")
    assert rules(log) == {"supplier-notice-open"} and "X1" in str(log.readiness().to_json())
    log.reinstate("X1")
    log.reject_change("X1", why="We do not use that option")
    log.retire("X1")
    assert not rules(log)


@pytest.mark.parametrize("retype", ["ECN", ""])
def test_another_type_does_not_answer_a_suppliers_notice(proposed, files, retype):
    proposed.set_roles("author", "engineer")
    with haztrace.open(proposed.location, user="author") as author:
        author.import_files(files.csv("n.csv", "ecn,title,type,targets", "X2,A patch,Vendor notice,E1"))
        author.import_files(files.csv("n.csv", "ecn,title,type,targets", f"X2,A patch,{retype},E1"))
        assert "may not reject" in refusal(author.reject_change, "X2", why="Mine to withdraw")
        author.retire("X2")
        assert ("supplier-notice-open", "X2") in pairs(author.check())


def test_roles(proposed):
    for name, role in {"reader": "viewer", "author": "engineer", "manager": "development manager"}.items():
        proposed.set_roles(name, role)
    reader, author, manager = (haztrace.open(proposed.location, user=name) for name in ("reader", "author", "manager"))
    assert "may not" in refusal(reader.propose_change, "X2", "No", targets=["U1"])
    assert "may not" in refusal(reader.amend_change, "X1", drop=["U1"])
    assert reader.what_if("X1").stale_tests == ("T1",)
    author.assess_change("X1", JUDGEMENTS, significant=True)
    assert "may not approve" in refusal(author.approve_change, "X1")
    assert "may not reject" in refusal(author.reject_change, "X1", why="Not mine")
    assert "significant" in refusal(manager.approve_change, "X1")
    author.assess_change("X1", JUDGEMENTS, significant=False)
    assert manager.approve_change("X1").written
    assert "Say why" in refusal(manager.reject_change, "X1", why="")
    manager.reject_change("X1", why="Superseded")
    assert "rejected" in refusal(author.implement_change, "X1")
    assert "rejected" in refusal(author.amend_change, "X1", targets=["U3"])


def test_a_target_with_no_edit_is_marked_as_changed(proposed):
    proposed.propose_change("X2", "Patch", targets="E2", change_type="supplier notice")
    assert ("supplier-notice-open", "X2") in pairs(proposed.check())
    approve(proposed, "X2")
    proposed.implement_change("X2")
    assert proposed.show("E2").item.fields == {"changed_under": "X2"} and proposed.trace("H2").verdict == "stale"
    proposed.retire("X2")
    assert ("change-unverified", "X2") in pairs(proposed.check())


def test_spacing_and_comments_change_nothing(proposed):
    proposed.propose_change("X2", "Tidy", edits={"R1": {"title": "Title   of R1", "comment": "Tidied"}})
    impact = proposed.impact("X2")
    assert not impact.stale_tests and not impact.suspect_links
    approve(proposed, "X2")
    proposed.implement_change("X2")
    assert proposed.trace("H1").verdict == "verified" and proposed.verify_change("X2").written


def test_a_pass_that_names_no_unit_is_taken_with_a_warning(proposed, files):
    approve(proposed, "X1")
    proposed.implement_change("X1")
    proposed.review_change("X1")
    proposed.import_files(files.runs("T1 pass 2025-06-15"))
    assert "T1 names no unit" in proposed.verify_change("X1").warnings[0]


def test_every_case_of_a_test_must_pass_again(proposed, files, time, tmp_path):
    def passed(*cases):
        time.advance(days=1)
        tags = "".join(f'<testcase classname="suite" name="T2 {case}"/>' for case in cases)
        report = tmp_path / "report.xml"
        report.write_text(f'<testsuite name="suite" timestamp="{time.time.isoformat()}">{tags}</testsuite>')
        proposed.import_files(report, files.runs(f"T1 pass {time.time.date()}"))

    proposed.link("R2", "REFINES", "R1")
    passed("dry", "wet")
    proposed.propose_change("X2", "Stricter", edits={"R1": {"title": "Stricter"}})
    approve(proposed, "X2")
    proposed.implement_change("X2")
    proposed.review_change("X2")
    passed("dry")
    assert "wet) has not passed since" in refusal(proposed.verify_change, "X2")
    passed("wet")
    proposed.verify_change("X2")


def test_the_tests_of_derived_requirements_must_be_run_again_too(proposed, files):
    proposed.link("R2", "REFINES", "R1")
    proposed.propose_change("X2", "Stricter", edits={"R1": {"title": "Stricter"}})
    approve(proposed, "X2")
    proposed.implement_change("X2")
    proposed.review_change("X2")
    proposed.import_files(files.runs("T1 pass 2025-06-15"))
    assert "T2 has not passed since" in refusal(proposed.verify_change, "X2")


@pytest.mark.parametrize(
    ("edits", "problem"),
    [
        ({"U9": {}}, "no item 'U9'"),
        ({"H1": {"severity": "huge"}}, "not a severity"),
        ({"H1": {"status": "closed"}}, "kept by haztrace"),
        ({"H1": {"title": None}}, "cannot be emptied"),
        ({"X1": {}}, "a change cannot alter"),
    ],
)
def test_a_bad_proposal_writes_nothing(proposed, edits, problem):
    assert problem in refusal(proposed.propose_change, "X2", "Bad", edits=edits)
    assert [change.id for change in proposed.changes()] == ["X1"]


def test_numbers_survive_the_wait(proposed):
    proposed.set("H2", {"threshold": 1e-9})
    proposed.propose_change("X2", "Looser", edits={"H2": {"threshold": "1,5 x 10^-8 /h"}, "T2": {"interval_days": 90}})
    approve(proposed, "X2")
    proposed.implement_change("X2")
    assert proposed.show("H2").item.fields["threshold"] == 1.5e-8
    assert proposed.show("T2").item.fields["interval_days"] == 90


def test_a_change_that_is_rolled_back_can_be_rejected_and_not_verified(proposed, files):
    approve(proposed, "X1")
    proposed.implement_change("X1")
    proposed.set("U1", {"version": "1"})
    proposed.review_change("X1")
    proposed.import_files(files.runs("T1 pass 2025-06-15T12:00:30 U1"))
    assert "has not reached" in refusal(proposed.verify_change, "X1")
    assert "it is implemented" in refusal(proposed.reject_change, "X1", why="It failed")
    proposed.set("U2", {"version": "1"})
    assert "set back" in refusal(proposed.verify_change, "X1")
    proposed.reject_change("X1", why="It failed")
    assert not rules(proposed)


def test_unlinking_and_retiring_hide_nothing_from_verification(proposed):
    approve(proposed, "X1")
    proposed.implement_change("X1")
    for unit in UPGRADE:
        proposed.unlink("X1", "CHANGES", unit)
        proposed.retire(f"X1:{unit}:version")
    proposed.retire("T1")
    assert "U1 INSTANCE_OF E1 is suspect" in refusal(proposed.verify_change, "X1")
    proposed.review_change("X1")
    assert "Test T1 was to be run again, but has been retired." in proposed.verify_change("X1").warnings
