import os
import shutil

import pytest

import haztrace
from haztrace.dashboards.access.accounts import Accounts
from haztrace.platform import clock
from tests.dashboards.browser import PASSWORD, Visitor, chromium, find_chromium, serving
from tests.dashboards.support import AUTHORITY, MANAGER
from tests.support import CHAIN


@pytest.fixture
def chain(local, files):
    """H1, verified by T1 through M1 and R1, with a risk that may be accepted."""
    local.import_files(*files.graph(CHAIN))
    ranks = {"severity": "III", "frequency": "C", "residual_severity": "III", "residual_frequency": "E"}
    local.set("H1", ranks | {"acceptance_principle": "code of practice", "acceptance_reference": "Fictional code 1"})
    local.review("H1")
    local.import_files(files.runs(f"T1 pass {clock.now().isoformat()}"))
    return local


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the browser tests were skipped: chromium is missing")
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="package")
def team_site(demo_file, tmp_path_factory):
    """One server for all the tests that need one: the example, behind local accounts."""
    folder = tmp_path_factory.mktemp("site")
    accounts = Accounts(folder / "accounts.json")
    for name in ("Safety engineer", MANAGER, AUTHORITY, "Viewer", "Stranger"):
        accounts.set_password(name, PASSWORD)
    with haztrace.open(shutil.copy(demo_file, folder), user="tester") as log:
        log.set_roles("Viewer", "viewer")
        with serving(log.location, "--accounts", accounts.path) as url:
            yield url, log


@pytest.fixture
def visit(browser):
    """Opens browser windows, and afterwards checks that none asked anything of another host."""
    visitors = []

    def open_window(url):
        visitors.append(Visitor(browser, url))
        return visitors[-1]

    yield open_window
    for visitor in visitors:
        visitor.context.close()
    assert [url for visitor in visitors for url in visitor.outside_requests()] == []
