"""An open log keeps its graph between questions about all of it. What it keeps must never be out of date."""

import random

import pytest

import haztrace
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.queries import kept_graph as keeping
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import live_graph
from tests.evidence.test_against_model import ACTIONS, Session
from tests.support import CHAIN


def contents(graph):
    everything = {link.type for link in graph.edges}
    around = {
        item: (sorted(graph.starts(item, everything)), sorted(graph.ends(item, everything)), graph.is_linked(item))
        for item in graph.nodes
    }
    kinds = {node.id: (kind, node) for kind, nodes in graph.by_kind().items() for node in nodes}
    return dict(graph.nodes), dict(graph.edges), around, kinds


def verdict(log):
    return next(item.verdict for item in log.network().items if item.id == "H1")


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_it_equals_a_fresh_load_after_others_write_and_earlier_copies_stay_whole(log, files, time, seed):
    with haztrace.open(log.location) as colleague:
        session, chance = Session(seed, colleague, files), random.Random(seed)
        for _ in range(10):
            earlier = log._read(kept_graph)
            as_it_was = contents(earlier)
            for action in chance.choices(list(ACTIONS), k=3):
                session.model.today += 1
                time.advance(days=1)
                getattr(session, action)()
            assert contents(log._read(kept_graph)) == contents(log._read(lambda now: live_graph(now.graph)))
            assert contents(earlier) == as_it_was


def test_only_a_large_change_loads_everything_again(log, files, monkeypatch):
    loads = []
    monkeypatch.setattr(keeping, "live_graph", lambda graph: loads.append(graph) or live_graph(graph))
    monkeypatch.setattr(keeping, "_MOST_OPERATIONS", 5)
    log.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))
    assert verdict(log) == "verified"
    log.set("R1", {"title": "Reworded"})
    assert (verdict(log), len(loads)) == ("stale", 1)
    log.import_files(files.runs(*(f"T1 fail 2025-02-0{day}" for day in range(1, 6))))
    assert (verdict(log), len(loads)) == ("failed", 2)


def test_a_write_that_is_rolled_back_leaves_no_trace(log, files):
    log.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))

    def look_then_give_up(transaction, _):
        assert "T1" not in kept_graph(transaction).nodes
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        log._store.commit(
            ChangeSet("tester", "", [Operation("retire", "T1")], log._head().seq), None, look_then_give_up
        )
    log.set("H1", {"comment": "Takes the entry number of the abandoned write"})
    assert verdict(log) == "failed"


def test_a_rebuild_by_another_client_drops_what_was_read_from_a_tampered_graph(database, files):
    with haztrace.open(database.uri) as log, haztrace.open(database.uri) as colleague:
        log.import_files(*files.graph(CHAIN, "T1 fail 2025-01-10"))
        database.run("MATCH (n:TestRun) SET n.outcome = 'pass'")
        assert verdict(log) == "verified"
        assert colleague.verify(rebuild=True).ok
        assert verdict(log) == "failed"


def test_each_point_of_the_past_gets_its_own_comparison(log, files):
    log.import_files(*files.graph(CHAIN))
    log.baseline("Untested")
    log.import_files(files.runs("T1 pass 2025-01-10"))
    log.baseline("Passed")
    log.import_files(files.runs("T1 fail 2025-02-10"))
    for name, was in [("Untested", "incomplete"), ("Passed", "verified"), ("Passed", "verified")]:
        assert [(row.old, row.new) for row in log.diff(name).differences if row.field == "verdict"] == [(was, "failed")]
