import pytest

from haztrace.platform.change_sets import Operation
from haztrace.workflow.permissions import require_ordinary_edit
from tests.hazards.support import by, close, prepare, staff, status
from tests.support import refusal


def test_the_first_to_name_someone_administers(log):
    log.init()
    assert "is now the administrator" in log.set_roles("Sam", "Safety Authority").warnings[0]
    assert (log.roles_of("TESTER"), log.roles_of("s am")) == (("administrator",), ("safety authority",))
    assert "may not give or take roles" in refusal(by(log, "Sam").set_roles, "Sam", "administrator")
    assert "no administrator" in refusal(log.set_roles, "tester", "engineer")
    assert "Did you mean engineer" in refusal(log.set_roles, "Sam", "enginer")
    log.set_roles("sam")
    assert [person.name for person in log.people()] == ["tester"]
    assert [event.new for event in log.history() if event.field == "person: Sam"] == ["safety authority", None]


@pytest.mark.parametrize("name", ["Vic", "Stranger"])
def test_who_has_no_editing_role_writes_nothing(local, files, name):
    prepare(local, files)
    them, head = by(local, name), local.verify().head
    for call, *arguments in [
        (them.set, "H1", {"comment": "x"}),
        (them.add, "Hazard", "H2", {"title": "x"}),
        (them.unlink, "M1", "MITIGATES", "H1"),
        (them.retire, "H1"),
        (them.import_files, files.runs("T1 fail 2025-06-02")),
        (them.assign, "H1", "Eve"),
        (them.comment, "H1", "x"),
        (them.approve, "H1"),
        (them.close, "H1"),
        (them.baseline, "Mine"),
        (them.offer_transfer, "H1", "Others"),
    ]:
        assert f"{name} may not" in refusal(call, *arguments)
    assert "cannot take a hazard" in refusal(local.assign, "H1", name)
    assert local.verify().head == head


def test_anyone_may_be_let_edit_but_never_approve(local, files):
    prepare(local, files)
    local.set_roles("Anyone", "engineer")
    assert by(local, "Stranger").set("H1", {"comment": "x"}).written
    assert "may not" in refusal(by(local, "Vic").set, "H1", {"comment": "y"})
    assert local.roles_of("Stranger") == local.roles_of("anyone") == ()
    assert "only be a viewer or an engineer" in refusal(local.set_roles, "anyone", "safety authority")


def test_no_ordinary_edit_forges_or_removes_a_step(log, files):
    prepare(log, files, "H1; H2", runs=(), hazards=("H1", "H2"))
    log.set("H1", {"no_mitigation_reason": "Designed out", "frequency": "E"})
    close(log)
    step = log.list("Step")[0].id
    for call, *arguments in [
        (log.set, "H2", {"Status": "closed"}),
        (log.set, step, {"person": "Someone"}),
        (log.add, "Step", "S9", {"title": "x", "action": "closed"}),
        (log.add, "Waiver", "W9", {"title": "x", "rule": "orphan"}),
        (log.retire, step),
        (log.unlink, step, "STEP_OF", "H1"),
        (log.link, step, "STEP_OF", "H2"),
        (log.link, "H2", "RELATES_TO", step),
        (log.import_files, files.csv("a.csv", "id,kind,title,action", "S9,Step,x,approved")),
        (log.import_files, files.csv("b.csv", "from,type,to", f"{step},STEP_OF,H2")),
    ]:
        assert "haztrace" in refusal(call, *arguments)
    assert (status(log), status(log, "H2")) == ("closed", "open")


@pytest.mark.parametrize(
    "operation",
    [
        Operation("edit", "P1", "Step", {"placeholder": ("yes", None)}),
        Operation("add", "P2", "Waiver", {"placeholder": (None, "yes")}),
        Operation("configure", "", fields={"person: Eve": ("engineer", "safety authority")}),
    ],
)
def test_neither_does_a_placeholder_or_a_setting(local, operation):
    local.init()
    staff(local)
    assert refusal(local._read, require_ordinary_edit, "Eve", [operation])
