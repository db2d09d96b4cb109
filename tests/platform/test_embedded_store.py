import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import kglite
import pytest

import haztrace
from haztrace.platform import embedded_graph
from haztrace.queries.library import cypher
from tests.support import CHAIN, Cli


@pytest.fixture
def path(local, files, monkeypatch):
    monkeypatch.setattr(embedded_graph, "SNAPSHOT_AFTER", 1)
    local.import_files(*files.graph(CHAIN))
    local.set("H1", {"title": "Second"})
    local.set("H1", {"title": "Third"})
    return Path(local.location)


def sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def title(path):
    return haztrace.open(path).show("H1").item.title


def test_the_cache_spares_replaying_the_journal(path, monkeypatch):
    monkeypatch.delattr(embedded_graph.Graph, "replay")
    assert title(path) == "Third"


@pytest.mark.parametrize("spoil", [lambda data: b"", lambda data: data[:-9], lambda data: data[:-1] + b"?", None])
def test_a_damaged_or_deleted_cache_is_rebuilt(path, spoil):
    cache = Path(f"{path}.cache")
    cache.write_bytes(spoil(cache.read_bytes())) if spoil else cache.unlink()
    assert title(path) == "Third"


def test_a_cache_from_another_history_is_not_believed(path, local, tmp_path):
    fork = shutil.copy(path, tmp_path / "fork.db")
    haztrace.open(fork).set("H1", {"title": "Forked"})
    local.set("H1", {"title": "Fourth"})
    shutil.copy(fork, path)
    assert title(path) == local.show("H1").item.title == "Forked"


@pytest.mark.parametrize(
    ("tampering", "message"),
    [
        (
            "UPDATE operation SET line = replace(line, 'Second', 'Forged') WHERE seq = 2",
            "entry 2 (about H1) was altered",
        ),
        (
            "UPDATE entry SET header = replace(header, 'tester', 'forger') WHERE seq = 3",
            "entry 3 (about H1) was altered",
        ),
        ("DELETE FROM entry WHERE seq = 2", "entry 2 is missing"),
        ("DELETE FROM entry WHERE seq = 3", "should end at entry 3"),
        ("UPDATE operation SET item = 'hidden' WHERE seq = 2", "index of journal entry 2"),
    ],
)
def test_verify_finds_tampering(path, tampering, message):
    sql(path, tampering)
    assert message in Cli(path)("verify", code=1).stdout


def test_an_altered_journal_is_not_replayed_or_backed_up(path):
    sql(path, "UPDATE operation SET line = replace(line, 'Third', 'Forged')")
    Path(f"{path}.cache").unlink()
    for command in (["trace", "H1"], ["backup", "copy.jsonl"]):
        assert "was altered" in Cli(path)(*command, code=2).stderr
    assert not Path("copy.jsonl").exists()


def test_a_newer_format_is_refused_by_name(path):
    sql(path, "PRAGMA user_version = 99")
    assert "format version 99" in Cli(path)("set", "H1", "title=x", code=2).stderr


def test_other_files_are_left_alone(files, tmp_path):
    sql(tmp_path / "other.db", "CREATE TABLE theirs (x)")
    for other in (tmp_path / "other.db", files.xlsx("book.xlsx", ["x"])):
        before = other.read_bytes()
        assert "not a haztrace log" in Cli(other)("init", code=2).stderr
        assert other.read_bytes() == before


def test_places_that_cannot_hold_a_log(tmp_path):
    for place in (tmp_path, tmp_path / "missing" / "log.db"):
        assert Cli(place)("init", code=2).stderr.startswith(f"Error: {place} cannot be")


def test_reading_a_missing_log_creates_nothing(tmp_path):
    assert "There is no log" in Cli(tmp_path / "typo.db")("check", code=2).stderr
    assert list(tmp_path.iterdir()) == []


def test_verify_reports_a_file_that_is_cut_short(path):
    path.write_bytes(path.read_bytes()[:6000])
    assert "is damaged" in Cli(path)("verify", code=1).stdout


def test_the_index_of_expiry_follows_writes_copies_and_the_snapshot():
    """kglite keeps that index. If it missed a write, an expired pass would be shown as verified."""
    chance = random.Random(0)
    embedded = embedded_graph.EmbeddedGraph(None)
    embedded.start_empty()
    moments = {f"T{number}": None for number in range(30)}
    embedded.graph.query("UNWIND $ids AS id CREATE (:Item:Test {id: id})", ids=list(moments))
    for turn in range(60):
        changes = {item: chance.choice([None, 1.0, 5.0, 9.5]) for item in chance.sample(sorted(moments), 4)}
        rows = [{"id": item, "set": {"verdict_until": moment}} for item, moment in changes.items()]
        embedded.graph.query_in_batches("UNWIND $rows AS row MATCH (n:Item {id: row.id}) SET n += row.set", rows)
        moments |= changes
        if turn % 7 == 0:
            embedded.graph.query("MATCH (n:Item {id: $id}) DETACH DELETE n", id=moments.popitem()[0])
        if turn % 5 == 0:
            embedded._engine = embedded._engine.copy() if turn % 2 else kglite.from_bytes(embedded._engine.to_bytes())
        expired = {row["id"] for row in embedded.graph.query(cypher("derived/expired"), now=5.0)}
        assert expired == {item for item, moment in moments.items() if moment and moment <= 5}
