"""The manual names everything that users can rely on."""

import re
from pathlib import Path

import pytest
import typer.main
from support import Cli

import haztrace
from haztrace.analysis import rules
from haztrace.cli import app
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES

ROOT = Path(__file__).parents[1]
COMMANDS = typer.main.get_command(app).commands


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("commands", COMMANDS),
        ("verdicts", [rule.name for rule in vars(rules).values() if isinstance(rule, rules.Rule)]),
        ("graph", [*KINDS, *LINK_TYPES, *(field for kind in KINDS.values() for field in kind.fields)]),
        ("python", [name for name in [*haztrace.__all__, *vars(haztrace.HazardLog)] if name[0] != "_"]),
    ],
)
def test_each_name_is_documented(name, words):
    assert [word for word in words if not re.search(rf"`(haztrace\.)?{word}\b", page(name))] == []


def test_each_option_is_documented():
    options = {name for command in COMMANDS.values() for parameter in command.params for name in parameter.opts}
    assert [name for name in options if name[0] == "-" and name not in page("commands") + page("importing")] == []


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
