import hashlib
import zipfile
from pathlib import Path

import docx
import pytest

import haztrace
from haztrace.errors import ConflictError
from haztrace.reports import making
from haztrace.reports.control.numbering import choose_revision
from haztrace.reports.control.records import IssuedReport
from tests.reports.support import FORMATS, picture, text_of, written
from tests.support import CHAIN, Cli, refusal

pytestmark = pytest.mark.slow


@pytest.fixture
def project(local, files):
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-06-01"))
    return local


def acting(log, name):
    return haztrace.open(log.location, user=name)


def staffed(log):
    for name, role in (("tester", "engineer"), ("Bo", "engineer"), ("Cy", "safety authority"), ("Di", "viewer")):
        log.set_roles(name, role, *["administrator"] * (name == "tester"))
    return log


def test_a_report_is_signed_issued_checked_and_revised(cli, files, time):
    cli("import", *map(str, files.graph(CHAIN, "T1 pass 2025-06-01")))
    cli("people", "set", "Cy", "safety authority")
    cli("people", "set", "anyone", "engineer")
    cli("--as", "Cy", "baseline", "Issue 1")
    cli("--as", "Cy", "set", "H1", "title=Reworded")
    time.advance(days=2)
    cli("--as", "Bo", "sign-report", "hazard-log", "checked", "--as-of", "Issue 1")
    cli("--as", "Cy", "sign-report", "hazard-log", "approved", "--as-of", "Issue 1")
    issue = ("--as", "Al", "report", "hazard-log", "--issue", "-o")
    first = cli.json(*issue, "a.docx", "--as-of", "Issue 1", "--number", "HL-1", "--revision", "A")
    assert (first["baseline"], first["sha256"]) == ("Issue 1", hashlib.sha256(Path("a.docx").read_bytes()).hexdigest())
    cover = "HL-1 Revision A Status Issued Prepared by Al, on 2025-06-17 Checked by Bo, on 2025-06-17 Approved by Cy"
    assert cover in text_of(Path("a.docx"))
    assert first["sha256"] in str(cli.json("history"))

    assert "cannot be issued twice" in cli(*issue, "b.html", "--revision", "a", code=2).stderr
    assert "Nobody has signed it as approved" in cli(*issue, "b.html", "--why", "New title").stderr
    second = text_of(Path("b.html"))
    assert "HL-1 Revision B Status Issued without approval" in second
    assert "Approved by not signed" in second
    assert "Reworded" in second.partition("changes to the log since revision A")[2]
    assert "A HL-1 2025-06-17, Al Issue 1 Cy B HL-1" in second
    assert [one["revision"] for one in cli.json("issued", "list")] == ["A", "B"]

    assert "replaced by revision B" in " ".join(cli("issued", "check", "a.docx").stdout.split())
    time.advance(days=400)
    cli("issued", "copy", "hl-1", "a", "-o", "copy.docx")
    assert Path("copy.docx").read_bytes() == Path("a.docx").read_bytes()
    Path("b.html").write_bytes(Path("b.html").read_bytes() + b" ")
    assert "was not issued" in cli("issued", "check", "b.html", code=1).stdout
    assert "cannot go back" in cli(*issue, "c.html", "--as-of", "Issue 1", code=2).stderr
    cli("verify")


def test_an_approval_cannot_be_moved_to_another_project(project):
    staffed(project).set("H1", {"project": "North Line"})
    with acting(project, "Cy") as approver:
        approver.sign_report("trace-matrix", "approved")
    assert ", for " not in text_of(written(project, "trace-matrix")).partition("Journal head")[0]
    issued = project.issue_report("trace-matrix", "moved.html", project="South Line")
    assert f"Approved by Cy, on {issued.date}, for North Line" in text_of(Path("moved.html"))


@pytest.mark.parametrize("extension", FORMATS)
def test_a_report_that_was_not_issued_is_a_draft(project, extension):
    Path("logo.png").write_bytes(picture())
    entries = project.verify().entries
    path = written(project, "trace-matrix", format=extension, number="TM-1", revision="3", logo="logo.png")
    assert "TM-1 Revision 3 Status Draft: not issued Prepared by not signed" in text_of(path)
    assert any(sign in path.read_bytes() for sign in (b"/Image", b"data:image/png", b"/media/"))
    assert project.verify().entries == entries


def test_a_signature_lapses_when_the_report_changes(project):
    with acting(staffed(project), "Cy") as approver:
        approver.sign_report("hazard-log", "approved")
        assert "Approved by Cy" in text_of(written(project, "hazard-log"))
        assert "Approved by not signed" in text_of(written(project, "hazard-log", "H1"))
        assert "Approved by not signed" in text_of(written(project, "trace-matrix"))
        project.set("H1", {"title": "Reworded"})
        assert "changed since Cy signed it" in project.report("hazard-log", "draft.html").warnings[0]
        assert "Approved by not signed" in text_of(Path("draft.html"))
        assert "changed since Cy signed it" in refusal(project.issue_report, "hazard-log", "out.html")
        approver.sign_report("hazard-log", "approved", withdraw=True)
    assert project.issue_report("hazard-log", "out.html").status == "Issued without approval"


def test_only_those_with_the_role_sign_and_an_author_does_not_check(project):
    assert "may not sign a report as approved" in refusal(project.sign_report, "psp", "approved")
    with acting(staffed(project), "Di") as viewer, acting(project, "b o") as author, acting(project, "Bo") as same:
        assert "may not issue" in refusal(viewer.issue_report, "psp", "out.html")
        assert "may not sign" in refusal(viewer.sign_report, "psp", "checked")
        assert "may not sign" in refusal(author.sign_report, "psp", "approved")
        author.sign_report("psp", "prepared")
        assert "other than its author" in refusal(same.sign_report, "psp", "checked")
        same.sign_report("diff", "checked")
        assert [one.role for one in same.issue_report("diff", "out.html").signatures] == ["checked"]


def test_issuing_a_dossier_unsettles_nothing_and_each_of_its_files_can_be_checked(example):
    def answers():
        return [one.to_json() for one in (example.readiness(), example.check(), example.list("hazards"))]

    example.baseline("For issue")
    before = answers()
    example.sign_report("dossier", "prepared")
    issued = example.issue_report("dossier", "dossier.zip")
    assert (issued.baseline, answers()) == ("For issue", before)
    assert example.diff("For issue").differences == ()
    assert "Baseline For issue" in text_of(written(example, "psp"))
    part = Path(zipfile.ZipFile("dossier.zip").extract("docx/readiness.docx"))
    assert "DOSSIER Revision 1 Status Issued without approval" in text_of(part)
    assert example.check_issued(part).part == "docx/readiness.docx"


def test_the_logo_template_and_number_are_remembered_and_survive_a_restore(project):
    Path("logo.jpg").write_bytes(picture("JPEG"))
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "Example Rail Ltd"
    template.save("company.docx")
    project.issue_report("psp", "one.docx", number="P-1", logo="logo.jpg", template="company.docx")
    assert "number of the psp report" in refusal(project.issue_report, "diff", "out.html", number="p-1")
    project.backup("backup.jsonl")
    with haztrace.open("restored.db") as restored:
        restored.restore("backup.jsonl")
        draft = written(restored, "psp", format="docx")
        assert "P-1 Revision 2 Status Draft" in text_of(draft)
        assert "Nothing in the log has changed since revision 1" in text_of(draft)
        assert docx.Document(draft).sections[0].header.paragraphs[0].text == "Example Rail Ltd"
        assert len(docx.Document(draft).inline_shapes) == 1
        restored.set_report_style(clear=True)
        assert len(docx.Document(written(restored, "psp", format="docx")).inline_shapes) == 0
        restored.copy_issued("P-1", "1", "copy.docx")


def test_the_file_and_its_record_are_written_together_or_not_at_all(project, tmp_path, monkeypatch):
    assert "Make its folder" in refusal(project.issue_report, "psp", "nowhere/out.html")
    Path("folder.html").mkdir()
    assert "cannot be written" in refusal(project.issue_report, "psp", "folder.html")
    assert project.issued_reports() == ()
    render = making.RENDERERS["html"]

    def overtaken(document):
        project.issue_report("psp", "theirs.xlsx")
        return render(document)

    monkeypatch.setitem(making.RENDERERS, "html", overtaken)
    Path("kept.html").write_text("old")
    for name in ("kept.html", "new.html"):
        with pytest.raises(ConflictError):
            project.issue_report("psp", name)
    assert Path("kept.html").read_text() == "old"
    assert [*tmp_path.glob(".*"), *tmp_path.glob("new.*")] == []
    assert {one.file for one in project.issued_reports()} == {"theirs.xlsx"}


def test_a_template_is_only_for_word(project):
    docx.Document().save("company.docx")
    arguments = ("report", "psp", "-o", "out.pdf", "--template", "company.docx")
    assert "is for Word files" in Cli(project.location)(*arguments, code=2).stderr


@pytest.mark.parametrize(
    ("last", "following"), [("9", "10"), ("P01", "P02"), ("1.9", "1.10"), ("A", "B"), ("Z", ""), ("Final", "")]
)
def test_the_next_revision(last, following):
    assert choose_revision([IssuedReport("psp", (), "P-1", last, *[""] * 12)], None) == following
