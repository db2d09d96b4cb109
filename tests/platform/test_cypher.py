import pytest

from haztrace.platform.cypher_guard import read_only
from haztrace.platform.locations import open_store
from haztrace.queries import adhoc
from haztrace.queries.derived.deriver import RuleDeriver
from tests.support import CHAIN, refusal


@pytest.fixture
def filled(log, files):
    log.import_files(*files.graph(CHAIN))
    return log


@pytest.mark.parametrize(
    "query",
    [
        "CREATE (n)",
        "MATCH (n) sEt n.title = 'x'",
        "MATCH (n) DETACH DELETE n",
        "MATCH (n) CALL { WITH n REMOVE n.title } RETURN n",
        "LOAD CSV FROM 'file:///x.csv' AS row RETURN row",
        "WITH 1 AS x LOAD/**/CSV FROM 'file:///x.csv' AS row RETURN row",
        "WITH 1 AS x // '\rLOAD CSV FROM 'file:///x.csv' AS row RETURN row //'",
        "WITH '\\\\' AS x LOAD CSV FROM 'file:///x.csv' AS row RETURN row",
        "WITH 1 AS x \\u004cOAD CSV FROM 'file:///x.csv' AS row RETURN row",
        "CALL db.labels()",
        "MATCH (n) WHERE n.x = 1.CALL db.labels",
        "CALL `db`.`labels`()",
        "RETURN apoc.cypher.runFirstColumnSingle('x', {})",
        "RETURN apoc.date.parse('x')",
        "RETURN `apoc.version`()",
        "SHOW USERS",
        "USE system RETURN 1",
        "RETURN 1; RETURN 2",
        "RETURN 'unclosed",
        "RETURN " + "(" * 100 + "1" + ")" * 100,
        "RETURN " + "1+" * 20_000 + "1",
        "",
    ],
    ids=lambda query: query[:40],
)
def test_the_guard_refuses(query):
    assert refusal(read_only, query)


def test_keywords_in_text_names_and_comments_are_harmless(filled):
    query = """// delete nothing
        MATCH (h:Hazard) WHERE h.set IS NULL AND h.title <> 'LOAD CSV; call \\'x\\' // create'
        RETURN h.id AS `drop`, $x AS x;"""
    assert filled.cypher(query, {"x": 1}).rows == ({"drop": "H1", "x": 1},)


def test_values_have_the_same_shape_on_both_stores(filled):
    (row,) = filled.cypher(
        "MATCH p = (m:Mitigation)-[l]->(h:Hazard) RETURN h, properties(h) AS map, l, p, date('2025-01-10') AS day"
    ).rows
    assert row["h"] == row["map"] == row["p"]["nodes"][1]
    recorded = ["added_seq", "fingerprint", "id", "kind", "retired", "source_file", "title"]
    assert list(row["h"]) == sorted([*recorded, "needs_review", "safety_critical", "status", "verdict"])
    assert (row["l"]["type"], row["p"]["relationships"], row["day"]) == ("MITIGATES", [row["l"]], "2025-01-10")


def test_the_engine_refuses_writes_even_without_the_guard(filled, location):
    store = open_store(location, RuleDeriver())
    assert "cannot be run" in refusal(store.ask, "MATCH (n:Hazard) SET n.title = 'x'", {}, 10, 10)
    store.close()
    assert filled.verify().ok


def test_a_long_query_is_stopped(filled):
    endless = "UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b RETURN sum(a % 7 + b % 3)"
    assert "stopped after 0.2 seconds" in refusal(filled.cypher, endless, timeout=0.2)
    assert filled.trace("H1").verdict == "incomplete"


def test_too_many_rows_are_refused_and_never_cut_off(filled, monkeypatch):
    monkeypatch.setattr(adhoc, "MAX_ROWS", 3)
    assert len(filled.cypher("UNWIND range(1, 3) AS n RETURN n").rows) == 3
    assert "more than 3 rows" in refusal(filled.cypher, "UNWIND range(1, 4) AS n RETURN n")


def test_a_mistake_gets_the_engines_explanation(filled):
    assert "cannot be run" in refusal(filled.cypher, "MATCH (h RETURN h")


def test_the_embedded_engines_depth_limit_is_told(local, files):
    local.import_files(*files.graph("R2 REFINES R1"))
    assert "10 hops" in local.cypher("MATCH (a:Requirement)-[:REFINES*]->(b) RETURN b.id").warnings[0]
