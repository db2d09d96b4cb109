"""A Neo4j log is restored and rebuilt in batches. It survives a stop after any, and is never read half built."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest

import haztrace
from haztrace.platform import neo4j_building, notices
from haztrace.platform.neo4j_building import Builder
from tests.support import CHAIN, Cli, refusal

KILLED_RESTORE = """
import os, sys, haztrace
from haztrace.platform import neo4j_building, neo4j_transaction
neo4j_building.BATCH_OPERATIONS = 4
mark = neo4j_transaction.Neo4jTransaction.mark
def die_inside_a_batch(self, **properties):
    mark(self, **properties)
    if self.state.stage == sys.argv[3] and self.state.done:
        os._exit(9)
neo4j_transaction.Neo4jTransaction.mark = die_inside_a_batch
haztrace.open(sys.argv[1]).restore(sys.argv[2])
"""


class Stopped(Exception):
    pass


@pytest.fixture
def backup(local, files, tmp_path, monkeypatch):
    monkeypatch.setattr(neo4j_building, "BATCH_OPERATIONS", 4)
    local.import_files(*files.graph(f"{CHAIN}; H2; M1 MITIGATES H2", "T1 fail 2025-01-10"))
    local.set("R1", {"title": "Reworded"})
    local.retire("H2")
    local.backup(tmp_path / "log.jsonl")
    return tmp_path / "log.jsonl"


@pytest.fixture
def log(database):
    with haztrace.open(database.uri) as opened:
        yield opened


@contextmanager
def stopping_after(steps):
    step = Builder._step
    counter = count()

    def limited(*arguments):
        if next(counter) >= steps:
            raise Stopped
        return step(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Builder, "_step", limited)
        yield


def assert_same(log, local):
    assert log.network() == local.network()
    assert log.verify() == local.verify()


@pytest.mark.slow
def test_a_restore_that_is_stopped_again_and_again_gets_there(log, local, backup):
    stops = 0
    while stops < 50:
        try:
            with stopping_after(2):
                log.restore(backup)
            break
        except Stopped:
            stops += 1
    assert 3 < stops < 50
    assert_same(log, local)


@pytest.mark.slow
def test_a_killed_restore_cannot_be_read_and_is_finished_by_the_same_command(log, local, backup, database):
    script = [sys.executable, "-c", KILLED_RESTORE, database.uri, backup, neo4j_building.COPYING]
    assert subprocess.run(script, check=False).returncode == 9
    assert database.run("MATCH (o:JournalOperation) RETURN count(o) AS n") == [{"n": 4}]
    for command in (["trace", "H1"], ["init"], ["backup", "copy.jsonl"], ["verify", "--rebuild"]):
        assert "has not finished" in Cli(database.uri)(*command, code=2).stderr
    log.restore(backup)
    assert_same(log, local)


@pytest.mark.slow
def test_whoever_comes_next_finishes_the_graph_of_a_killed_restore(log, local, backup, database):
    script = [sys.executable, "-c", KILLED_RESTORE, database.uri, backup, neo4j_building.REPLAYING]
    assert subprocess.run(script, check=False).returncode == 9
    assert log.cypher("MATCH (r:TestRun) RETURN r.outcome AS outcome").rows == ({"outcome": "fail"},)
    assert_same(log, local)


def test_another_backup_takes_the_place_of_an_unfinished_one(log, backup):
    with stopping_after(3), pytest.raises(Stopped):
        log.restore(backup)
    log.restore(Path(__file__).parents[1] / "fixtures" / "format-1.jsonl")
    assert log.verify().ok


@pytest.mark.slow
@pytest.mark.parametrize("steps", [1, 3, 7])
def test_a_stopped_rebuild_is_backed_up_as_it_is_and_finished_before_a_read(log, local, backup, database, steps):
    log.restore(backup)
    with stopping_after(steps), pytest.raises(Stopped):
        log.verify(rebuild=True)
    log.backup("again.jsonl")
    assert Path("again.jsonl").read_bytes() == backup.read_bytes()
    assert database.run("MATCH (n:HazardLog) RETURN n.stage IS NOT NULL AS unfinished") == [{"unfinished": True}]
    assert log.trace("H1").verdict == "failed"
    assert_same(log, local)


def test_a_log_whose_graph_is_cleared_is_not_taken_for_an_empty_one(log, backup, files):
    log.import_files(*files.graph("H5"))
    with stopping_after(1), pytest.raises(Stopped):
        log.verify(rebuild=True)
    assert "already holds a log" in refusal(log.restore, backup)
    assert [hazard.id for hazard in log.list("Hazard")] == ["H5"]


@pytest.mark.slow
def test_several_programs_share_the_rebuild_after_an_upgrade(log, local, backup, database):
    def network(_):
        with haztrace.open(database.uri) as other:
            return other.network()

    log.restore(backup)
    database.run("MATCH (n:HazardLog) SET n.graph_version = 0")
    log.backup("again.jsonl")
    assert database.run("MATCH (n:HazardLog) RETURN n.graph_version AS version") == [{"version": 0}]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(network, range(3))) == [local.network()] * 3


def test_a_damaged_journal_does_not_cost_the_graph(log, backup, database):
    log.restore(backup)
    database.run("MATCH (o:JournalOperation) SET o.line = replace(o.line, 'fail', 'pass')")
    with pytest.raises(haztrace.DamagedLogError):
        log.verify(rebuild=True)
    assert log.trace("H1").verdict == "failed"


def test_a_restore_says_how_far_it_has_got(location, backup, monkeypatch, caplog):
    monkeypatch.setattr(notices, "SECONDS_BETWEEN_NOTICES", 0)
    with haztrace.open(location) as log:
        log.restore(backup)
    assert "Checking the backup: 100%" in caplog.messages
    assert caplog.messages[-1] in ("Restoring: 100%", "Replaying the journal: 100%")
