"""`import --server`, the commands for tokens, and the manual's CI job."""

import os
import re
import shutil
import subprocess
import sys
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

import pytest
from typer.testing import CliRunner

import haztrace
from haztrace.platform import clock
from tests.api.support import Api, junit, refused
from tests.dashboards.browser import PASSWORD, serving
from tests.support import APP, Cli

MANUAL = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_remote_import_prints_what_a_local_one_does(files, tmp_path, monkeypatch):
    first = files.csv("items.csv", "id,kind,title,Colour", "H1,Hazard,Überfahrt,red", "H2,Hazard,Second,blue")
    (tmp_path / "later").mkdir()
    second = files.csv("later/items.csv", "id,kind,title,Colour", "H1,Hazard,Edited,red")
    bad = files.csv("bad.csv", "id,kind,title", "X1,Hazzard,One", "X2,Nothing,Two")
    steps = [
        (0, first, "--dry-run"),
        (0, first, "--write-mapping", "columns.toml"),
        (0, first, "--mapping", "columns.toml", "--why", "First"),
        (0, first),
        (0, second, "--dry-run", "--retire-absent"),
        (0, second, "--dry-run", "--json"),
        (0, second, "--retire-absent", "--json"),
        (2, bad),
        (2, first, "--date-order", "ymd"),
        (2, files.csv("empty.csv")),
    ]
    local = Cli("here.db")
    with haztrace.open(tmp_path / "there.db") as log, serving(log.location) as url:
        monkeypatch.setenv("HAZTRACE_TOKEN", Api(url, log).token("Nightly tests"))
        for code, *arguments in steps:
            expected = local("import", *arguments, code=code)
            remote = Cli("unused.db")("import", "--server", url, *arguments, code=code)
            assert remote.stdout == expected.stdout
            assert remote.stderr == re.sub(r"\S*here\.db", url, expected.stderr)
        assert (log.history()[-1].who, log.history("H1")[0].why) == ("Nightly tests", "First")
    assert not Path("unused.db").exists()


@pytest.mark.parametrize(("status", "words"), [(307, "follows no redirect"), (200, "not from"), (502, "not from")])
def test_only_haztrace_gets_the_files(files, monkeypatch, status, words):
    asked = []

    class Proxy(BaseHTTPRequestHandler):
        def do_POST(self):
            asked.append(self.path)
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(b"{}")

    monkeypatch.setenv("HAZTRACE_TOKEN", "fictional")
    with HTTPServer(("127.0.0.1", 0), Proxy) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        assert words in Cli("log.db")("import", "--server", url, files.csv("a.csv"), code=2).stderr
        server.shutdown()
    assert asked == ["/api/v1/import"]


@pytest.mark.slow
def test_a_remote_import_says_what_is_missing(api, files, monkeypatch):
    def message(*arguments, url=api.url):
        return Cli("log.db")("import", "--server", url, *arguments, code=2).stderr

    table = files.csv("a.csv", "id,kind,title")
    monkeypatch.delenv("HAZTRACE_TOKEN", raising=False)
    assert "HAZTRACE_TOKEN" in message(table)
    monkeypatch.setenv("HAZTRACE_TOKEN", "fictional")
    assert "does not know this token" in message(table)
    assert "absent.csv" in message("absent.csv")
    assert "Leave out --as" in message(table, "--as", "Safety authority")
    assert "like https://" in message(table, url="")


def test_the_commands_for_tokens(time, monkeypatch):
    monkeypatch.setenv("HAZTRACE_ACCOUNTS", "accounts.json")
    cli = Cli("log.db")
    assert "has passed" in cli("token", "add", "CI", "--expires", "2025-06-14", code=2).stderr
    assert "YYYY-MM-DD" in cli("token", "add", "CI", "--expires", "03/04/2030", code=2).stderr
    token = cli("token", "add", "CI", "--expires", "2025-06-15").stdout.strip()
    listed = {"id": token[:12], "name": "CI", "created": "2025-06-15", "expires": "2025-06-15", "expired": False}
    assert cli.json("token", "list") == [listed]
    time.advance(days=1)
    assert "(expired)" in cli("token", "list").stdout
    assert "token list" in cli("token", "revoke", "nobody", code=2).stderr
    CliRunner().invoke(APP, ["account", "add", "CI"], input=PASSWORD)
    cli("account", "remove", "ci")
    assert cli.json("token", "list") == []
    Path("accounts.tokens.json").write_text("{")
    assert "not as haztrace wrote it" in cli("token", "add", "CI", code=2).stderr


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="the CI job needs curl and jq")
def test_the_ci_job_of_the_manual_fails_when_the_evidence_does(database, files, tmp_path):
    sketch = "M1 MITIGATES H-1; M2 MITIGATES H-2; R1 IMPLEMENTS M1; R2 IMPLEMENTS M2; T1 VERIFIES R1; T2 VERIFIES R2"
    script = re.search(r"```sh\n(.*?)```", MANUAL, re.DOTALL)[1]
    with haztrace.open(database.uri) as log, serving(database.uri) as url:
        log.import_files(*files.graph(f"{sketch}; E1 SATISFIES R1; E1 SATISFIES R2"))
        api = Api(url, log)
        with api.client() as stranger:
            refused(stranger.get("/check"), 401)  # although these pages have no sign-in
        environment = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
        environment |= {"HAZTRACE_URL": url, "HAZTRACE_TOKEN": api.token("Nightly tests"), "no_proxy": "127.0.0.1"}
        environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), environment["PATH"]])

        def job():
            return subprocess.run(["sh", "-c", script], env=environment, capture_output=True, text=True)

        junit(tmp_path, (clock.now() + timedelta(seconds=1)).isoformat(), T1="pass", T2="pass")
        passed = job()
        assert passed.returncode == 0, passed
        junit(tmp_path, (clock.now() + timedelta(seconds=1)).isoformat(), T1="pass", T2="fail")
        failed = job()
        assert failed.returncode == 1, failed
        assert "H-1 is verified\nH-2 is failed" in failed.stdout
        entries = log.history()
        assert entries[-1].who == "Nightly tests"
        assert job().returncode == 1
        assert log.history() == entries
