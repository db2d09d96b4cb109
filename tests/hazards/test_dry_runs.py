"""An edit says beforehand which approvals it will lapse."""

import pytest

from haztrace.log.dry_runs import dry_run
from haztrace.platform.change_sets import Operation
from haztrace.workflow.hazards.preview import lapses_if
from tests.dashboards.support import Screen
from tests.hazards.support import close, prepare, status
from tests.support import CHAIN, Cli

pytestmark = pytest.mark.usefixtures("time")


@pytest.fixture
def closed(local, files):
    prepare(local, files, f"{CHAIN}; H1 LEADS_TO A1; T1 VERIFIES R2; M2")
    close(local)
    return local


@pytest.mark.parametrize(
    ("method", "arguments", "expected"),
    [
        ("set", ("R1", {"title": "Tighter"}), ["H1"]),
        ("set", ("A1", {"severity": "I"}), ["H1"]),
        ("set", ("R2", {"title": "It makes the shared test stale"}), ["H1"]),
        ("set", ("R1", {"comment": "Read again"}), []),
        ("set", ("M2", {"title": "Unrelated"}), []),
        ("link", ("M2", "MITIGATES", "H1"), ["H1"]),
        ("unlink", ("H1", "LEADS_TO", "A1"), ["H1"]),
        ("retire", ("T1",), ["H1"]),
        ("retire", ("H1",), ["H1"]),
    ],
)
@pytest.mark.slow
def test_a_dry_run_foretells_the_edit(closed, method, arguments, expected):
    before = closed.show("H1").at_entry
    result = dry_run(closed, lambda log: getattr(log, method)(*arguments))
    assert [lapse.hazard for lapse in result.lapses] == expected
    assert result.would_write
    assert closed.show("H1").at_entry == before
    getattr(closed, method)(*arguments)
    assert (status(closed) != "closed") == bool(expected)


def test_items_that_are_not_written_yet(closed):
    operations = [
        Operation("add", "C9", "Cause", {"title": (None, "New")}),
        Operation("link", "C9", type="CAUSES", to="H1"),
    ]
    (lapse,) = closed._read(lapses_if, operations)
    assert lapse.causes == ("The link C9 CAUSES H1 was made.",)


def test_the_command_line_names_the_lapse(closed):
    cli = Cli(closed.location)
    assert [lapse["hazard"] for lapse in cli.json("retire", "T1", "--dry-run")["lapses"]] == ["H1"]
    assert cli.json("add", "Cause", "title=New", "--dry-run")["would_write"]
    assert not closed.list("Cause")
    assert status(closed) == "closed"


@pytest.mark.slow
def test_a_form_asks_before_it_lapses_an_approval(closed):
    screen = Screen(closed, "item?id=R1").press("Edit").submit({"Title": "Tighter"})
    assert "The approval of H1 will lapse" in screen.text
    assert status(closed) == "closed"
    screen.press("Save anyway")
    assert status(closed) == "pending"
