import pytest

from haztrace.log.linking import Linking
from haztrace.queries.linking.workbench import Task
from haztrace.workflow.linking import Decision
from tests.support import refusal

ITEMS = "id,kind,title", "H-1,Hazard,Doors open", "M-1,Mitigation,Door lock", "M-2,Mitigation,Horn"
TASK = Task("MITIGATES", False, "Hazard", "", "", False)


def decision(verb, **details):
    return Decision(verb, "MITIGATES", False, "H-1", **details)


def test_a_rejection_is_remembered_and_changes_nothing_else(log, files):
    log.import_files(files.csv("items.csv", *ITEMS))
    log.baseline("before")
    findings = log.check()
    linking = Linking(log)
    assert [linking.decide(decision("reject", other="M-1")).written for _ in range(2)] == [True, False]
    assert [one.from_id for one in log.suggest("MITIGATES")] == ["M-2"]
    assert (log.history()[-1].field, log.history()[-1].new) == ("suggestion M-1 MITIGATES H-1", "rejected")
    assert log.check() == findings
    assert "rejected" not in str(log.diff("before").to_json())
    log.verify()
    linking.decide(decision("unreject", other="M-1"))
    assert [one.from_id for one in log.suggest("MITIGATES")] == ["M-1", "M-2"]


def test_an_item_is_created_once_however_often_it_is_sent(local, files):
    local.import_files(files.csv("items.csv", *ITEMS))
    linking = Linking(local)
    seen = linking.read(TASK, lambda bench: bench.cards(["H-1"]))["H-1"]["fingerprint"], ""
    create = decision("create", kind="Mitigation", title=" Interlock ", seen=seen)
    assert [linking.decide(create).written for _ in range(2)] == [True, False]
    assert [link.from_id for link in local.show("H-1").links] == ["M-3"]
    assert "cannot have" in refusal(linking.decide, create._replace(kind="Test"))


@pytest.mark.slow
def test_search_reaches_every_item_and_says_how_many_it_found(local, files):
    local.import_files(files.csv("items.csv", *ITEMS, *(f"C-{number},Mitigation,Fence" for number in range(2100))))
    found = Linking(local).read(TASK, lambda bench: [bench.search("H-1", text) for text in ("fence", "c-2099")])
    assert [(one["total"], one["options"][0]["id"]) for one in found] == [(2100, "C-0"), (1, "C-2099")]


def test_a_title_that_only_repeats_the_text_is_shown_once(local, files):
    local.import_files(files.csv("items.csv", *ITEMS))
    local.set("M-1", {"title": "Door lock ...", "description": "Door\nlock with two bolts"})
    local.set("M-2", {"description": "Two tones"})
    card = Linking(local).read(TASK, lambda bench: bench.cards(["H-1"]))["H-1"]
    assert [option["text"] for option in card["options"]] == ["Door\nlock with two bolts", "Horn\nTwo tones"]


def test_a_hazard_whose_causes_are_all_mitigated_lacks_no_mitigation(local, files):
    local.import_files(files.csv("items.csv", *ITEMS, "H-2,Hazard,Latch opens", "C-1,Cause,Wear", "C-2,Cause,Ice"))
    for cause, hazard in (("H-2", "H-1"), ("C-1", "H-2"), ("C-2", "H-1")):
        local.link(cause, "CAUSES", hazard)

    def lacking():
        return [row["id"] for row in Linking(local).read(TASK, lambda bench: bench.queue())]

    assert lacking() == ["H-1", "H-2"]
    local.link("M-1", "MITIGATES", "C-1")
    assert lacking() == ["H-1"]
    local.link("M-2", "MITIGATES", "C-2")
    assert lacking() == []
    local.retire("M-2", why="Not built")
    assert lacking() == ["H-1"]
