import pytest

import haztrace
from tests.support import CHAIN, refusal


@pytest.fixture(autouse=True)
def chain(log, files):
    log.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))


def test_an_edit_is_recorded_with_who_why_old_and_new(log, location):
    with haztrace.open(location, user="second tester") as other:
        other.set("H1", {"Title": "Overrun", "Residual Severity": "Critical"}, why="Workshop")
    added, *_, title, severity = log.history("H1")
    assert (added.action, added.who, added.source) == ("add", "tester", "items.csv, row 3")
    assert (title.who, title.why, title.old, title.new) == ("second tester", "Workshop", "Title of H1", "Overrun")
    assert (severity.field, severity.old, severity.new) == ("residual_severity", None, "II")
    assert log.show("H1").item.title == "Overrun"


def test_saying_the_same_again_writes_nothing(log):
    receipts = [log.set("H1", {"title": "Title of H1"}), log.link("M1", "mitigates", "H1"), log.review("H1")]
    assert {(receipt.written, receipt.entry) for receipt in receipts} == {(False, 1)}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"verdict": "verified"}, "cannot be set"),
        ({"Status": "closed"}, "cannot be set"),
        ({"residual risk": "Negligible"}, "cannot be set"),
        ({"id": "H2"}, "cannot be set"),
        ({"severity": "5"}, "I Catastrophic"),
        ({"threshold": "often"}, "not a number"),
        ({"title": ""}, "retire it"),
        ({"": "x"}, "field name is empty"),
    ],
)
def test_refused_fields(log, fields, message):
    assert message in refusal(log.set, "H1", {"comment": "kept out too", **fields})
    assert log.verify().entries == 1


def test_a_run_cannot_be_rewritten(log):
    assert "cannot be changed" in refusal(log.set, log.list("TestRun")[0].id, {"outcome": "fail"})


def test_refused_links(log):
    assert "Swap the two ids" in refusal(log.link, "H1", "MITIGATES", "M1")
    assert "Did you mean MITIGATES" in refusal(log.link, "M1", "MITIGATE", "H1")
    assert "Did you mean H1" in refusal(log.link, "M1", "MITIGATES", "h1")
    assert "no link" in refusal(log.unlink, "R1", "MITIGATES", "H1")
    log.retire("R1")
    assert "retired" in refusal(log.link, "R1", "MITIGATES", "H1")


def test_a_misspelt_field_is_pointed_out(log):
    assert "Did you mean severity" in log.set("H1", {"severty": "I"}).warnings[0]


def test_any_field_name_and_text_survive(log):
    names = ["type", "name", "label", "updated_at", "modified_by", "fingerprint", "custom_x", "a`b.c", "Größe"]
    fields = {name: f"'}}) DETACH DELETE n // $x \\u0027 Ω\n{name}" for name in names}
    log.set("R1", fields)
    assert log.show("R1").item.fields == fields
    log.set("R1", dict.fromkeys(names))
    assert log.show("R1").item.fields == {}
    assert log.verify().ok


def test_search_needs_every_word_in_any_field_and_case(log):
    log.set("R1", {"description": "Überwachung der Balise", "Supplier": "Acme"})
    assert [item.id for item in log.search("ÜBERWACHUNG acme")] == ["R1"]
    assert [item.id for item in log.search("title", kind="Test")] == ["T1"]
    assert log.search("balise missing") == log.search("items.csv") == log.search(".*") == ()


def test_an_item_is_entered_by_hand(cli):
    cli("add", "hazard", "H3", "title=Overrun", "severity=Critical")
    assert cli.json("show", "H3")["severity"] == "II"
    assert "taken by a Hazard" in cli("add", "cause", "H1", "title=Other", code=2).stderr
    assert "needs a title" in cli("add", "cause", "C1", "owner=RBC team", code=2).stderr
    assert "cannot be set" in cli("add", "hazard", "H2", "title=x", "status=closed", code=2).stderr


def test_verify_confirms_that_the_log_contains_a_head(cli):
    head = cli.json("verify")["head"]
    cli("add", "hazard", "H2", "title=Overrun")
    assert cli.json("verify", "--head", head[:12].upper())["ok"]
    assert "does not contain" in cli("verify", "--head", "0" * 64, code=1).stdout
    assert "not a journal head" in cli("verify", "--head", "abc", code=2).stderr
