import random
import zipfile
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

import pytest
from lxml import etree

import haztrace
from haztrace.ingest.evidence.reqif import files as reqif_files
from tests.evidence.support import case, junit, reqif_text, spec_object
from tests.support import CHAIN, refusal

FOREIGN = reqif_text(
    spec_object("a", ForeignID="1", ChapterName="Brakes"),
    spec_object("b", ForeignID="2", Text="<x:div>a<x:ul><x:li>10<x:sup>-9</x:sup></x:li></x:ul></x:div>"),
    spec_object("c", "Test Case", Name="Try", interval_days="90"),
    relations=[("c", "verifies", "b")],
    tree={"a": {"b": {}, "c": {}}},
)
ROUNDS = 150
ODD_TEXT = (
    "",
    " ",
    "\u200b",
    "0",
    "-1",
    "nan",
    "²",
    "R1",
    "H1",
    "a",
    "[",
    "[]",
    "x" * 300,
    "İ1",
    "0001-01-01",
    "title",
)


def zipped(**members):
    with zipfile.ZipFile("a.reqifz", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return Path("a.reqifz").read_bytes()


def with_password(data):
    flags = data.index(b"PK\x01\x02") + 8
    return data[:flags] + b"\x01" + data[flags + 1 :]


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.reqif", lambda: b"", "is empty"),
        ("a.reqif", lambda: b"Access denied", "neither XML nor a zip"),
        ("a.csv", lambda: FOREIGN[:900].encode(), "damaged or cut short"),
        ("a.xml", lambda: b'<?xml version="1.0"?>', "damaged or cut short"),
        ("a.reqif", lambda: reqif_text().encode(), "no objects"),
        ("a.reqif", lambda: FOREIGN.replace("SPEC-OBJECTS>", "OBJECTS>").encode(), "where ReqIF allows none"),
        ("a.xml", lambda: b'<!DOCTYPE testsuite [<!ENTITY a "b">]><testsuite/>', "declares an XML entity"),
        ("a.xml", lambda: b"<testng-results/>", "junitreports folder"),
        ("a.txt", lambda: b'<?xml version="1.0"?><project/>', "is XML (<project>), but not ReqIF"),
        ("a.zip", lambda: zipped(a_reqif=FOREIGN)[:200], "cut-short zip"),
        ("a.reqifz", lambda: with_password(zipped(a_reqif=FOREIGN)), "has a password"),
        ("a.reqifz", lambda: zipped(a_png=""), "no .reqif file"),
        ("a.reqifz", lambda: zipped(a_reqif=FOREIGN, b_reqif=""), "(b.reqif) is empty or is not ReqIF"),
        ("a.reqifz", lambda: zipped(a_reqif=FOREIGN, b_reqifz=""), "another ReqIFz"),
        ("a.reqifz", lambda: zipped(a_reqif=FOREIGN + " " * 2**20), "expands to more than 1 MB"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(local, monkeypatch, name, make, cause):
    monkeypatch.setattr(reqif_files, "MAX_FILE_BYTES", 2**20)
    Path(name).write_bytes(make())
    message = refusal(local.import_files, name)
    assert message.startswith(name) and cause in message
    assert not local.exists()


def test_a_workbook_named_as_reqifz_is_still_a_workbook(local, files):
    assert local.import_files(files.xlsx("a.reqifz", ["id", "kind", "title"], ["H1", "Hazard", "Fire"])).added


def damaged_bytes(data, rng):
    start = rng.randrange(len(data))
    return data[:start] + rng.randbytes(rng.randrange(3)) + data[start + rng.choice((1, 2, 50, len(data))) :]


def damaged_tree(data, rng):
    root = etree.fromstring(data)
    for _ in range(rng.randint(1, 4)):
        one, other = (rng.choice(list(root.iter())) for _ in range(2))
        damage = rng.randrange(5)
        if damage == 0 and one is not root:
            one.getparent().remove(one)
        elif damage == 1:
            other.append(deepcopy(one))
        elif damage == 2:
            one.text = rng.choice(ODD_TEXT)
        elif one.keys():
            one.set(rng.choice(one.keys()), rng.choice(ODD_TEXT))
    return etree.tostring(root)


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["foreign", "own", "archive", "junit"])
def test_damage_gives_only_our_own_errors(local, files, sample):
    local.import_files(*files.graph(CHAIN))
    local.export("own.reqif")
    report = junit(files, case("test_r1", "fail", requirement="R1, R2"), case("test_t1", timestamp="2025-03-01T11:00"))
    data = {
        "foreign": FOREIGN.encode(),
        "own": Path("own.reqif").read_bytes(),
        "archive": zipped(a_reqif=FOREIGN),
        "junit": report.read_bytes(),
    }[sample]
    rng, accepted = random.Random(sample), 0
    for _ in range(ROUNDS):
        damage = damaged_bytes if sample == "archive" or rng.random() < 0.2 else damaged_tree
        Path("damaged.xml").write_bytes(damage(data, rng))
        with suppress(haztrace.InputError):
            local.import_files("damaged.xml", dry_run=rng.random() < 0.8)
            accepted += 1
    assert 0 < accepted < ROUNDS
    assert local.verify().ok and local.check() is not None
