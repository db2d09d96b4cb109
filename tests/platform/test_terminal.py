"""The command line as a real process: a full disk behind its output, and the demo's commands as they are printed."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import CHAIN

ROOT = Path(__file__).parents[2]
pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and sh")]


@pytest.mark.parametrize("arguments", [["check"], ["check", "--json"], ["--help"]])
def test_a_full_output_gets_one_line_and_is_not_taken_for_findings(local, files, arguments):
    local.import_files(*files.graph(CHAIN))
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "haztrace", "--log", local.location, *arguments]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "The output cannot be written: No space left" in done.stderr


def test_what_the_neo4j_demo_says_to_try_works_in_a_shell_that_knows_nothing(database, example, tmp_path):
    """The Makefile's own recipe, with the tests' server in place of the one that `make` would start."""
    example.backup("example.jsonl")
    login = f"export HAZTRACE_LOG={database.uri} NEO4J_USERNAME={database.auth[0]} NEO4J_PASSWORD={database.auth[1]}"
    programs = tmp_path / "programs"
    programs.mkdir()
    (programs / "haztrace").symlink_to(Path(sys.executable).with_name("haztrace"))
    (programs / "python").write_text(f"#!/bin/sh\n[ $2 != env ] || echo '{login}'\n")
    (programs / "python").chmod(0o700)
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    Path("Makefile").write_text(makefile.replace("BIN := .venv/bin", "BIN := programs").replace(": $(DEV)", ":"))

    def shell(script):
        environment = {"PATH": os.defpath, "PYTHONPATH": str(ROOT), "HAZTRACE_USER": "tester"}
        return subprocess.run(["sh", "-c", script], env=environment, capture_output=True, text=True, check=False)

    demo = shell(f"({login}; programs/haztrace restore example.jsonl) && make -s demo-neo4j")
    assert demo.returncode == 0, demo.stderr
    tried = shell(demo.stdout.partition("Try next:")[2])
    assert (tried.stderr, "SR-302" in tried.stdout) == ("", True)
