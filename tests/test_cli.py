import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from haztrace.cli import wildcards
from tests.support import CHAIN, Cli


def haztrace(*arguments, **environment):
    command = [sys.executable, "-m", "haztrace", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, check=False)


@pytest.mark.slow
def test_a_day_with_the_command_line(cli, files):
    cli("init", "--matrix", "arema")
    assert "already a log" in cli("init", code=2).stderr
    report = cli.json("import", *files.graph(CHAIN, "T1 pass 2025-01-10"))
    assert report.keys() >= {"added", "changed", "absent", "links", "warnings"}
    assert (cli.json("check"), cli("check").stdout) == ([], "No gaps found.\n")
    assert cli.json("list", "TestRun")[0]["outcome"] == "pass"

    cli("set", "H1", "severity=1", "frequency=Remote", "comment=a=b", "--as", "second tester", "--why", "Workshop")
    (hazard,) = cli.json("list", "Hazard")
    assert (hazard["initial_risk"], hazard["residual_risk"], hazard["comment"]) == ("Undesirable", None, "a=b")
    assert cli.json("check", code=1)[0].keys() == {"rule", "item", "message"}
    assert {"from": "M1", "type": "MITIGATES", "to": "H1", "suspect": True} in cli.json("trace", "H1")["links"]
    assert "[suspect link]" in cli("trace", "H1").stdout
    assert "second tester  Workshop" in cli("history", "H1").stdout

    for step in ("review H1", "unlink E1 SATISFIES R1", "link E1 SATISFIES R1", "retire T1", "reinstate T1"):
        assert cli.json(*step.split())["written"]
    assert cli.json("show", "H1")["verdict"] == "verified"
    assert "Title of M1" in cli("search", "of", "m1").stdout
    assert "H1" in cli("cypher", "MATCH (h:Hazard) RETURN h.id").stdout
    cli("backup", "copy.jsonl")
    assert Cli("copy.db").json("restore", "copy.jsonl")["head"] == cli.json("verify")["head"]


def test_a_refusal_goes_to_stderr_and_exits_with_2(cli, files):
    cli("import", *files.graph("H1"))
    for arguments in (["trace", "H2"], ["list", "Gadget"], ["set", "H1", "title"], ["import", "missing.csv"]):
        result = cli(*arguments, "--json", code=2)
        assert (result.stdout, result.stderr[:7]) == ("", "Error: ")


def test_markup_and_terminal_codes_stay_text(files):
    cli = Cli("log.db")
    cli("import", files.csv("items.csv", "id,kind,title", "[b]1,Hazard,[/red] :smile: \x1b[2J<b>"))
    for arguments in (["list", "Hazard"], ["trace", "[b]1"], ["show", "[b]1"], ["history"]):
        output = cli(*arguments).stdout
        assert "[/red] :smile: [2J<b>" in output
        assert "[b]1" in output


@pytest.mark.slow
def test_a_windows_code_page_can_print_any_log(files):
    assert haztrace("import", *files.graph(CHAIN)).returncode == 0
    assert haztrace("set", "M1", "title=Ω Поезд").returncode == 0
    for arguments in (["trace", "H1"], ["list", "Mitigation"], ["show", "M1"]):
        assert haztrace(*arguments, PYTHONIOENCODING="cp1252").returncode == 0
    shown = haztrace("--json", "show", "M1", "--log", "haztrace.db", PYTHONIOENCODING="cp1252")
    assert json.loads(shown.stdout)["title"] == "Ω Поезд"


@pytest.mark.slow
def test_the_demo_has_its_deliberate_gaps_and_can_be_run_again(cli):
    assert "fictional" in cli("demo", "--files", "example").stdout
    assert cli.json("demo")["verdict"] == "failed"
    verdicts = Counter(hazard["verdict"] for hazard in cli.json("list", "Hazard"))
    assert verdicts == {"verified": 20, "incomplete": 6, "stale": 3, "failed": 2}
    assert {"test-failed", "test-stale", "suspect-link"} <= {finding["rule"] for finding in cli.json("check", code=1)}
    assert Cli("own.db").json("import", *Path("example").glob("*.*"))["added"]["Hazard"] == 31


def test_the_demo_leaves_a_real_log_alone(cli, files):
    cli("import", *files.graph("H1"))
    assert "already holds a log" in cli("demo", code=2).stderr


def test_an_edit_says_which_approval_it_ended_and_the_history_names_the_step(example_cli):
    cli = example_cli
    closed = next(hazard["id"] for hazard in cli.json("list", "Hazard") if hazard["status"] == "closed")
    assert f"approval of {closed} has lapsed" in cli("set", closed, "title=Reworded").stderr
    assert "Approval lapsed" in cli("history", closed).stdout


def test_on_windows_only_the_names_of_files_are_expanded(files):
    for name in ("b.xml", "a.xml", "log [A] 1.csv", "log A 1.csv"):
        files.csv(name)
    typed = ["*.xml", "log [A] ?.csv", "log [A] 1.csv", "*.ods", "title=$PATH costs $$5, or 10%%"]
    expanded = ["a.xml", "b.xml", *["log [A] 1.csv"] * 2, *typed[3:]]
    for command in (["import"], ["fta"], ["change", "attach"]):
        assert wildcards.expand_files([*command, *typed]) == [*command, *expanded]
    for command in (["set"], ["search", "attach"]):
        assert wildcards.expand_files([*command, *typed]) == [*command, *typed]
    assert wildcards.expand_home(["~/log.db", "~5 s"]) == [str(Path.home() / "log.db"), "~5 s"]
