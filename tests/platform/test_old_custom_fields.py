"""A custom field stays visible when a later release works out or declares something of the same name."""

from pathlib import Path

import networkx
import openpyxl
import pytest

from haztrace.graph_schema.kinds import KINDS
from haztrace.platform.change_sets import ChangeSet, Operation
from tests.support import Cli, refusal

LATER_NAMES = ["safety_critical", "needs_review", "assignee", "organisation", "acceptance_criterion"]


@pytest.fixture
def old(local):
    """As the first release wrote it, when none of these names meant anything."""
    local.init()
    fields = {name: (None, f"Our {name}") for name in ("title", *LATER_NAMES)}
    local._store.commit(ChangeSet("old", "", [Operation("add", "H1", "Hazard", fields)], 1))
    return local


def test_json_has_both_what_was_stated_and_what_is_worked_out(old):
    cli = Cli(old.location)
    for hazard in (cli.json("show", "H1"), cli.json("list", "hazards")[0], cli.json("trace", "H1")["items"][0]):
        assert (hazard["safety_critical"], hazard["stated_safety_critical"]) == (False, "Our safety_critical")
        assert (hazard["needs_review"], hazard["stated_needs_review"]) == ([], "Our needs_review")
        assert {f"Our {name}" for name in LATER_NAMES} <= set(map(str, hazard.values()))


def test_a_stated_field_of_that_name_is_not_hidden_in_turn(old):
    old.set("H1", {"stated_needs_review": "Newer"})
    hazard = old.show("H1").to_json()
    assert (hazard["stated_needs_review"], hazard["stated_stated_needs_review"]) == ("Newer", "Our needs_review")


def test_the_screen_and_the_exports_have_them(old):
    for name in ("log.xlsx", "log.graphml", "log.reqif"):
        old.export(name)
    views = {
        "show": Cli(old.location)("show", "H1").stdout,
        "xlsx": str(list(openpyxl.load_workbook("log.xlsx")["Hazard"].values)),
        "graphml": str(networkx.read_graphml("log.graphml").nodes["H1"]),
        "reqif": Path("log.reqif").read_text(encoding="utf-8"),
    }
    fields = KINDS["Hazard"].fields
    for name in LATER_NAMES:
        if name not in fields or not fields[name].managed:  # no file may carry what only a workflow step writes
            assert [view for view, text in views.items() if f"Our {name}" not in text] == [], name
    head = old.verify().head
    old.import_files("log.xlsx")
    assert old.verify().head == head


def test_a_remark_under_mtthe_is_kept_but_a_limit_in_words_is_refused(local, files):
    local.import_files(files.csv("a.csv", "id,kind,title,mtthe", "H1,Hazard,Fire,see the fault tree"))
    assert local.show("H1").item.fields == {"stated_mtthe": "see the fault tree"}
    in_years = files.csv("b.csv", "id,kind,title,mtthe", "H2,Hazard,Flood,100 years")
    assert "column 'mtthe'" in refusal(local.import_files, in_years)
