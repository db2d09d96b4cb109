"""An assessor needs no glossary of ours."""

import re

import pytest

from haztrace.analysis.rulebook import RULES
from haztrace.errors import command, field_name, in_terminal, option
from haztrace.reports.plain_words import plain
from tests.reports.support import text_of, worksheet, written
from tests.support import CHAIN


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("H1 has no " + field_name("acceptance_principle") + ".", "H1 has no acceptance principle."),
        ("H1 has no residual_justification.", "H1 has no residual risk justification."),
        ("The link H1 ARISES_IN S1 is suspect.", "The link H1 arises in S1 is suspect."),
        ("H1 is open. Close it, or tell them with " + command("notify") + ".", "H1 is open. Close it, or tell them."),
        ("S1 has no class. Use " + command("safety-class") + ".", "S1 has no class."),
        ("It is high. Correct it; `haztrace feedback` can help.", "It is high. Correct it."),
        ("No date. Import it with " + option("date") + ".", "No date. Import it."),
        ("Split it" + in_terminal(", or use --timeout") + ".", "Split it."),
        ("Test T-rate_source of 'ICE CAUSES SLIP' failed.", "Test T-rate_source of 'ICE CAUSES SLIP' failed."),
    ],
)
def test_a_message_is_shown_in_plain_words(message, shown):
    assert plain(message) == shown


@pytest.mark.slow
@pytest.mark.parametrize("name", ["readiness", "hazard-log", "trace-matrix", "fault-tree"])
def test_the_reports_of_the_example_hold_no_raw_name(example, name):
    text = text_of(written(example, name))
    assert re.findall(r"`|\b[a-z]+_[a-z_]+\b|\b[A-Z]+_[A-Z]+\b", text) == []
    assert [rule for rule in RULES if "-" in rule and rule in text] == []


@pytest.mark.slow
def test_a_sheet_gives_the_text_of_its_requirements_and_tests_with_their_results(local, files):
    local.import_files(*files.graph(f"{CHAIN}; H1 CAUSES H2", "T1 pass 2025-01-10"))
    local.set("R1", {"description": "The brake shall apply within 2 s."})
    local.add("Action", "A1", {"title": "Ask the depot", "due": "2020-01-01"})
    local.link("A1", "ACTION_FOR", "H1")
    path = written(local, "hazard-log", format="xlsx")
    (row,) = worksheet(path, "Requirements and tests")
    words = "R1: Title of R1\nThe brake shall apply within 2 s."
    assert list(row.values()) == ["H1", words, "T1: Title of T1", "pass, 2025-01-10", "stale"]
    assert [(row["Action"], row["State"]) for row in worksheet(path, "Actions")] == [("A1: Ask the depot", "overdue")]


@pytest.mark.slow
def test_hazards_keep_the_order_of_a_sheet_that_had_no_ids(local, files):
    titles = [f"Train overruns signal {name}" for name in "ZAQMBX"]
    local.import_files(files.csv("log.csv", "Hazard,Severity,Frequency", *(f"{title},I,B" for title in titles)))
    for name, title in (("hazard-log", "List of hazards"), ("readiness", "Blockers by hazard"), ("readiness", "Risks")):
        rows = str(worksheet(written(local, name, format="xlsx"), title))
        assert list(dict.fromkeys(re.findall(r"Train overruns signal \w", rows))) == titles
    assert [local.show(row.hazard).item.title for row in local.trace_matrix()] == titles
