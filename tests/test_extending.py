"""The examples of docs/extending.md, applied to a copy of the source."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
VERSION_FILE = "haztrace/platform/projection.py"


def apply(section, folder):
    """Applies the diffs under a heading, and returns the files that they name."""
    text = re.search(rf"^## {section}\n(.*?)^## ", PAGE, re.DOTALL | re.MULTILINE)[1]
    names = set()
    for sign, name, body in re.findall(r"```diff\n(---|\+\+\+) (\S+)\n(.*?)```", text, re.DOTALL):
        old = "\n".join(line[1:] for line in body.splitlines() if line[0] != "+")
        new = "\n".join(line[1:] for line in body.splitlines() if line[0] != "-")
        if sign == "---":
            source = (folder / name).read_text(encoding="utf-8")
            assert source.count(old) == 1, f"docs/extending.md no longer fits {name}"
            new = source.replace(old, new)
        (folder / name).write_text(new, encoding="utf-8")
        names.add(name)
    return names


def python(folder, *arguments, code=0):
    environment = os.environ | {"PYTHONPATH": str(folder)}
    result = subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    assert result.returncode == code, result.stdout + result.stderr
    return result.stdout


@pytest.mark.slow
def test_the_examples_work(tmp_path):
    for name in ("haztrace", "tests", "tools", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    edited = apply("A kind", tmp_path) | apply("A rule", tmp_path) | {VERSION_FILE}
    assert len(edited) <= 4
    assert apply("A field", tmp_path) and apply("A link type", tmp_path)
    for tool in re.findall(r"^python (tools/\S+)", PAGE, re.MULTILINE):
        python(tmp_path, tool)

    advice = python(tmp_path, "-m", "pytest", "tests/platform/test_graph_version.py", code=1)
    line = re.search(r'Add the line (\d+: "\w+",)', advice)[1]
    source = (tmp_path / VERSION_FILE).read_text(encoding="utf-8")
    (tmp_path / VERSION_FILE).write_text(source.replace("DIGESTS = {", f"DIGESTS = {{{line}"), encoding="utf-8")

    python(
        tmp_path,
        *("-m", "pytest", "-m", "not neo4j and not slow", "-k", "not (imports_with or each_link_type) or BACKS_UP"),
        *("tests/extended.py", "tests/test_declarations.py", "tests/evidence/test_link_roles.py"),
        *("tests/platform/test_graph_version.py", "tests/platform/test_formats.py"),
    )
