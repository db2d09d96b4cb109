"""Schemathesis makes requests from the OpenAPI description, and checks the answers against it."""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import urlsplit

import haztrace
from tests.api.support import Api
from tests.dashboards.browser import serving
from tests.support import CHAIN


def route_of(exchange):
    return urlsplit(exchange["request"]["url"]).path.split("/")[3]


def test_the_server_keeps_to_its_description(database, files, tmp_path):
    with haztrace.open(database.uri) as log, serving(database.uri) as url:
        log.import_files(*files.graph(CHAIN.replace("H1", "H-1"), "T1 pass 2025-01-10"))
        token = Api(url, log).token("Nightly tests")
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{url}/api/v1/openapi.json"]
        command += ["--header", f"Authorization: Bearer {token}", "--seed", "1", "--max-examples", "10"]
        command += ["--phases", "examples,fuzzing", "--suppress-health-check", "all", "--no-shrink"]
        command += ["--request-timeout", "120", "--report-har-path", tmp_path / "requests.har"]
        # A text can fit the description and still be no date, kind or id, so a refusal of it is no fault.
        command += ["--checks", "all", "--exclude-checks", "positive_data_acceptance"]
        environment = {"no_proxy": "127.0.0.1", "SCHEMATHESIS_HOOKS": str(Path(__file__).with_name("real_values.py"))}
        run = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
        assert run.returncode == 0, run.stdout + run.stderr

        exchanges = json.loads((tmp_path / "requests.har").read_text(encoding="utf-8"))["log"]["entries"]
        statuses = Counter(exchange["response"]["status"] for exchange in exchanges)
        print(statuses)
        assert 429 not in statuses
        assert statuses[200] > statuses[400] > 0
        answered = {route_of(exchange) for exchange in exchanges if exchange["response"]["status"] == 200}
        assert answered == set(map(route_of, exchanges))
        assert log.verify().ok
