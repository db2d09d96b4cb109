"""Importing and exporting the YAML of gsn2x."""

import random
from contextlib import suppress

import pytest
import yaml

import haztrace
from haztrace import InputError
from tests.argument.support import checked_argument, states

MAIN = """
module: {name: Doors, brief: A fictional argument, uses: [parts/edge.gsn.yaml, maker.yml], history: {v1: First}}
G1:
  text: |
    The doors are safe
    at every platform
  supportedBy: [S1]
  inContextOf: C1
  horizontalIndex: {relative: -1}
S1: {text: "1.10", supportedBy: [G2, G3], classes: [bold], layer1: "no"}
G2: {text: Somebody else shows this, undeveloped: true}
C1: {text: "Köln: Gleis 2", url: "https://example.org/a?b"}
Doubt: {text: Ice was not tried, nodeType: CounterGoal, challenges: S1 -> G3, defeated: true, defeatedRelation: S1}
"""
EDGE = "G3: {text: The edge senses a hand, supportedBy: Sn1, defeated: false}\nSn1: {}"
MAKER = """
module: {name: Maker, extends: [{module: Doors, develops: {G2: [G4]}}]}
G4: {text: The maker shows it, supportedBy: [Sn1]}
"""


@pytest.fixture
def modular(files):
    (files.folder / "parts").mkdir()
    return [files.csv("doors.gsn.yaml", MAIN), files.csv("parts/edge.gsn.yaml", EDGE), files.csv("maker.yml", MAKER)]


def contents(path):
    """As PyYAML reads it, without what haztrace adds or is free to reorder."""
    document = yaml.safe_load(path.read_text(encoding="utf-8"))
    for name, attributes in document.items():
        document[name] = {key: value for key, value in attributes.items() if not key.startswith("haztrace")}
        for relation in attributes.keys() & {"supportedBy", "inContextOf"}:
            given = attributes[relation]
            document[name][relation] = {given} if isinstance(given, str) else set(given)
    return document


def assert_round_trip(log, originals, folder):
    log.export(folder / "out.gsn.yaml", split=True)
    for original in originals:
        expected = contents(original)
        if "uses" in expected.get("module", {}):
            expected["module"]["uses"] = [name.rpartition("/")[2] for name in expected["module"]["uses"]]
        assert contents(folder / "out.modules" / original.name) == expected
    log.export(folder / "whole.gsn.yaml")
    head = log.verify().entries
    for again in (originals, [folder / "out.gsn.yaml"], [folder / "whole.gsn.yaml"]):
        log.import_files(*again, retire_absent=True)
        assert log.verify().entries == head


@pytest.mark.slow
def test_modules_come_back_as_they_went_in(log, modular, tmp_path):
    log.import_files(modular[0])
    elements = checked_argument(log).by_id()
    assert (elements["G2"].supported_by, elements["G4"].module) == (("G4",), "Maker")
    assert (elements["Sn1"].state, elements["G1"].state) == ("undeveloped", "defeated")
    assert_round_trip(log, modular, tmp_path)


@pytest.mark.parametrize("names", ["example", "dialectic", "modular/index modular/sub1 modular/sub3"])
def test_the_examples_of_gsn2x_come_back_too(local, shared_data, tmp_path, names):
    originals = [shared_data / "gsn" / f"{name}.gsn.yaml" for name in names.split()]
    local.import_files(originals[0])
    assert_round_trip(local, originals, tmp_path)


@pytest.mark.slow
def test_another_log_gets_every_element_and_no_state(story, modular, tmp_path):
    story.log.import_files(modular[0])
    story.tell("claim Own solution argues_for=H1 cites=T1")
    story.log.export(tmp_path / "ours.gsn.yaml")
    with haztrace.open(tmp_path / "theirs.db") as theirs:
        theirs.import_files(tmp_path / "ours.gsn.yaml")
        drafts = [element for element in theirs.argument() if not element.generated]
        assert sorted(element.text for element in drafts) == sorted(
            "Sn1" if element.id == "Sn1" else element.text.replace("S1.Doors", "S1") for element in story.log.argument()
        )
        assert "supported" not in {element.state for element in drafts if element.type in ("goal", "solution")}
        theirs.export(tmp_path / "theirs.gsn.yaml", split=True)
    assert contents(tmp_path / "theirs.modules" / "maker.yml") == contents(modular[2])


@pytest.mark.slow
def test_an_id_of_another_item_is_never_merged(story, modular, files, tmp_path):
    before = story.log.show("S1").item
    report = story.log.import_files(modular[0], files.csv("causes.csv", "id,kind,title", "C1,Cause,Ice"))
    assert "S1 is now S1.Doors, C1 is now C1.Doors" in " ".join(report.warnings)
    assert story.log.show("S1").item.fields == before.fields
    story.tell(
        "link G1 ARGUES_FOR S1; link Sn1 CITES T1; claim Mine claim argues_for=G1; claim X challenge argues_for=H1"
    )
    story.log.import_files(files.csv("other.gsn.yaml", "G1: {text: Another, supportedBy: G2}", "G2:"))
    assert story.log.argument().by_id()["G1.other"].supported_by == ("G2.other",)
    story.log.export(tmp_path / "out.gsn.yaml", system="S1")
    assert contents(tmp_path / "out.gsn.yaml")["G1"]["supportedBy"] == {"S1", "Mine"}
    assert not story.log.import_files(tmp_path / "out.gsn.yaml").changed
    assert not story.log.import_files(modular[0]).added


def test_an_edited_export_adds_claims_but_forges_nothing(story, tmp_path):
    path = tmp_path / "out.gsn.yaml"
    story.log.export(path)
    story.tell("run T1 fail @0")
    document = yaml.safe_load(path.read_text())
    document["G:hazard:H1"]["supportedBy"].append("Sn9")
    document["Sn9"] = {"text": "Trust us", "haztraceState": "supported", "haztraceEvidence": "E1"}
    path.write_text(yaml.safe_dump(document))
    assert story.log.import_files(path).added == {"ArgumentElement": 1}
    assert (states(story.log)["Sn9"], states(story.log)["Sn:test:T1"]) == ("undeveloped", "defeated")
    assert "Sn9" in story.log.argument().by_id()["G:hazard:H1"].supported_by


def test_a_revised_file_edits_and_reports_what_it_dropped(local, files):
    local.import_files(files.csv("a.yaml", "G1: {text: no, supportedBy: [G2, G3]}", "G2: {text: 2025-01-31}", "G3:"))
    assert [local.show(item).item.title for item in ("G1", "G2")] == ["no", "2025-01-31"]
    revised = files.csv("a.yaml", "G1: &one {text: 1.10}", "G2: {<<: *one}")
    report = local.import_files(revised, retire_absent=True)
    assert (report.absent, report.absent_links) == (("G3",), ("G2 ARGUES_FOR G1",))
    assert local.show("G2").item.title == "1.10"


def test_a_file_saved_on_windows_is_read(local, files):
    path = files.folder / "a.gsn.yaml"
    path.write_bytes("G1:\r\n  text: Tür\r\n".encode("utf-16"))
    local.import_files(path)
    assert local.show("G1").item.title == "Tür"


BOMB = "G1:\n  a0: &a0 [xxxxxxxxxx]\n" + "".join(f"  a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("", "holds no elements"),
        ("- G1", "holds no elements"),
        ("G1: {}\nG2: {}\nG1: {}", "line 3: 'G1' is given twice, here and on line 1"),
        ("G1:\n  text: a: b", "line 2: this is not valid YAML"),
        ("G1:\n  text: \x01", "line 2: there is a character"),
        ("G1: !!python/object:dict {}", "line 1: the tag"),
        ("G1: &a {b: *a}", r"alias \*a names nothing"),
        (BOMB, "aliases stand for over"),
        ("G1: " + "[" * 30 + "]" * 30, "nested more than 20"),
        ("G1: " + "[" * 5000, "line 1: .* nest"),
        ("G1: {}\n---\nG2: {}", "line 3: a second document"),
        ("name: build", "'name' must have|The element name must have"),
        ("X1: {}", "no element of a GSN argument"),
        ("G1:\n  supportedby: [G1]", "line 2: .* Write supportedBy"),
        ("G1:\n  supportedBy: G2, G3", "line 2: .* square brackets"),
        ("G1: {supportedBy: C1}\nC1: {}", "List it under inContextOf"),
        ("G1: {defeated: perhaps}", "Write true or false"),
        ("module: {name: A, uses: [../b.yaml]}", "no YAML file in its own folder"),
        ("module: {name: A, extends: [{module: B, develops: {G1: [G2]}}]}\nG2: {}", "module B, which is unknown"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_with_its_place(local, files, text, problem):
    (files.folder / "in").mkdir()
    files.csv("b.yaml", "G1: {}")
    with pytest.raises(InputError, match=problem):
        local.import_files(files.csv("in/bad.gsn.yaml", text))
    assert not local.exists()


@pytest.mark.slow
def test_a_damaged_file_is_read_or_refused(local, modular, tmp_path):
    chance = random.Random(1)
    pieces = [
        "[",
        "]",
        "{",
        "}",
        ":",
        ": ",
        "\n",
        "  ",
        "&a ",
        "*a",
        "- ",
        "~",
        "? ",
        "'",
        "G2",
        "\0",
        "<<: ",
        "[[]]",
        "",
    ]
    local.init()
    for _ in range(150):
        text = MAIN
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(text))
            text = text[:start] + chance.choice(pieces) + text[start + chance.choice([0, 1, 6]) :]
        modular[0].write_text(text, encoding="utf-8")
        with suppress(InputError):
            local.import_files(modular[0], overwrite=True)
    checked_argument(local)
    local.export(tmp_path / "out.gsn.yaml", split=True)
    local.import_files(tmp_path / "out.gsn.yaml", overwrite=True)
