"""Times monitoring on a seeded record of 100,000 occurrences over 1,000 hazards.

Usage: python benchmarks/service.py [LOG]

LOG is an empty log to fill, such as a throw-away Neo4j database. By default a temporary file is used.
"""

import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import haztrace

HAZARDS, OCCURRENCES, SYSTEMS, YEARS = 1_000, 100_000, 20, (2022, 2023, 2024)


def write_record(folder: Path) -> list[Path]:
    """One hazard in ten has a threshold that it exceeds."""
    chance, first = random.Random(1), date(YEARS[0], 1, 1)
    items = [f"S{s},System,System {s}," for s in range(SYSTEMS)]
    items += [f"H{h},Hazard,Hazard {h},{1e-2 if h % 10 else 1e-5}" for h in range(HAZARDS)]
    months = [f"{year}-{month:02}" for year in YEARS for month in range(1, 13)]
    days = (first + timedelta(chance.randrange(365 * len(YEARS))) for _ in range(OCCURRENCES))
    tables = {
        "id,kind,title,threshold": items,
        "from,type,to": [f"H{h},ARISES_IN,S{h % SYSTEMS}" for h in range(HAZARDS)],
        "system,month,hours": [f"S{s},{month},20000" for s in range(SYSTEMS) for month in months],
        "id,hazard,date,description": [
            f"O{n},H{chance.randrange(HAZARDS)},{day},Fault {n}" for n, day in enumerate(days)
        ],
    }
    paths = [folder / f"table{number}.csv" for number in range(len(tables))]
    for path, (headings, rows) in zip(paths, tables.items(), strict=True):
        path.write_text("\n".join([headings, *rows]), encoding="utf-8")
    return paths


def measure(name: str, *works: Callable[[], object]) -> None:
    elapsed, cpu = [], []
    for work in works:
        start, start_cpu = time.perf_counter(), time.process_time()
        work()
        elapsed.append(time.perf_counter() - start)
        cpu.append(time.process_time() - start_cpu)
    print(f"| {name} | {statistics.median(elapsed):.3f} s | {statistics.median(cpu):.3f} s |", flush=True)


def main(location: str | None) -> None:
    with tempfile.TemporaryDirectory() as name, haztrace.open(location or Path(name, "log.db")) as log:
        if log.exists():
            sys.exit(f"{log.location} already holds a log. Name an empty one.")
        load = partial(log.import_files, *write_record(Path(name)))
        hazards = [f"H{h}" for h in range(21)]
        print(f"| {OCCURRENCES:,} occurrences, {HAZARDS:,} hazards | elapsed | CPU |\n|---|---|---|")
        measure("import", load)
        measure("import again", load)
        assert sum(rate.count for rate in log.monitor()) == OCCURRENCES
        measure("`monitor`", *[log.monitor] * 3)
        measure("early warnings", *[log.early_warnings] * 3)
        measure("trend of one hazard", *(partial(log.trend, hazard) for hazard in hazards))
        measure("edit a comment", *(partial(log.set, hazard, {"comment": "Timed"}) for hazard in hazards))
        measure("edit a threshold", *(partial(log.set, hazard, {"threshold": 2e-2}) for hazard in hazards))
        record = partial(log.record_occurrence, {"date": f"{YEARS[-1]}-06-01"})
        measure("record an occurrence", *(partial(record, hazard=hazard) for hazard in hazards))
        exposure = [item.id for item in log.list("Exposure")]
        measure("edit an exposure", *(partial(log.set, item, {"amount": 19999}) for item in exposure[::35]))
        measure("edit the first month's, on which 50 cases rest", partial(log.set, exposure[0], {"amount": 19998}))


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else None)
