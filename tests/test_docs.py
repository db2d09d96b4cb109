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
PAGES = [file.read_text(encoding="utf-8") for file in (ROOT / "docs").glob("*.md")]


def commands_of(group, before=""):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        yield from commands_of(command, f"{name} ") if hasattr(command, "commands") else [(before + name, command)]


COMMANDS = dict(commands_of(typer.main.get_command(load_app())))


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def has_code(text, name):
    """Whether some code in the text is this name, alone or followed by its arguments."""
    code = re.findall(r"`([^`]+)`", text.replace("```", "")) + re.findall(r"^haztrace .*", text, re.MULTILINE)
    return any(re.match(rf"(haztrace[. ])?{re.escape(name)}($|[ (])", piece) for piece in code)


def has_word(text, word):
    return re.search(rf"(?<![\w-]){re.escape(word)}(?![\w-])", text) is not None


def pages_about(name):
    return [text for text in PAGES if has_code(text, name)]


@pytest.mark.slow
def test_each_command_is_on_a_page_together_with_its_options():
    everywhere = {"--log", "--as", "--json", "--as-of", "--why"}
    missing = []
    for name, command in COMMANDS.items():
        text = "\n".join(pages_about(name))
        if not text:
            missing.append(name)
        if "options of `import`" in text:
            text += page("importing")
        for parameter in command.params:
            for option in set(parameter.opts) - everywhere:
                if option.startswith("-") and not has_word(text, option):
                    missing.append(f"{name} {option}")
    assert missing == []
    assert [option for option in everywhere if not has_word(page("commands"), option)] == []


def test_each_field_is_on_a_page_together_with_its_kind():
    missing = []
    for name, kind in KINDS.items():
        text = "\n".join(pages_about(name))
        missing += [f"{name}.{field}" for field in kind.fields if f"`{field}`" not in text]
    assert missing == []


@pytest.mark.slow
def test_each_link_type_is_documented():
    assert [name for name in LINK_TYPES if not pages_about(name)] == []


def test_each_python_name_is_documented_as_python():
    """A command or field of the same name does not count."""
    passages = [page("python")]
    for text in PAGES:
        passages += re.findall(r"^## (?:From )?Python\n.*?(?=^## |\Z)", text, re.MULTILINE | re.DOTALL)
        passages += [paragraph for paragraph in text.split("\n\n") if "Python" in paragraph]
    python = "\n".join(passages)
    names = [name for name in [*haztrace.__all__, *dir(haztrace.HazardLog)] if not name.startswith("_")]
    assert [name for name in names if not has_code(python, name)] == []


def test_the_readme_lists_each_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [file.name for file in (ROOT / "docs").glob("*.md") if f"(docs/{file.name})" not in readme] == []


def sections_of(file):
    headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_between_pages_lead_somewhere():
    for file in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)]+)", file.read_text(encoding="utf-8")):
            name, _, section = target.partition("#")
            linked = file.parent / name if name else file
            assert linked.exists(), f"{file.name} links to {target}"
            assert not section or section in sections_of(linked), f"{file.name} links to {target}"


def test_the_examples_run(example_cli, capsys):
    assert example_cli.json("cypher", re.search(r'haztrace cypher "(.*)"', page("graph"))[1])
    exec(re.search(r"```python\n(.*?)```", page("python"), re.DOTALL)[1])
    assert capsys.readouterr().out.startswith("failed")


def test_the_page_of_rules_is_current():
    assert page("rules") == rules_page(), "run python tools/rules_page.py"


@pytest.mark.slow
def test_the_tutorial_runs_as_written():
    cli = Cli("haztrace.db")
    for line in "".join(re.findall(r"```sh\n(.*?)```", page("tutorial"), re.DOTALL)).splitlines():
        arguments, code = shlex.split(line, comments=True)[1:], re.search(r"# exits with (\d)", line)
        (Cli("haztrace-demo.db") if arguments[0] == "demo" else cli)(*arguments, code=int(code[1]) if code else 0)
    hazard = cli.json("show", "H-13")
    assert (hazard["verdict"], hazard["status"], bool(hazard["needs_review"])) == ("stale", "pending", True)
    assert {row["hazard"] for row in cli.json("monitor", code=1) if row["verdict"] == "exceeded"} == {"H-26", None}
