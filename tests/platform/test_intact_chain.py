"""Nothing is signed or issued from a journal that was edited by hand, even where a cache hides the edit."""

import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

import haztrace
from haztrace.platform import embedded_graph, embedded_store, neo4j_transaction, store
from tests.support import CHAIN, Cli

SIGNED_OR_ISSUED = [
    lambda log: log.approve("H1"),
    lambda log: log.close("H1"),
    lambda log: log.waive("orphan", "H1", why="Accepted"),
    lambda log: log.baseline("Review"),
    lambda log: log.approve_change("ECN-1"),
    lambda log: log.readiness(),
    lambda log: log.trace_matrix(),
    lambda log: log.report("hazard-log", "out.html"),
    lambda log: log.report("dossier", "out.zip"),
    lambda log: log.export("out.xlsx"),
    lambda log: log.export("out.reqif"),
    lambda log: log.export("out.graphml"),
    lambda log: log.export_mef("H1", "out.xml"),
]
EDITS = {
    "a setting": ("line = replace({0}line, 'en50126', 'rspp')", "entry 1 was altered"),
    "an item": ("line = replace({0}line, 'fail', 'pass')", "entry 2 .* was altered"),
    "the index": ("item = CASE {0}item WHEN '' THEN 'hidden' ELSE {0}item END", "index of the log's settings"),
}


@pytest.mark.parametrize("edited", EDITS)
def test_an_open_log_signs_and_issues_nothing_after_an_edit_by_hand(log, files, request, monkeypatch, edited):
    monkeypatch.setattr(embedded_graph, "SNAPSHOT_AFTER", 1)
    log.init("en50126")
    log.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))
    log.readiness()
    assignment, message = EDITS[edited]
    if "://" in log.location:
        request.getfixturevalue("database").run("MATCH (o:JournalOperation) SET o." + assignment.format("o."))
    else:
        with closing(sqlite3.connect(log.location)) as connection:
            connection.executescript("UPDATE operation SET " + assignment.format(""))
    for act in SIGNED_OR_ISSUED:
        with pytest.raises(haztrace.DamagedLogError, match=message):
            act(log)
    assert "Restore the log" in Cli(log.location)("report", "hazard-log", "-o", "out.html", code=2).stderr
    assert not list(Path().glob("out.*"))


def test_a_large_file_is_checked_again_only_after_someone_else_wrote_to_it(local, files, monkeypatch):
    monkeypatch.setattr(embedded_store, "_QUICK_TO_CHECK", 0)
    local.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))
    local.baseline("First")
    with monkeypatch.context() as patch:
        patch.delattr(store, "chained")
        local.set("H1", {"title": "Our own edit"})
        assert local.baseline("Second").written
    time.sleep(0.05)  # a file's time moves in ticks
    with closing(sqlite3.connect(local.location)) as connection:
        connection.executescript("UPDATE operation SET line = replace(line, 'fail', 'pass')")
    local.set("H1", {"title": "An ordinary edit does not look"})
    with pytest.raises(haztrace.DamagedLogError):
        local.baseline("Third")


@pytest.mark.parametrize("position", [-7, None, 10**6])
def test_neo4j_gives_every_line_of_a_page_that_comes_in_parts(database, files, monkeypatch, position):
    monkeypatch.setattr(neo4j_transaction, "OPERATIONS_AT_A_TIME", 3)
    with haztrace.open(database.uri, user="tester") as log:
        log.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))
        log.set("H1", {"description": "A long text. " * 100, "comment": "Short"})
        assert log.baseline("Whole").written
        slipped_in = "null" if position is None else position
        database.run(f"CREATE (:JournalOperation {{seq: 1, position: {slipped_in}, line: 'slipped in'}})")
        with pytest.raises(haztrace.DamagedLogError, match=r"entry 1 .*was altered"):
            log.baseline("Altered")
