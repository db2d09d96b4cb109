import pytest

from tests.support import refusal

ITEMS = (
    "id,kind,title,Level",
    "SYS-1,Requirement,The doors shall stay locked while the train moves,upper",
    "SYS-2,Requirement,The train shall brake when it is too fast,upper",
    "SW-1,Requirement,DoorController locks each door,lower",
    "SW-2,Requirement,Braking is commanded above the permitted speed,lower",
    "SW-3,Requirement,The horn sounds,lower",
    "T-1,Test,Try to open a locked door,",
)


def pairs(suggestions):
    return [f"{one.from_id} {one.to_id}" for one in suggestions]


@pytest.fixture
def specified(local, files):
    local.import_files(files.csv("spec.csv", *ITEMS))
    return local


def test_the_command_suggests_and_writes_nothing(log, cli, files):
    log.import_files(files.csv("spec.csv", *ITEMS))
    before = len(log.history())
    found = cli.json("suggest", "refines", "--from", "level=lower", "--to", "level=Upper", "--top", "1")
    assert [list(row) for row in found] == [["from", "type", "to", "score", "words"]] * 2
    assert [(row["from"], row["to"], row["words"]) for row in found] == [
        ("SW-1", "SYS-1", ["doors", "locked"]),
        ("SW-2", "SYS-2", ["brake"]),
    ]
    assert "T-1" in cli("suggest", "VERIFIES", "--from", "document=spec.csv", "--to", "id=SW-1", "--to", "id=x").stdout
    assert len(log.history()) == before


def test_filters(specified, files):
    specified.import_files(files.csv("other [2].csv", "id,kind,title", "X-1,Requirement,Doors lock"))
    assert pairs(specified.suggest("REFINES", {"document": "other [2].*"}, {"id": "sys-?"})) == [
        "X-1 SYS-1",
        "X-1 SYS-2",
    ]
    assert pairs(specified.suggest("REFINES", {"level": ""}, {"id": "SYS-1", "kind": "requirements"})) == ["X-1 SYS-1"]
    assert not specified.suggest("VERIFIES", to={"kind": "Mitigation"})
    assert not specified.suggest("CAUSES")
    assert "Level" in refusal(specified.suggest, "REFINES", {"levl": "lower"})
    assert "1 or more" in refusal(specified.suggest, "REFINES", top=0)
    assert "kept by haztrace" in refusal(specified.suggest, "STEP_OF")


def test_what_is_linked_retired_or_would_make_a_loop_is_left_out(specified):
    specified.link("SW-1", "REFINES", "SYS-1")
    specified.link("SYS-1", "REFINES", "SYS-2")
    specified.retire("SW-3")
    assert pairs(specified.suggest("REFINES", to={"id": "SYS-1"})) == ["SW-2 SYS-1"]
    assert pairs(specified.suggest("REFINES", to={"id": "SW-1"})) == ["SW-2 SW-1"]


def test_an_edit_and_a_known_link_change_the_ranking(specified):
    def best():
        return specified.suggest("REFINES", {"level": "lower"}, {"id": "SYS-1"}, 1)[0].from_id

    assert best() == "SW-1"
    specified.set("SW-1", {"title": "Lamps glow"})
    specified.set("SW-3", {"title": "Doors stay locked"})
    assert best() == "SW-3"
    specified.add("Requirement", "SW-4", {"title": "Lamps flash", "Level": "lower"})
    specified.set("SW-2", {"title": "Fog"})
    specified.retire("SW-3")
    specified.link("SW-1", "REFINES", "SYS-1")
    assert best() == "SW-4"


@pytest.mark.parametrize(
    ("hazard", "wrong", "right", "words"),
    [
        ("Die Türen öffnen sich bei der Fahrt", "Die Bremse wird bei der Abnahme geprüft", "Tür zu", ["türen"]),
        ("Die Bremse versagt", "Die Hupe ist laut", "Notbremsventil doppelt ausführen", []),
        ("Les signaux sont éteints", "Les portes sont fermées", "Doubler le signal ETEINT", ["éteints", "signaux"]),
    ],
)
def test_german_and_french(local, files, hazard, wrong, right, words):
    rows = f"H-1,Hazard,{hazard}", f"M-1,Mitigation,{wrong}", f"M-2,Mitigation,{right}"
    local.import_files(files.csv("items.csv", "id,kind,title", *rows))
    best = local.suggest("MITIGATES")[0]
    assert (best.from_id, set(best.words)) == ("M-2", set(words))


def test_items_without_any_word(local, files):
    local.import_files(files.csv("items.csv", "id,kind,title", "H-1,Hazard,X", "M-1,Mitigation,the"))
    assert [(one.score, one.words) for one in local.suggest("MITIGATES")] == [(0, ())]
