"""A large write takes quicker ways than a small one, to the same result."""

import json

from haztrace.platform import creating, graph
from haztrace.platform.change_sets import Operation, Source, to_lines
from haztrace.queries import kept_graph as keeping
from haztrace.queries.derived import stored
from haztrace.queries.library import live_graph
from tests.platform.test_kept_graph import contents
from tests.support import CHAIN


def test_it_makes_the_graph_that_the_journal_says_and_need_not_read_it_back(log, files, monkeypatch):
    monkeypatch.setattr(creating, "MANY_ALIKE", 2)
    monkeypatch.setattr(graph, "_MANY", 1)
    monkeypatch.setattr(keeping, "live_graph", None)
    heading = "x`}) DETACH DELETE n //"
    rows = [f"D{number},Document,{number},2025-01-0{number},Kept" for number in range(1, 5)]
    exposures = [f"X{number},Exposure,Hours,2025-01-01,2025-02-01,{number},hours" for number in range(1, 4)]
    log.import_files(
        *files.graph(CHAIN, "T1 fail 2025-01-10", "T1 pass 2025-01-11", "T1 skip 2025-01-12"),
        files.csv("documents.csv", f"id,kind,title,{heading},name", *rows),
        files.csv("hours.csv", "id,kind,title,start,end,amount,unit", *exposures),
    )
    assert log.show("D3").item.fields == {heading: "2025-01-03", "name": "Kept"}
    monkeypatch.undo()
    assert contents(log._read(keeping.kept_graph)) == contents(log._read(lambda now: live_graph(now.graph)))
    assert log.verify().problems == ()


def test_items_that_change_alike_gain_and_lose_derived_properties_together(log, files, time, monkeypatch):
    monkeypatch.setattr(stored, "MANY_ALIKE", 2)
    question = "MATCH (n:Item) WHERE n.id IN ['M1', 'R1'] RETURN n.verdict AS verdict, n.verdict_until AS until"
    log.import_files(*files.graph(CHAIN))
    log.set("T1", {"interval_days": 10})
    log.review("T1")
    time.advance(days=1)
    log.import_files(files.runs(f"T1 pass {time.time.date()}"))
    first, second = log.cypher(question).rows
    assert first == second
    assert first["verdict"] == "verified" and first["until"] > time.time.timestamp()
    time.advance(days=12)
    assert log.cypher(question).rows == ({"verdict": "stale", "until": None},) * 2
    assert log.verify().problems == ()


def test_no_text_is_taken_for_the_start_of_an_operation():
    texts = [',{"op":"add"}', '\n{"op":"', "\\", '\\",{"op":"', "\u2028"]
    operations = [Operation("add", text, "Hazard", {"op": (text, text)}, source=Source(text, "", 1)) for text in texts]
    lines = to_lines(operations * 300)
    assert lines == [operation.to_line() for operation in operations * 300]
    assert json.loads(lines[1])["item"] == texts[1]
