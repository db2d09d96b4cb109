"""Schemathesis makes requests from the OpenAPI description, and checks the answers against it."""

import os
import subprocess
import sys
from pathlib import Path

import haztrace
from tests.api.support import Api
from tests.dashboards.browser import serving
from tests.support import CHAIN


def test_the_server_keeps_to_its_description(database, files):
    with haztrace.open(database.uri) as log, serving(database.uri) as url:
        log.import_files(*files.graph(CHAIN.replace("H1", "H-1"), "T1 pass 2025-01-10"))
        token = Api(url, log).token("Nightly tests")
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{url}/api/v1/openapi.json"]
        command += ["--header", f"Authorization: Bearer {token}", "--seed", "1", "--max-examples", "15"]
        command += ["--rate-limit", "9/s"]  # or the server would refuse the later requests unread
        command += ["--phases", "examples,coverage,fuzzing", "--suppress-health-check", "all"]
        # A text can fit the description and still be no date, kind or id, so a refusal of it is no fault.
        command += ["--checks", "all", "--exclude-checks", "positive_data_acceptance"]
        run = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"no_proxy": "127.0.0.1"})
        assert run.returncode == 0, run.stdout + run.stderr
        assert "Rate limited" not in run.stdout
        assert log.verify().ok
