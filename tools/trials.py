"""Trials of whether a log loses anything: killing writers and servers, and writing from many processes at once.

The tests run them briefly and benchmarks/durability.py at length. Each raises AssertionError on a loss.
"""

import multiprocessing
import os
import random
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import count
from multiprocessing.connection import Connection
from pathlib import Path

import haztrace

Opener = Callable[[], haztrace.HazardLog]
COUNTER = "H-0"
ITEMS_A_BATCH = 150
_LONGEST_WAIT = 0.25


def _processes() -> multiprocessing.context.BaseContext:
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["haztrace.cli", "haztrace.ingest.pipeline.reading", "kglite", "neo4j"])
    return context


def _opener(location: str) -> Opener:
    """A fork server keeps the environment of its first use, so the login is handed to each process."""
    auth = os.environ.get("NEO4J_USERNAME", "neo4j"), os.environ.get("NEO4J_PASSWORD", "")
    return partial(haztrace.open, location, user="trial", auth=auth)


def start_log(location: str) -> None:
    with haztrace.open(location) as log:
        log.init()
        log.add("Hazard", COUNTER, {"title": "Counter", "comment": "0", "owner": "0"})


def kill_writers(location: str, kills: int, seed: int, crash_server: Callable[[], None] | None = None) -> Counter[str]:
    """Kill a busy writer, or the server under it, at random moments. Counts the writes by what became of them."""
    chance, processes, tally = random.Random(seed), _processes(), Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(kills):
            with haztrace.open(location) as log:
                first = 2 * log.show(COUNTER).at_entry  # above every number used so far
            receiver, sender = processes.Pipe(duplex=False)
            writer = processes.Process(target=_write_for_ever, args=(_opener(location), Path(folder), first, sender))
            writer.start()
            sender.close()
            acknowledged = [receiver.recv()]
            time.sleep(chance.uniform(0, _LONGEST_WAIT))
            if crash_server:
                crash_server()
            writer.kill()
            writer.join()
            with suppress(EOFError, OSError):
                while True:
                    acknowledged.append(receiver.recv())
            tally["acknowledged"] += len(acknowledged)
            tally[_inspect(location, acknowledged)] += 1
    return tally


def _write_for_ever(open_log: Opener, folder: Path, first: int, acknowledge: Connection) -> None:
    """Even numbers are edits of two fields, and odd ones imports of items and their links."""
    with open_log() as log, suppress(haztrace.StoreError):
        for number in count(first):
            if number % 2:
                ids = [f"B{number}-{at}" for at in range(ITEMS_A_BATCH)]
                (folder / f"{number}-items.csv").write_text("id,kind,title\n" + "".join(f"{i},Cause,x\n" for i in ids))
                links = "".join(f"{item},RELATES_TO,{ids[0]}\n" for item in ids[1:])
                (folder / f"{number}-links.csv").write_text(f"from,type,to\n{links}")
                log.import_files(*folder.glob(f"{number}-*.csv"))
            else:
                log.set(COUNTER, {"comment": str(number), "owner": str(number)})
            acknowledge.send(number)


def _inspect(location: str, acknowledged: list[int]) -> str:
    with haztrace.open(location) as log:
        assert log.verify().problems == ()
        edits = Counter(int(str(event.new)) for event in log.history(COUNTER) if event.field in ("comment", "owner"))

        def state(number: int) -> str:
            if number % 2:
                query = "MATCH (n:Item)-[:RELATES_TO]->(b:Item) WHERE b.id = $id RETURN count(n) AS found"
                links = log.cypher(query, {"id": f"B{number}-0"}, timeout=120).rows[0]["found"]
                query = "MATCH (n:Item) WHERE n.id STARTS WITH $id RETURN count(n) AS found"
                items = log.cypher(query, {"id": f"B{number}-"}, timeout=120).rows[0]["found"]
                return {(0, 0): "absent", (ITEMS_A_BATCH, ITEMS_A_BATCH - 1): "whole"}.get((items, links), "half")
            return {0: "absent", 2: "whole"}.get(edits[number], "half")

        assert [number for number in acknowledged if state(number) != "whole"] == []
        interrupted = state(acknowledged[-1] + 1)
        assert interrupted != "half"
        return f"interrupted and {interrupted}"


def race_writers(location: str, writers: int, increments: int) -> int:
    """Each process adds one to the same field, again and again. Returns how many conflicts were reported."""
    with ProcessPoolExecutor(writers, _processes()) as pool:
        conflicts = sum(pool.map(_increment, [_opener(location)] * writers, [increments] * writers))
    with haztrace.open(location) as log:
        verification = log.verify()
        assert log.show(COUNTER).item.fields["comment"] == str(writers * increments)
        assert (verification.problems, verification.entries) == ((), 2 + writers * increments)
    return conflicts


def _increment(open_log: Opener, times: int) -> int:
    conflicts = 0
    with open_log() as log:
        while times:
            seen = log.show(COUNTER)
            try:
                log.set(COUNTER, {"comment": str(int(seen.item.fields["comment"]) + 1)}, based_on=seen.at_entry)
                times -= 1
            except haztrace.ConflictError:
                conflicts += 1
    return conflicts
