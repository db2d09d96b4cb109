import re
import subprocess
import sys
from pathlib import Path

import neo4j
import pytest
from neo4j_server import free_port

import haztrace
from haztrace import demo, queries
from haztrace.graph_schema.kinds import KINDS
from haztrace.platform.locations import open_store
from haztrace.platform.neo4j_transaction import Neo4jTransaction
from haztrace.queries.derived.deriver import RuleDeriver
from tests.support import CHAIN, Cli, refuse_unless_throwaway

CYPHER_FILES = sorted(Path(queries.__file__).parent.rglob("*.cypher"))


@pytest.fixture
def log(database, files):
    with haztrace.open(database.uri) as opened:
        opened.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))
        yield opened


def one_line_error(location):
    command = [sys.executable, "-m", "haztrace", "--log", location, "check"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    return done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["neo4j", "bolt"])
def test_a_server_that_is_down_gets_one_line(scheme):
    assert "Cannot reach Neo4j" in one_line_error(f"{scheme}://127.0.0.1:{free_port()}")


@pytest.mark.parametrize("password", ["wrong-password", ""])
def test_a_wrong_password_gets_one_line(database, monkeypatch, password):
    monkeypatch.setenv("NEO4J_PASSWORD", password)
    assert "NEO4J_PASSWORD" in one_line_error(database.uri)


@pytest.mark.slow
def test_a_mistyped_port_gets_one_line():
    assert "Check the address" in one_line_error("bolt://127.0.0.1:768seven")


def test_a_password_in_the_address_is_refused_and_not_repeated():
    assert "secret" not in one_line_error(f"neo4j://neo4j:secret@127.0.0.1:{free_port()}")


@pytest.mark.usefixtures("log")
def test_constraints_and_indexes_follow_the_schema(database):
    indexed = {row["labelsOrTypes"][0] for row in database.run("SHOW RANGE INDEXES YIELD labelsOrTypes")}
    assert indexed >= KINDS.keys()
    with pytest.raises(neo4j.exceptions.ConstraintError):
        database.run("CREATE (:Item {id: 'H1'})")


def ways_in(plan):
    """The operators with which a plan finds nodes or links other than by following a link."""
    name = plan["operatorType"].partition("@")[0]
    own = {name} if "Scan" in name or "Seek" in name else set()
    return own.union(*map(ways_in, plan.get("children", [])))


@pytest.mark.parametrize("content", ["one chain", "the example"])
def test_a_traversal_runs_as_pasted_and_starts_from_the_index_of_ids(database, files, content):
    with haztrace.open(database.uri) as log:
        demo.load(log) if content == "the example" else log.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))
    database.run("CALL db.prepareForReplanning()")  # else the plans follow the statistics that earlier tests left
    traversals = {file: text for file in CYPHER_FILES if "$ids" in (text := file.read_text())}
    assert traversals
    for file, text in traversals.items():
        assert re.search(r"// :param (ids =>|\{ids:) \[", text), file
        plan = database.driver.execute_query(f"EXPLAIN {text}", ids=["H1"]).summary.plan
        assert ways_in(plan) == {"NodeUniqueIndexSeek"}, file


@pytest.mark.parametrize(
    ("tampering", "message"),
    [
        ("MATCH (n:TestRun) SET n.outcome = 'pass'", "differs from the journal in outcome"),
        ("MATCH (n:Test) DETACH DELETE n", "Item T1 is in the journal but not in the graph"),
        ("MATCH (n:Hazard) REMOVE n:Hazard", "Item H1 differs"),
        ("CREATE (:Item:Hazard {id: 'H9'})", "Item H9 is in the graph but not in the journal"),
        ("MATCH (t:Test), (m:Mitigation) CREATE (t)-[:VERIFIES]->(m)", "T1 VERIFIES M1 is in the graph but not"),
    ],
)
def test_a_graph_edited_behind_the_journal_is_found_and_rebuilt(log, database, tampering, message):
    before = log.network()
    database.run(tampering)
    assert message in " ".join(log.verify().problems)
    assert log.verify(rebuild=True).ok
    assert log.network() == before


def test_an_altered_journal_is_found(log, database):
    database.run("MATCH (o:JournalOperation) SET o.line = replace(o.line, 'fail', 'pass')")
    assert "was altered" in log.verify().problems[0]


def test_a_newer_format_is_refused_by_name(log, database):
    database.run("MATCH (n:HazardLog) SET n.format = 99")
    assert "format version 99" in Cli(log.location)("set", "H1", "title=x", code=2).stderr


def test_a_graph_from_an_older_release_is_rebuilt(log, database):
    database.run("MATCH (n:HazardLog), (h:Hazard) SET n.graph_version = 0 DETACH DELETE h")
    assert log.trace("H1").verdict == "failed"


def test_a_transaction_that_the_driver_retries_is_applied_once(log, monkeypatch):
    append, attempts = Neo4jTransaction.append, []

    def fail_once(self, entry):
        append(self, entry)
        attempts.append(entry.seq)
        if len(attempts) == 1:
            raise neo4j.exceptions.SessionExpired("the leader changed")

    monkeypatch.setattr(Neo4jTransaction, "append", fail_once)
    log.set("H1", {"comment": "once"})
    assert (attempts, log.verify().entries, log.verify().ok) == ([2, 2], 2, True)


def test_a_read_that_a_write_overtakes_is_done_again(log, database):
    seen = []

    def read(transaction):
        seen.append(transaction.head.seq)
        if len(seen) == 1:
            log.retire("T1")
        return transaction.head.seq

    store = open_store(database.uri, RuleDeriver())
    assert (store.read(read), seen) == (2, [1, 2])
    store.close()


def test_another_programs_items_are_left_alone(database):
    database.run("CREATE (:Item {sku: 1})")
    assert "another program" in Cli(database.uri)("init", code=2).stderr


def test_the_tests_refuse_a_database_that_is_not_theirs(database):
    with pytest.raises(pytest.fail.Exception, match="HAZTRACE_LOG"):
        refuse_unless_throwaway(database, database.uri.replace("neo4j://127.0.0.1", "bolt://localhost"))
    database.run("CREATE (:Precious)")
    with pytest.raises(pytest.fail.Exception, match="did not write"):
        refuse_unless_throwaway(database, "")
