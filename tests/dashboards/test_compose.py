"""docker-compose.yml and the Dockerfile, as far as they can be tried without Docker."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import yaml
from typer.testing import CliRunner

import haztrace
from tests.dashboards.browser import PASSWORD, serving
from tests.support import APP, Cli

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text(encoding="utf-8"))
DOCKERFILE = (ROOT / "Dockerfile").read_text(encoding="utf-8")
HEALTH_CHECK, COMMAND = map(json.loads, re.findall(r"CMD (\[.*\])", DOCKERFILE))
DATABASE, DASHBOARDS = COMPOSE["services"]["neo4j"], COMPOSE["services"]["dashboards"]


def environment_with(**dot_env):
    def filled(variable):
        return dot_env[variable[1]] if variable[2] == ":?" else dot_env.get(variable[1], variable[3])

    settings = DASHBOARDS["environment"].items()
    return {name: re.sub(r"\$\{(\w+)(:\?|:?-)(.*)\}", filled, value) for name, value in settings}


def test_the_database_is_private_and_has_no_default_password():
    assert "ports" not in DATABASE
    assert all(COMPOSE["networks"][name]["internal"] for name in DATABASE["networks"])
    assert DATABASE["environment"]["NEO4J_AUTH"].startswith("neo4j/${NEO4J_PASSWORD:?")
    assert DATABASE["volumes"][0].split(":")[0] in COMPOSE["volumes"]
    assert DASHBOARDS["depends_on"]["neo4j"]["condition"] == "service_healthy"
    assert re.findall(r"^USER (\d+)", DOCKERFILE, re.MULTILINE) == ["10001"]


@pytest.mark.parametrize(
    ("password", "calls"),
    [
        ("ordinary one", ["start neo4j neo4j/ordinary one"]),
        ("-dash first", ["neo4j-admin dbms set-initial-password -- -dash first", "start neo4j "]),
    ],
)
def test_a_password_that_looks_like_an_option_never_reaches_the_images_own_start(tmp_path, password, calls):
    """The image's programs are replaced by ones that say how they were called."""
    for name, script in {
        "neo4j-admin": 'echo neo4j-admin "$@"',
        "chown": "",
        "start": 'echo start $1 "$NEO4J_AUTH"',
    }.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o700)
    *shell, script = DATABASE["entrypoint"]
    script = script.replace("$$", "$").replace("/startup/docker-entrypoint.sh", "start")
    environment = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "NEO4J_AUTH": f"neo4j/{password}"}
    done = subprocess.run([*shell, script], env=environment, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == calls


def test_the_image_alone_refuses_to_start_without_sign_in():
    assert "people must sign in" in Cli("log.db")(*COMMAND[1:], code=2).stderr


def test_the_images_commands_run_against_neo4j(database, visit, tmp_path):
    """On loopback and a free port, in place of the container's own."""
    settings = environment_with(
        NEO4J_PASSWORD=database.auth[1], HAZTRACE_ADMINISTRATOR="First", HAZTRACE_ACCOUNTS=str(tmp_path / "a.json")
    )
    settings |= {"HAZTRACE_LOG": database.uri.replace("neo4j:", "bolt:"), "NEO4J_USERNAME": database.auth[0]}
    del settings["HAZTRACE_URL"]
    assert CliRunner().invoke(APP, ["account", "add", "First"], input=PASSWORD, env=settings).exit_code == 0
    options = [{"0.0.0.0": "127.0.0.1", "8501": "0"}.get(word, word) for word in COMMAND[2:]]
    with serving(settings["HAZTRACE_LOG"], *options, **settings) as url:
        health_check = [sys.executable, *(word.replace("8501", str(urlsplit(url).port)) for word in HEALTH_CHECK[1:])]
        assert subprocess.run(health_check, check=False).returncode == 0
        first = visit(url).sign_in("First")
        first.press("Start the log")
        first.submit()
        first.sees("The log is started")
        first.follow("people")
        first.press("Give roles")
        first.submit()
        first.sees("The roles are recorded")
    with haztrace.open(database.uri) as log:
        assert log.roles_of("First") == ("administrator",)
