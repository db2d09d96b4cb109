"""Asking a ready-made question from the command line and from Python, and taking its rows away."""

from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from haztrace.queries.named_questions import all_questions
from haztrace.reports.exchange.query_rows import rows_workbook
from tests.support import CHAIN, Cli, refusal


@pytest.fixture
def terminal(local, files):
    local.import_files(*files.graph(f"{CHAIN}; H2"))
    local.retire("H2")
    return Cli(local.location)


def test_the_questions_are_listed_without_a_log():
    listed = {question["name"]: question["parameters"] for question in Cli("none.db").json("query")}
    assert (listed["unverified-hazards"], listed["horizontal-tracking"]) == ({}, {"hazard": None})
    assert "[at_least=2]" in Cli("none.db")("query").stdout


def test_the_command_and_the_method_give_the_same_rows(terminal, local):
    rows = terminal.json("query", "hazards-resting-on", "equipment=E1")
    assert rows == local.query("hazards-resting-on", {"equipment": "E1"}).to_json()
    assert [row["id"] for row in rows] == ["H1"]
    assert "H1 - M1 - R1 - T1" in terminal("query", "evidence-paths", "hazard=H1").stdout


def test_a_question_can_be_asked_of_a_baseline(terminal):
    terminal("baseline", "first")
    terminal("retire", "R1")
    asking = ("query", "tests-after-change", "item=E1")
    assert terminal.json(*asking) == []
    assert [row["id"] for row in terminal.json(*asking, "--as-of", "first")] == ["T1"]


def test_the_printed_cypher_runs_with_the_values_in_its_comments(terminal, local):
    cypher = terminal("query", "tests-after-change", "--cypher").stdout.replace("C-ODO", "E1")
    assert [row["id"] for row in terminal.json("cypher", cypher)] == ["T1"]
    assert local.cypher(cypher, {"item": "H1"}).rows == ()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("unverified-hazard", "Did you mean unverified-hazards"),
        ("../above", "List the questions with `haztrace query`"),
        ("unverified-hazards hazard=H1", "no parameter 'hazard'. It takes none."),
        ("horizontal-tracking id=H1", "It takes hazard."),
        ("horizontal-tracking", "needs the parameter hazard"),
        ("horizontal-tracking H1", "Write PARAM=VALUE"),
        ("horizontal-tracking hazard=H1 hazard=H2", "given twice"),
        ("horizontal-tracking hazard=H7", "There is no item 'H7'"),
        ("horizontal-tracking hazard=M1", "M1 is a Mitigation"),
        ("horizontal-tracking hazard=H2", "H2 is retired"),
        ("shared-mitigations at_least=two", "Give a whole number"),
    ],
)
def test_a_mistake_is_refused_and_never_gives_an_empty_answer(terminal, arguments, message):
    assert message in terminal("query", *arguments.split(), code=2).stderr


def test_text_stays_text_in_the_workbook(terminal, local):
    texts = ["=1+1", "{=1+1}", "007", "2025-01", "mailto:nobody"]
    result = local.cypher("UNWIND $texts AS text RETURN text AS `=A1`, 2 AS number, null AS nothing", {"texts": texts})
    sheet = openpyxl.load_workbook(BytesIO(rows_workbook(result))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(text, "s") for text in ["=A1", *texts]]
    assert (sheet["B2"].value, sheet["C2"].value) == (2, None)
    assert "too long" in refusal(rows_workbook, local.cypher("RETURN $text AS text", {"text": "x" * 40_000}))


def test_the_manual_shows_each_question():
    manual = (Path(__file__).parents[2] / "docs" / "questions.md").read_text(encoding="utf-8")
    for question in all_questions():
        assert f"| `{question.name}` |" in manual
        assert question.summary in manual
    shown = manual.split("```cypher\n")[1].split("```")[0]
    assert shown in [question.cypher for question in all_questions()]
