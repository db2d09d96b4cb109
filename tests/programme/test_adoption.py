"""A requirement of the safety programme counts only once the log has adopted it."""

import pytest

from haztrace.analysis.rules import Needs, rule
from tests.hazards.support import by
from tests.programme.support import ALL, ready_project
from tests.reports.support import text_of, written
from tests.rules.support import Project
from tests.support import Cli, refusal


def test_a_rule_finds_nothing_until_its_requirement_is_adopted():
    @rule("x", "", "", needs=Needs.ITEM, each="Hazard", required_by="training")
    def always(log, hazard):
        yield "Wrong."

    project = Project().set("H-1").require("psp")
    hazard = project.items["H-1"]
    assert project.snapshot().findings_of(always) == always.find_on(project.snapshot(), hazard) == []
    log = project.require("training").snapshot()
    assert [finding.item for finding in log.findings_of(always) + always.find_on(log, hazard)] == ["H-1", "H-1"]
    assert always.blocks_service


def test_no_requirement_may_change_a_status():
    with pytest.raises(ValueError, match="changes no verdict or status"):
        rule("x", "", "", needs=Needs.ITEM, required_by="psp", blocks_closing=True)(lambda log: ())


@pytest.mark.slow
def test_the_authority_adopts_and_withdraws_and_every_view_tells(local, files):
    ready_project(local, files)
    authority = by(local, "Sam Authority")
    assert (local.readiness().ready, local.readiness().to_json()["not_required"]) == (True, list(ALL))
    assert "takes the safety authority" in refusal(by(local, "Dana Manager").require, "all")
    assert "Did you mean" in refusal(authority.require, "trainig")
    assert "Name one or more" in refusal(authority.require)
    local.baseline("Before")

    assert authority.require("Field tests, PSP", "training").written
    assert not authority.require("psp").written
    assert [one.name for one in local.programme() if one.required] == ["field-tests", "training", "psp"]
    with local.as_of("Before") as past:
        assert past.readiness().not_required == ALL

    assert "The reason must be on record" in refusal(authority.require, "psp", withdraw=True, why="n/a")
    assert "takes the safety authority" in refusal(by(local, "Eve").require, "psp", withdraw=True, why="In the way")
    authority.require("psp", "thresholds", withdraw=True, why="Not under 49 CFR")
    states = {one.name: one.state for one in local.programme()}
    assert (states["psp"], states["thresholds"], states["training"]) == ("withdrawn", "not required", "required")
    last = local.changelog()[-1]
    assert (last.field, last.new, last.who, last.why) == (
        "requirement: psp",
        "withdrawn",
        "Sam Authority",
        "Not under 49 CFR",
    )
    assert local.history()[-1].field == "requirement: psp"
    for name in ("readiness", "programme"):
        text = text_of(written(local, name))
        assert "withdrawn Product Safety Plan Sam Authority Not under 49 CFR" in text
        assert "does not require them: Independent assessment, Maintenance," in text
    assert "Not under 49 CFR" in text_of(written(local, "hazard-log"))


@pytest.mark.slow
def test_the_command_in_a_log_that_names_nobody(tmp_path):
    cli = Cli(tmp_path / "log.db")
    cli("init")
    assert [(one["name"], one["required"]) for one in cli.json("require")] == [(name, False) for name in ALL]
    assert "Not checked" in cli("readiness", code=1).output
    assert "Now required: independent-assessment" in cli("require", "all").output
    assert cli.json("readiness", code=1)["not_required"] == []
    assert "Not checked" not in cli("readiness", code=1).output
    assert "--reason" in cli("require", "psp", "--withdraw", code=2).output
    assert "No longer required: psp" in cli("require", "psp", "--withdraw", "--reason", "In Europe").output
    assert all(one["required"] for one in cli.json("require", "--as-of", "2"))
    assert "The past cannot be changed" in cli("require", "psp", "--as-of", "2", code=2).output
