"""Times `impact` in process on a seeded project with installed units and open changes.

Usage: python benchmarks/changes.py [EMBEDDED_ITEMS [NEO4J_ITEMS]]   (100,000 and 0 by default; 0 skips one)
"""

import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from project import ITEMS_A_HAZARD, parts, write_tables

import haztrace

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
from neo4j_server import temporary_server

SAMPLES, UNITS, OPEN_CHANGES = 100, 12, 20
SUBJECTS = {"component": "E-{}.0", "requirement": "R-{}.2.0", "unit": "U-{}.0", "hazard": "H-{}"}


def fill(log: haztrace.HazardLog, folder: Path, items: int, sample: list[int]) -> None:
    for number, part in enumerate(parts(items)):
        log.import_files(*write_tables(part, folder, f"part{number}"))
    units = [f"U-{at}.{unit},E-{at}.0,1.0,Train {unit}" for at in sample for unit in range(UNITS)]
    changes = [f"ECN-{at},New firmware,U-{at}.{unit},2.0" for at in sample[:OPEN_CHANGES] for unit in range(UNITS)]
    for header, rows in (("unit,component,version,location", units), ("ecn,title,targets,new version", changes)):
        (folder / "table.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        log.import_files(folder / "table.csv")


def measure(store: str, location: str, folder: Path, items: int) -> None:
    sample = random.Random(1).sample(range(items // ITEMS_A_HAZARD), SAMPLES)
    subjects = {name: [pattern.format(at) for at in sample] for name, pattern in SUBJECTS.items()}
    subjects[f"ECN on {UNITS} units"] = [f"ECN-{at}" for at in sample[:OPEN_CHANGES]]
    with haztrace.open(location, user="benchmark") as log:
        fill(log, folder, items, sample)
        for name, ids in subjects.items():
            log.impact(ids[0])
            times, cpu, hits = [], time.process_time(), 0
            for item in ids:
                start = time.perf_counter()
                hits += len(log.impact(item).items)
                times.append(time.perf_counter() - start)
            cpu = (time.process_time() - cpu) / len(ids)
            figures = (statistics.median(times), statistics.quantiles(times, n=20)[-1], cpu)
            cells = " | ".join(f"{figure * 1000:.1f} ms" for figure in figures)
            print(f"| {store} | {items:,} | {name} | {hits / len(ids):.0f} | {cells} |", flush=True)


def main(embedded: int = 100_000, on_neo4j: int = 0) -> None:
    print("| store | items | impact of | items hit | median | 95th percentile | own CPU, mean |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if embedded:
            measure("embedded", str(folder / "log.db"), folder, embedded)
        if on_neo4j:
            with temporary_server(heap="4g", page_cache="4g") as server:
                measure("Neo4j", server.uri, folder, on_neo4j)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
