"""`haztrace validate` passes on this installation, and misses when a fault is planted."""

import json
import shutil
import socket
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import docx
import openpyxl
import pypdf
import pytest

from haztrace import HazardLog
from haztrace.analysis.monitoring import poisson
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.matrices import MATRICES, matrix_from_setting
from haztrace.platform import clock
from haztrace.queries.fault_trees import quantifying
from haztrace.validation import results
from haztrace.validation.cases import reference_groups
from haztrace.validation.installation import source_checksum
from haztrace.validation.running import agrees
from tests.dashboards.support import Screen
from tests.support import Cli

pytestmark = pytest.mark.slow


@pytest.fixture
def run(tmp_path):
    return Cli(tmp_path / "mine.db")


@pytest.fixture
def only(monkeypatch):
    """Leaves just the cases with these ids."""

    def choose(*ids):
        groups = []
        for group in reference_groups():
            groups.append(replace(group, cases=tuple(case for case in group.cases if case.id in ids)))
        monkeypatch.setattr(results, "reference_groups", lambda: groups)

    return choose


@pytest.fixture
def miswrite(monkeypatch):
    """Changes a preset matrix, also for the cache that holds it."""

    def change(name, **fields):
        monkeypatch.setitem(MATRICES, name, replace(MATRICES[name], **fields))
        matrix_from_setting.cache_clear()

    yield change
    matrix_from_setting.cache_clear()


def misses(run):
    """Each question that missed, with its case and its two answers."""
    found = []
    for case in run.json("validate", code=1)["cases"]:
        for check in case["checks"]:
            if not check["passed"]:
                found.append((case["id"], check["question"], check["expected"], check["actual"]))
    return found


def test_every_case_passes_without_the_users_log_name_or_network(tmp_path, monkeypatch):
    """The clock stands still just after midnight, on a leap day, at the earliest time zone."""
    scratch = tmp_path / "Zoë's temp"
    scratch.mkdir()
    monkeypatch.chdir(scratch)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setattr(clock, "now", lambda: datetime.fromisoformat("2032-02-29T00:00:01+14:00"))
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("it used the network"))
    mine = tmp_path / "mine.db"
    mine.write_text("not a log")
    monkeypatch.setenv("HAZTRACE_LOG", str(mine))
    monkeypatch.setenv("HAZTRACE_USER", "Sam")
    result = json.loads(Cli(mine)("validate", "--json").stdout)
    assert result["passed"]
    assert len(result["cases"]) == sum(len(group.cases) for group in reference_groups())
    assert not list(scratch.iterdir())
    assert mine.read_text() == "not a log"


def test_a_wrong_matrix_cell_is_a_miss_and_the_report_is_still_written(run, only, miswrite, tmp_path):
    only("M-01", "M-03")
    matrix = MATRICES["arema"]
    miswrite("arema", cells=("1" + matrix.cells[0][1:], *matrix.cells[1:]))
    assert misses(run) == [("M-03", "Risk class of cell 1-A", "Unacceptable", "Undesirable")]
    said = run("validate", "-o", tmp_path / "v.html", code=1).stdout
    for text in (said, (tmp_path / "v.html").read_text(encoding="utf-8")):
        assert "1 of 2 reference cases missed" in text
        assert "(expected Unacceptable, actual Undesirable)" in text


def test_a_moved_band_is_a_miss(run, only, miswrite):
    only("M-06")
    matrix = MATRICES["rspp"]
    miswrite("rspp", rates=(1.001e-2, *matrix.rates[1:]))
    assert misses(run) == [("M-06", "Band of 1e-2 per hour", "A", "B")]


def test_a_rate_that_is_one_percent_low_is_a_miss(run, only, monkeypatch):
    only("R-02", "R-07")
    real = quantifying.Quantification
    monkeypatch.setattr(quantifying, "Quantification", lambda rate, **rest: real(rate=rate * 0.99, **rest))
    assert [miss[0] for miss in misses(run)] == ["R-02", "R-07", "R-07"]


def test_bounds_at_another_confidence_are_a_miss(run, only, monkeypatch):
    only("P-01")
    monkeypatch.setattr(poisson, "CONFIDENCE", 0.949)
    assert [miss[1] for miss in misses(run)] == ["H1 in service: upper bound"]


def test_a_rule_that_is_switched_off_is_a_miss(run, only, monkeypatch):
    only("F-24", "S-01")
    real = LogSnapshot.findings_of
    off = "problem-report-unassessed"
    monkeypatch.setattr(LogSnapshot, "findings_of", lambda log, rule: [] if rule.name == off else real(log, rule))
    ((case, question, *answers),) = misses(run)
    assert (case, question[:6], answers) == ("F-24", "After:", [True, False])


def test_a_tool_that_is_never_ready_misses_both_sorts_of_story(run, only, monkeypatch):
    only("F-01", "S-01")
    real = HazardLog.readiness
    monkeypatch.setattr(HazardLog, "readiness", lambda log: replace(real(log), ready=False))
    assert [miss[0] for miss in misses(run)] == ["F-01", "S-01"]


def test_a_case_that_raises_is_a_miss_and_the_others_still_run(run, only, monkeypatch):
    only("R-02", "P-01")
    monkeypatch.setattr(HazardLog, "fta", lambda *_: 1 / 0)
    cases = run.json("validate", code=1)["cases"]
    errors = [(case["passed"], case["error"]) for case in cases]
    assert errors == [(False, "ZeroDivisionError: division by zero"), (True, None)]
    assert "It stopped with ZeroDivisionError" in run("validate", code=1).stdout


@pytest.mark.parametrize(("expected", "actual"), [(1.0, float("nan")), (1.0, None), (0, False), (False, None), (4, 3)])
def test_what_is_not_the_answer_never_agrees(expected, actual):
    assert not agrees(expected, actual, 0.5)


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    if path.suffix == ".docx":
        return " ".join(docx.Document(path).element.xpath("//w:t/text()"))
    if path.suffix == ".xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["v.pdf", "v.docx", "v.xlsx", "v.html"])
def test_the_report_in_each_format(run, only, tmp_path, name):
    only("R-02")
    run("validate", "-o", tmp_path / name)
    text = " ".join(text_of(tmp_path / name).split())
    wanted = ["It controls no equipment", "not a qualification", "Only the embedded store", "CHISQ.INV", "scipy"]
    wanted += ["1e-10 ± 0.5%", "Closed form: L²T", source_checksum()[:16]]
    assert [words for words in wanted if words not in text] == []
    assert "Journal head" not in text
    assert not Path(run.location).exists()


@pytest.mark.parametrize(("name", "said"), [("v.txt", "End its name with .pdf"), ("no/v.pdf", "Make its folder")])
def test_a_bad_file_name_is_refused_before_the_work(run, monkeypatch, tmp_path, name, said):
    monkeypatch.setattr(results, "reference_groups", lambda: pytest.fail("it ran"))
    assert said in run("validate", "-o", tmp_path / name, code=2).stderr


def test_the_checksum_follows_the_code_but_not_its_folder_or_line_endings(tmp_path):
    original = Path(results.__file__).parent
    copy = Path(shutil.copytree(original, tmp_path / "copy"))
    rates = copy / "reference" / "rates.toml"
    rates.write_bytes(rates.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert source_checksum(copy) == source_checksum(original)
    rates.write_bytes(rates.read_bytes().replace(b"3.83e-10", b"3.84e-10"))
    assert source_checksum(copy) != source_checksum(original)


def test_the_reports_page_offers_it(local, only):
    only("R-02", "P-01")
    local.init()
    screen = Screen(local, "reports?tab=Tool validation&format=html", "Viewer").press("Validate haztrace")
    assert "All 2 reference cases gave the expected results" in screen.text
    assert len(screen.app.get("download_button")) == 1
