"""Short runs of the trials in benchmarks/durability.py, and storage that fails."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from trials import kill_writers, race_writers, start_log

import haztrace
from tests.support import CHAIN

posix_only = pytest.mark.skipif(os.name != "posix", reason="file size limits and user ids need POSIX")


@pytest.mark.slow
def test_a_killed_writer_loses_nothing_that_was_acknowledged(location):
    start_log(location)
    assert kill_writers(location, kills=5, seed=1)["acknowledged"] >= 5


def test_a_killed_server_loses_nothing_that_was_acknowledged(own_server):
    start_log(own_server.uri)
    assert kill_writers(own_server.uri, kills=1, seed=1, crash_server=own_server.crash_and_restart)["acknowledged"]


@pytest.mark.slow
def test_eight_processes_lose_no_update(location):
    start_log(location)
    race_writers(location, writers=8, increments=3)
    with haztrace.open(location) as log:
        assert [event.new for event in log.history("H-0") if event.field == "comment"] == list(map(str, range(25)))


def run_after(preparation, location, *arguments):
    """A command in a process that has rehearsed it on a copy, so that it has loaded all it needs."""
    script = (
        "import os, resource, shutil, sys, haztrace.cli as cli\n"
        "shutil.copyfile(sys.argv[2], 'rehearsal.db')\n"
        "cli.load_app()(['--log', 'rehearsal.db', *sys.argv[3:]], standalone_mode=False)\n"
        f"{preparation}\ncli.main()"
    )
    line = [sys.executable, "-c", script, "--log", *map(str, (location, *arguments))]
    return subprocess.run(line, capture_output=True, text=True)


@posix_only
@pytest.mark.slow
def test_a_full_disk_is_named_and_nothing_is_written(local, files):
    local.import_files(*files.graph(CHAIN))
    big = files.csv("big.csv", "id,kind,title", *(f"X{number},Cause,{'x' * 200}" for number in range(3000)))
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))"
    done = run_after(limit, local.location, "import", big)
    assert (done.returncode, "free" in done.stderr.lower(), "Traceback" in done.stderr) == (2, True, False)
    assert (local.verify().ok, local.verify().entries) == (True, 1)


@posix_only
@pytest.mark.slow
def test_a_read_only_folder_can_be_read_and_says_why_it_cannot_be_written(files):
    without_privileges = "if os.geteuid() == 0: os.setuid(65534)"
    with tempfile.TemporaryDirectory() as name:
        location = Path(name) / "log.db"
        with haztrace.open(location) as log:
            log.import_files(*files.graph(CHAIN))
        location.parent.chmod(0o555)
        assert run_after(without_privileges, location, "trace", "H1").returncode == 0
        done = run_after(without_privileges, location, "set", "H1", "title=x")
    assert (done.returncode, "where you may write" in done.stderr) == (2, True), done.stderr


@pytest.mark.slow
def test_a_mutated_backup_is_refused_or_restores_the_same_log(local, files, tmp_path):
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))
    head = local.backup("log.jsonl").head
    original, chance = (tmp_path / "log.jsonl").read_bytes(), random.Random(1)
    pieces = [b"", b"\n", b'"', b"[" * 5000, b"null", b"\xff", b"1e999", b"{}", b"-1"]
    for number in range(300):
        at = chance.randrange(120 if number % 3 == 0 else len(original))
        mutated = original[:at] + chance.choice(pieces) + original[at + chance.randrange(9) :]
        (tmp_path / "mutated.jsonl").write_bytes(mutated)
        with haztrace.open(tmp_path / f"{number}.db") as log:
            try:
                assert log.restore("mutated.jsonl").head == head
            except haztrace.HaztraceError:
                assert not log.exists()
