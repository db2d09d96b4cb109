import shutil

import pytest

import haztrace
from tests.api.support import Api
from tests.dashboards.browser import serving


@pytest.fixture(scope="package")
def api(demo_file, tmp_path_factory):
    """One real server on a copy of the example, behind local accounts."""
    folder = tmp_path_factory.mktemp("api")
    accounts = folder / "accounts.json"
    with haztrace.open(shutil.copy(demo_file, folder), user="tester") as log:
        log.set_roles("Nightly tests", "engineer")
        log.set_roles("Viewer", "viewer")
        with serving(log.location, "--accounts", accounts) as url:
            yield Api(url, log, accounts)


@pytest.fixture
def client(api):
    with api.client("Nightly tests") as opened:
        yield opened
