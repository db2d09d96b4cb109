import pytest

from haztrace.reports.argument.case_documents import PARTS, parts_named
from tests.programme import training_troubles
from tests.programme.sil4_project import ProgrammeTeller
from tests.programme.support import ALL, ready_project, require
from tests.reports.support import text_of, worksheet, written
from tests.support import refusal


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def case(log, *system, **options):
    return text_of(written(log, "safety-case", *system, **options))


def missing(log):
    rows = worksheet(written(log, "safety-case", format="xlsx"), "The six parts")
    return {int(row["Part"][0]): row["Missing"] for row in rows}


@pytest.mark.slow
def test_the_conclusion_is_that_of_readiness(story):
    text = case(story.log)
    assert story.log.readiness().ready
    assert all(f"Part {number}: {title}" in text for number, title in PARTS.items())
    for expected in ("is supported.", "Ready: the log shows nothing", "not a certificate", "is not complete"):
        assert expected in text
    assert "Not checked, because this log does not require them: Independent assessment," in text

    story.tell("run T1 fail @0")
    text = case(story.log)
    assert f"Not ready for service: {len(story.log.readiness().blockers)} blocker" in text
    assert "is defeated." in text
    assert "DEFEATER" in text
    assert "Ready: " not in text


@pytest.mark.slow
def test_a_case_for_one_system_leaves_out_the_others(story):
    story.tell("add System S2; hazard H-OTHER S2")
    assert "H-OTHER" in case(story.log)
    text = case(story.log, "S1")
    assert "H-OTHER" not in text
    assert "Ready: the log shows nothing" in text
    assert "about one system" in refusal(case, story.log, "S1", "S2")


@pytest.mark.slow
def test_filing_a_document_fills_its_part_and_cancels_no_approval(story):
    log = story.log
    story.tell("add Document D1; link D1 SUPPORTS H1; wait 1; run T1 pass @0; close H1")
    assert "document filed" in missing(log)[2]
    log.set("D1", {"safety_case_part": "Quality management"})
    log.baseline("Design review")
    assert missing(log)[2] == "nothing"
    assert log.readiness().ready
    log.set("D1", {"safety_case_part": "7"})
    assert "document filed" in missing(log)[2]
    assert "Documents whose part is not understood" in case(log)


@pytest.mark.parametrize(
    ("text", "parts"),
    [("2", [2]), ("2.0", [2]), ("Part 3 and 1", [1, 3]), ("Technical Safety Report", [4]), ("2, 9", []), ("23", [])],
)
def test_a_part_is_named_by_its_number_or_title(text, parts):
    assert parts_named(text) == parts


@pytest.mark.slow
def test_it_holds_the_programme_and_names_no_trainee(local, files):
    ready_project(local, files)
    training_troubles.add_troubles(local, files)
    require(local, *ALL)
    local.add("Trainee", "Ada Example", {"title": "Ada Example", "audience": "train crews"})
    local.add("ArgumentElement", "E-1", {"title": "Crews are trained", "under_top_claim": "yes"})
    local.link("E-1", "CITES", "Ada Example")
    local.set("Ada Example", {"audience": "supervisors"})
    text = case(local, names=True)
    assert "Degraded working" in text
    assert "Crews are trained" in text
    assert "Not checked, because" not in text
    assert "Ada" not in text


@pytest.mark.slow
def test_a_programme_that_is_in_order_is_not_marked_as_missing(local, files, time):
    ProgrammeTeller(local, files, time).begin_sil4()
    gaps = missing(local)
    assert "opinion" not in gaps[3]
    assert gaps[4] == gaps[5] == "nothing"
    text = case(local)
    assert "Ready: the log shows nothing" in text
    assert "Annex: Independent assessment" in text
    assert "not applied" not in text.replace("Requirements not applied none", "")
