"""A writer that stands still keeps others waiting only for a time, and they are told who it is."""

import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import psutil
import pytest

import haztrace
from haztrace.platform import waiting
from tests.support import refusal

HOLDER = """
import sys
from haztrace.platform.locations import open_store
from haztrace.queries.derived.deriver import RuleDeriver
open_store(sys.argv[1], RuleDeriver()).write(lambda transaction: input("holding\\n"), "Holder")
"""


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setenv("HAZTRACE_WAIT", "1")
    monkeypatch.setattr(waiting, "SECONDS_IN_SILENCE", 0.3)


@contextmanager
def suspended_writer(location):
    command = [sys.executable, "-c", HOLDER, location]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as holder:
        assert holder.stdout.readline() == "holding\n"
        psutil.Process(holder.pid).suspend()
        try:
            yield holder.pid
        finally:
            psutil.Process(holder.pid).resume()
            holder.communicate("\n")
    assert holder.returncode == 0


@pytest.mark.slow
def test_a_suspended_writer_is_named_and_not_waited_for_without_end(log, files, caplog, tmp_path):
    log.import_files(*files.graph("H1"))
    with suspended_writer(log.location) as process:
        with pytest.raises(haztrace.StoreError, match=rf"is held by Holder \(process {process} on .*wrote nothing"):
            log.set("H1", {"title": "Blocked"})
        assert f"Waiting up to 1 seconds for Holder (process {process}" in caplog.text
        assert log.show("H1").at_entry == 1
    assert log.set("H1", {"title": "Free"}).entry == 2
    assert not list(tmp_path.glob("*.writer"))


@pytest.mark.parametrize("statements", [["BEGIN EXCLUSIVE"], ["BEGIN", "SELECT * FROM head"]])
@pytest.mark.slow
def test_another_program_that_holds_the_file_is_not_waited_for_either(local, files, statements):
    local.import_files(*files.graph("H1"))
    with closing(sqlite3.connect(local.location, isolation_level=None)) as other:
        for statement in statements:
            other.execute(statement).fetchall()
        with pytest.raises(haztrace.StoreError, match="is held by another program"):
            local.set("H1", {"title": "Blocked"})
    assert local.show("H1").item.title != "Blocked"


@pytest.mark.parametrize("seconds", ["soon", "-1", "1.5", "9" * 400])
def test_a_wait_that_is_no_number_of_seconds_is_refused(local, monkeypatch, seconds):
    monkeypatch.setenv("HAZTRACE_WAIT", seconds)
    assert "HAZTRACE_WAIT" in refusal(local.init)
