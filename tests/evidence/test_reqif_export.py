import subprocess
import sys
import zipfile
from itertools import pairwise
from pathlib import Path

import pytest
from lxml import etree

import haztrace
from tests.evidence.support import links, reqif, spec_object
from tests.support import CHAIN, refusal


def export(log, name="out.reqif"):
    log.export(name)
    return Path(name)


def contents(log):
    network = log.network()
    items = {item.id: (item.kind, item.title, dict(item.fields)) for item in network.items if item.kind != "TestRun"}
    return items, {(link.from_id, link.type, link.to_id) for link in network.links if link.from_id in items}


def assert_round_trip(log, path):
    head = log.verify().head
    assert log.import_files(path).absent == ()
    assert log.verify().head == head
    with haztrace.open("other.db") as other:
        other.import_files(path)
        assert contents(other) == contents(log)
        assert other.list("TestRun") == ()


def assert_valid(path):
    script = "from reqif.cli.main import main; main()"
    command = [sys.executable, "-c", script, "validate", "--use-reqif-schema", path]
    result = subprocess.run(command, capture_output=True, text=True)
    assert "0 errors, 0 schema issues found, 0 semantic issues found" in result.stdout, result.stdout + result.stderr


@pytest.mark.slow
def test_an_export_is_valid_and_comes_back_unchanged(log, files):
    worksheet = files.csv("pha.csv", "Hazard ID,Hazard,Safety requirement", "H7,Fire,SR-9")
    log.import_files(
        *files.graph(f"{CHAIN}; R2 LISTED_UNDER R1; R1 LISTED_UNDER R2; U1", "T1 pass 2025-01-01"), worksheet
    )
    log.set("H1", {"severity": "I", "threshold": "1.1250", "Größe": "a\tb", "ReqIF.Text": "x", "DESC": "y"})
    log.set("R1", {"description": "<b> &  two  spaces\n\n  indented", "title": "two\nlines", "colour": "red"})
    log.set("R2", {"is_heading": "yes", "Colour": "blue"})
    assert_valid(export(log))
    assert_round_trip(log, export(log, "out.reqifz"))
    assert zipfile.ZipFile("out.reqifz").namelist() == ["out.reqif"]


@pytest.mark.parametrize("name", ["pror_traceability_template.reqif", "doors_spielwiese.reqifz"])
def test_other_peoples_files_come_back_unchanged(local, shared_data, name):
    local.import_files(shared_data / "reqif" / name)
    assert_round_trip(local, export(local, "out.reqifz"))


def test_documents_keep_their_order_and_identifiers(local, files):
    objects = (spec_object(f"_{name}", ForeignID=f"R-{name}", Text=name) for name in "abc")
    local.import_files(reqif(files, *objects, tree={"_c": {"_b": {}, "_a": {}}}))
    hierarchy = export(local).read_text(encoding="utf-8").partition("<SPECIFICATIONS>")[2]
    assert hierarchy.index('"SRS"') < hierarchy.index(">_c<") < hierarchy.index(">_b<") < hierarchy.index(">_a<")


@pytest.mark.slow
def test_a_hierarchy_deeper_than_xml_allows_comes_back(local, files):
    local.import_files(*files.graph(";".join(f"R{a} LISTED_UNDER R{b}" for a, b in pairwise(range(300)))))
    assert_round_trip(local, export(local))


def test_only_what_was_edited_in_the_export_changes(local, files):
    local.import_files(*files.graph(CHAIN))
    path = export(local)
    path.write_bytes(path.read_bytes().replace(b"Title of R1", b"Edited"))
    assert local.import_files(path).changed == {"Requirement": 1}
    path.write_bytes(path.read_bytes().replace(b"<SPEC-OBJECT-REF>", b"<SPEC-OBJECT-REF>lost", 1))
    assert "is dangling" in refusal(local.import_files, path)


def test_an_old_export_never_undoes_newer_work(log, files):
    def revise(text, **options):
        objects = spec_object("A", Text=text), spec_object("B", Text="Second"), spec_object("C", Text="Third")
        return log.import_files(reqif(files, *objects, **options), retire_absent=True)

    revise("First", tree={"A": {"C": {}}, "B": {}}, relations=[("B", "refines", "A")])
    path = export(log)
    assert revise("Revised", tree={"A": {}, "B": {"C": {}}}).absent_links == ("B REFINES A",)
    head = log.verify().head
    assert "title of A was set to 'Revised'" in log.import_files(path).warnings[0]
    assert log.verify().head == head and links(log, "LISTED_UNDER", "REFINES") == {"C LISTED_UNDER B"}
    path.write_bytes(path.read_bytes().replace(b"First", b"Edited"))
    assert "conflict: since the export, title of A" in refusal(log.import_files, path)
    assert log.import_files(path, overwrite=True).changed == {"Requirement": 1}


def test_what_is_deleted_from_an_export_is_reported(local, files):
    local.import_files(*files.graph("R1; R2 REFINES R3"))
    path = export(local)
    local.add("Requirement", "R4", {"title": "Newer"})
    tree = etree.parse(path)
    for name in ("SPEC-OBJECT", "SPEC-HIERARCHY", "SPEC-RELATION"):
        first = tree.find(f".//{{*}}{name}")
        first.getparent().remove(first)
    tree.write(path)
    report = local.import_files(path)
    assert (report.absent, report.absent_links) == (("R1",), ("R2 REFINES R3",))
