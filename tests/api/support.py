"""Calling a real server."""

from dataclasses import dataclass
from pathlib import Path

import httpx

from haztrace import HazardLog
from tests.support import Cli


@dataclass
class Api:
    url: str
    log: HazardLog
    accounts: Path | None = None

    def token_command(self, *arguments):
        options = ["--accounts", self.accounts] if self.accounts else []
        return Cli(self.log.location).json("token", *arguments, *options)

    def token(self, name):
        return self.token_command("add", name)["token"]

    def client(self, name=None, token=None):
        token = self.token(name) if name else token
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        return httpx.Client(base_url=f"{self.url}/api/v1", headers=headers, trust_env=False, timeout=300)


def upload(client, *paths, **options):
    return client.post("/import", files=[("files", (path.name, path.read_bytes())) for path in paths], data=options)


def refused(response, status):
    assert response.status_code == status, response.text
    assert set(response.json()) == {"error", "problems"}
    assert "Traceback" not in response.text
    return response.json()["error"]


def junit(folder, timestamp="", **outcomes):
    """A report with a test of each name. The outcome is "pass" or "fail"."""
    cases = ""
    for name, outcome in outcomes.items():
        cases += f'<testcase name="{name}">{"<failure/>" if outcome == "fail" else ""}</testcase>'
    when = f' timestamp="{timestamp}"' if timestamp else ""
    path = folder / "results.xml"
    path.write_text(f'<testsuite name="nightly"{when}>{cases}</testsuite>')
    return path
