"""Restoring, upgrading and backing up a large log on a Neo4j server with a small heap.

Usage: python benchmarks/restoring.py [--items 200000] [--heap 512m]
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import neo4j
from measuring import command, show
from project import parts, write_tables

import haztrace

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
from neo4j_server import temporary_server


def measure(what: str, location: object, *arguments: object) -> None:
    done = command(location, *arguments)
    show(what, done.seconds, "s")
    show(f"{what}, memory of haztrace", done.peak_megabytes, "MB")


def measure_signing(store: str, location: object) -> None:
    with haztrace.open(str(location), user="benchmark") as log:
        log.show("H-0")
        for turn in ("first", "second"):
            start = time.perf_counter()
            log.baseline(f"{store} {turn}")
            show(f"{store}: the {turn} baseline on an open log", time.perf_counter() - start, "s")


def main(items: int, heap: str, folder: Path) -> None:
    source = folder / "source.db"
    backup = folder / "source.jsonl"
    for number, part in enumerate(parts(items)):
        command(source, "import", *write_tables(part, folder, str(number)))
    command(source, "backup", backup)
    with temporary_server(heap=heap) as server:
        measure(f"`restore` of {items:,} items on a heap of {heap}", server.uri, "restore", backup)
        with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as driver:
            driver.execute_query("MATCH (log:HazardLog) SET log.graph_version = 0")  # as an older release left it
        measure("`backup` after an upgrade", server.uri, "backup", folder / "again.jsonl")
        if (folder / "again.jsonl").read_bytes() != backup.read_bytes():
            sys.exit("The two backups differ.")
        measure("the first `trace` after an upgrade, which rebuilds", server.uri, "trace", "H-0")
        measure_signing("Neo4j", server.uri)
        with haztrace.open(server.uri) as log:
            problems = log.verify().problems
        if problems:
            sys.exit(problems[0])
    print("The restored and rebuilt log verifies.")
    measure_signing("embedded", source)  # last, since a command's peak memory counts that of this process too


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=200_000)
    parser.add_argument("--heap", default="512m")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        main(options.items, options.heap, Path(temporary))
