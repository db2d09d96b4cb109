import os
import shutil
import sys
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

import neo4j
import pytest
from filelock import FileLock
from neo4j_server import SHORT_LIVED, Server, free_port, missing_tools, temporary_server

import haztrace
from haztrace import demo
from haztrace.platform import clock
from tests.support import Cli, Database, Files, refuse_unless_throwaway

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"
OUTER_ENVIRONMENT = dict(os.environ)
MAIN_MODULE = sys.modules["__main__"]
MOST_WORKERS = 4  # each one starts its own Neo4j


def pytest_collection_modifyitems(items):
    """Marks each test that needs the Neo4j server or the browser, so that `-m` can leave it out."""
    for item in items:
        on_neo4j = getattr(item, "callspec", None) and item.callspec.params.get("location") == "neo4j"
        if on_neo4j or {"neo4j_login", "own_server"} & set(item.fixturenames):
            item.add_marker("neo4j")
        if "browser" in item.fixturenames:
            item.add_marker("browser")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Tests wipe their database, so they must take turns on a server that was given to them."""
    if OUTER_ENVIRONMENT.get("HAZTRACE_TEST_NEO4J_URI"):
        return 0
    return min(os.cpu_count() or 1, MOST_WORKERS)


def pytest_terminal_summary(terminalreporter):
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", []))
    for reason, count in reasons.items():
        terminalreporter.write_line(f"{count} tests: {reason.removeprefix('Skipped: ')}", yellow=True)


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path):
    """No test sees the developer's own log or credentials."""
    for name in ("HAZTRACE_LOG", "NEO4J_USERNAME", "NEO4J_PASSWORD", "NEO4J_DATABASE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HAZTRACE_USER", "tester")
    monkeypatch.chdir(tmp_path)
    sys.modules["__main__"] = MAIN_MODULE  # Streamlit leaves its script there, and multiprocessing would run it


def require_java():
    if missing := missing_tools():
        give_up = pytest.fail if OUTER_ENVIRONMENT.get("CI") else pytest.skip
        give_up(f"the Neo4j tests were skipped, because {' and '.join(missing)} cannot be found")


@pytest.fixture
def own_server():
    """A server that no other test uses, so that it may be killed."""
    require_java()
    with patch.dict(os.environ), temporary_server(java_options=SHORT_LIVED) as server:
        yield server


@pytest.fixture(scope="session")
def neo4j_login(tmp_path_factory):
    if uri := OUTER_ENVIRONMENT.get("HAZTRACE_TEST_NEO4J_URI"):
        if int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1)) > 1:
            pytest.fail("Several workers cannot share the server in HAZTRACE_TEST_NEO4J_URI. Leave out -n.", False)
        username, password = (
            OUTER_ENVIRONMENT.get(f"HAZTRACE_TEST_{name}") or OUTER_ENVIRONMENT.get(name)
            for name in ("NEO4J_USERNAME", "NEO4J_PASSWORD")
        )
        yield uri, (username or "neo4j", password or "")
        return
    require_java()
    server = Server(tmp_path_factory.mktemp("neo4j"), free_port(), java_options=SHORT_LIVED)
    try:
        server.start()
        yield server.uri, server.auth
    finally:
        server.stop()


@pytest.fixture(scope="session")
def neo4j_database(neo4j_login):
    uri, auth = neo4j_login
    with neo4j.GraphDatabase.driver(uri, auth=auth) as driver:
        database = Database(uri, auth, driver)
        refuse_unless_throwaway(database, OUTER_ENVIRONMENT.get("HAZTRACE_LOG", ""))
        yield database


@pytest.fixture
def database(neo4j_database, monkeypatch):
    """An empty Neo4j database."""
    monkeypatch.setenv("NEO4J_USERNAME", neo4j_database.auth[0])
    monkeypatch.setenv("NEO4J_PASSWORD", neo4j_database.auth[1])
    yield neo4j_database
    neo4j_database.wipe()


@pytest.fixture(params=["embedded", "neo4j"])
def location(request, tmp_path):
    return request.getfixturevalue("database").uri if request.param == "neo4j" else str(tmp_path / "log.db")


@pytest.fixture
def log(location):
    with haztrace.open(location) as opened:
        yield opened


@pytest.fixture
def local(tmp_path):
    """An embedded log, for tests that are about files and not about stores."""
    with haztrace.open(tmp_path / "local.db") as opened:
        yield opened


@pytest.fixture(scope="session")
def demo_file(tmp_path_factory):
    """The example project, loaded once for the whole run and all its workers. Open only a copy of it."""
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    path = folder / demo.DEFAULT_LOG
    with FileLock(folder / "demo.lock"):
        if not path.exists():
            unfinished = tmp_path_factory.mktemp("demo") / "demo.db"
            with haztrace.open(unfinished, user="tester") as log:
                demo.load(log)
            unfinished.rename(path)
    return path


@pytest.fixture
def example(demo_file, tmp_path):
    """This test's own copy of the example project, as an open log."""
    with haztrace.open(shutil.copy(demo_file, tmp_path)) as log:
        yield log


@pytest.fixture
def example_cli(demo_file, tmp_path):
    """The command line on this test's own copy of the example project."""
    return Cli(shutil.copy(demo_file, tmp_path))


@pytest.fixture
def cli(location):
    return Cli(location)


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.fixture
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the outside test data in ../shared/data is absent")
    return SHARED_DATA


@pytest.fixture
def shared_tables(shared_data):
    return shared_data / "tables"


class FakeClock:
    def __init__(self):
        self.time = datetime(2025, 6, 15, 12, tzinfo=UTC)

    def now(self):
        self.time += timedelta(milliseconds=1)
        return self.time

    def advance(self, **amount):
        self.time += timedelta(**amount)


@pytest.fixture
def time(monkeypatch):
    """Noon UTC on 2025-06-15, until a test moves it."""
    fake = FakeClock()
    monkeypatch.setattr(clock, "now", fake.now)
    return fake
