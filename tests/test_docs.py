"""The manual names everything that users can rely on."""

import re
import shlex
from pathlib import Path

import pytest
import typer.main
from rules_page import rules_page

import haztrace
from haztrace.cli import load_app
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from tests.support import Cli

ROOT = Path(__file__).parents[1]
MANUAL = "\n".join(file.read_text(encoding="utf-8") for file in (ROOT / "docs").glob("*.md"))


def commands_of(group, before=""):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        yield from commands_of(command, f"{name} ") if hasattr(command, "commands") else [(before + name, command)]


COMMANDS = dict(commands_of(typer.main.get_command(load_app())))


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "words",
    [
        COMMANDS,
        [*KINDS, *LINK_TYPES, *(field for kind in KINDS.values() for field in kind.fields)],
        [name for name in [*haztrace.__all__, *dir(haztrace.HazardLog)] if name[0] != "_"],
    ],
    ids=["commands", "schema", "python"],
)
def test_each_name_is_documented(words):
    assert [word for word in words if not re.search(rf"`(haztrace[. ])?{word}\b", MANUAL)] == []


def test_each_option_is_documented():
    options = {name for command in COMMANDS.values() for parameter in command.params for name in parameter.opts}
    assert [name for name in options if name[0] == "-" and name not in MANUAL] == []


def test_links_between_pages_lead_somewhere():
    for file in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", file.read_text(encoding="utf-8")):
            assert (file.parent / target).exists(), f"{file.name} links to {target}"


def test_the_examples_run(capsys):
    cli = Cli("haztrace-demo.db")
    cli("demo")
    assert cli.json("cypher", re.search(r'haztrace cypher "(.*)"', page("graph"))[1])
    exec(re.search(r"```python\n(.*?)```", page("python"), re.DOTALL)[1])
    assert capsys.readouterr().out.startswith("failed")


def test_the_page_of_rules_is_current():
    assert page("rules") == rules_page(), "run python tools/rules_page.py"


def test_the_tutorial_runs_as_written():
    cli = Cli("haztrace.db")
    for line in "".join(re.findall(r"```sh\n(.*?)```", page("tutorial"), re.DOTALL)).splitlines():
        arguments, code = shlex.split(line, comments=True)[1:], re.search(r"# exits with (\d)", line)
        (Cli("haztrace-demo.db") if arguments[0] == "demo" else cli)(*arguments, code=int(code[1]) if code else 0)
    hazard = cli.json("show", "H-13")
    assert (hazard["verdict"], hazard["status"], bool(hazard["needs_review"])) == ("stale", "pending", True)
    assert {row["hazard"] for row in cli.json("monitor", code=1) if row["verdict"] == "exceeded"} == {"H-26", None}
