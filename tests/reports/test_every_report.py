import hashlib
import json
import re
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest

import haztrace
from haztrace.reports import making
from haztrace.reports.catalogue import DOSSIER, REPORTS
from haztrace.reports.formats import pdf
from tests.reports.support import FORMATS, text_of, written
from tests.support import CHAIN, Cli, refusal

NAMES = [kind.name for kind in REPORTS if kind is not DOSSIER]


@pytest.fixture(scope="module")
def dossier(demo_file, tmp_path_factory):
    """The demo's, unpacked."""
    folder = tmp_path_factory.mktemp("dossier")
    with haztrace.open(shutil.copy(demo_file, folder), user="tester") as log:
        log.report("dossier", folder / "dossier.zip")
    zipfile.ZipFile(folder / "dossier.zip").extractall(folder / "unpacked")
    return folder / "unpacked"


@pytest.mark.slow
@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("name", NAMES)
def test_each_report_says_which_log_it_is_from(dossier, name, extension):
    text, head = (
        text_of(dossier / extension / f"{name}.{extension}"),
        json.loads((dossier / "manifest.json").read_bytes())["head"],
    )
    for expected in ("Fenmoor Line", "Baseline", "As at", "en50126", "haztrace 0.", head, "not a certificate"):
        assert expected in text


@pytest.mark.slow
def test_the_checksums_cover_every_file(dossier):
    listed = dict(line.split("  ")[::-1] for line in (dossier / "SHA256SUMS").read_text().splitlines())
    files = [path for path in dossier.rglob("*") if path.is_file() and path.name != "SHA256SUMS"]
    assert listed == {
        path.relative_to(dossier).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }


@pytest.mark.slow
def test_an_assessor_who_follows_the_guide_gets_the_same_answers(dossier, cli):
    Path("backup.jsonl").write_bytes((dossier / "backup.jsonl").read_bytes())
    guide = (dossier / "README.txt").read_text(encoding="utf-8")
    restore, verify, *questions, report = map(shlex.split, re.findall("haztrace --log dossier.db (.*)", guide))
    cli(*restore)
    cli(*verify)
    for question in questions:
        answer = cli(*question, code=0 if "list" in question else exit_code_of(dossier, question[-1]))
        assert json.loads(answer.stdout) == json.loads((dossier / "answers" / f"{question[-1]}.json").read_bytes())
    cli(*report)
    assert Path("hazard-log.pdf").read_bytes() == (dossier / "pdf" / "hazard-log.pdf").read_bytes()
    for name in NAMES:
        cli(*report[:2], "report", name, "-o", "again.html")
        assert Path("again.html").read_bytes() == (dossier / "html" / f"{name}.html").read_bytes()


def exit_code_of(dossier, name):
    answer = json.loads((dossier / "answers" / f"{name}.json").read_bytes())
    return int(any(row["case"] for row in answer)) if name == "monitor" else 1


@pytest.mark.slow
def test_a_baseline_gives_the_same_bytes_whatever_happens_later(local, files, time):
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-06-01"))
    local.set("T1", {"interval_days": 30})
    local.baseline("Issue 1")
    with local.as_of("Issue 1") as past:
        first = written(past, "dossier", format="zip").read_bytes()
        assert "Baseline Issue 1 As at 2025-06-15" in text_of(written(past, "psp"))
    time.advance(days=400)
    assert "None: the items of Issue 1, judged on a later day" in text_of(written(local, "psp"))
    local.set("H1", {"title": "Later"})
    with local.as_of("Issue 1") as past:
        assert written(past, "dossier", format="zip").read_bytes() == first
    assert "None: 1 entry after Issue 1" in text_of(written(local, "psp"))


@pytest.mark.slow
def test_every_report_can_be_made_from_an_empty_log(cli):
    cli("init")
    assert cli.json("report", "dossier", "-o", "empty.ZIP")["entry"] == 1
    assert len([name for name in zipfile.ZipFile("empty.ZIP").namelist() if name.endswith(FORMATS)]) == 4 * len(NAMES)


def test_the_reports_are_listed_without_a_log():
    assert [kind["name"] for kind in Cli("none.db").json("report")] == [*NAMES, "dossier"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("hazardlog -o out.pdf", "Did you mean hazard-log"),
        ("hazard-log", "-o hazard-log.pdf"),
        ("-o out.pdf", "Say which report"),
        ("hazard-log -o out.odt", ".pdf or .html or .xlsx or .docx"),
        ("dossier -o out.pdf", "End its name with .zip"),
        ("psp H1 -o out.pdf", "Leave out H1"),
        ("hazard-log M1 -o out.pdf", "not Mitigation M1"),
        ("impact H9 -o out.pdf", "no item 'H9'"),
        ("fault-tree H1 -o out.pdf", "has no fault tree"),
        ("monitoring M1 -o out.pdf", "has no case"),
        ("readiness H1 -o out.pdf", "System"),
        ("diff 2 1 -o out.pdf", "Name the earlier one first"),
        ("psp -o nowhere/out.pdf", "Make its folder first"),
    ],
)
@pytest.mark.slow
def test_a_bad_request_is_explained_and_writes_nothing(local, files, tmp_path, arguments, message):
    local.import_files(*files.graph(CHAIN))
    local.set("H1", {"title": "Changed"})
    assert message in Cli(local.location)("report", *arguments.split(), code=2).stderr
    assert [*tmp_path.glob("out.*"), *tmp_path.glob(".*")] == []


@pytest.mark.parametrize(("name", "file"), [("psp", "kept.xlsx"), ("dossier", "kept.zip")])
def test_a_failed_run_leaves_the_old_file_as_it_was(local, tmp_path, monkeypatch, name, file):
    def fill_the_disk(_):
        raise OSError(28, "No space left on device")

    local.init()
    (tmp_path / file).write_text("old")
    monkeypatch.setitem(making.RENDERERS, "xlsx", fill_the_disk)
    assert "No space left" in refusal(local.report, name, file)
    assert (tmp_path / file).read_text() == "old"
    assert list(tmp_path.glob(".*")) == []


def test_the_project_can_be_named(local):
    local.init()
    assert "Project Unnamed project" in text_of(written(local, "psp"))
    assert "Project Línea 9" in text_of(written(local, "psp", project="Línea 9"))


@pytest.mark.slow
def test_a_report_too_large_for_a_pdf_is_refused_and_the_dossier_says_so(local, monkeypatch):
    local.init()
    monkeypatch.setattr(pdf, "MAX_CELLS", 100)
    assert "Use the HTML or XLSX format" in refusal(local.report, "hazard-log", "out.pdf")
    assert "The dossier has no hazard-log.pdf" in local.report("dossier", "out.zip").warnings[0]
    assert {"pdf/hazard-log-left-out.txt", "html/hazard-log.html"} <= set(zipfile.ZipFile("out.zip").namelist())


@pytest.mark.slow
def test_a_log_from_the_first_release_gives_a_dossier(local):
    head = local.restore(Path(__file__).parents[1] / "fixtures" / "format-1.jsonl").head
    assert local.report("dossier", "old.zip").head == head
    page = zipfile.ZipFile("old.zip").read("html/hazard-log.html").decode()
    assert [hazard.id for hazard in local.list("hazards") if hazard.id not in page] == []
