"""Times the safety argument, its export and its import, in seeded projects of two sizes.

Usage: python benchmarks/argument.py [ITEMS]
"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measuring import show
from project import parts, write_tables

import haztrace


def processor_time(what: str, work: Callable[[], object]) -> None:
    start = time.process_time()
    work()
    show(what, time.process_time() - start, "s")


def main(items: int, folder: Path) -> None:
    with haztrace.open(folder / "log.db") as log:
        for number, part in enumerate(parts(items)):
            log.import_files(*write_tables(part, folder, f"part{number}"))
    for name in ("readiness", "argument"):
        with haztrace.open(folder / "log.db") as log:
            processor_time(f"{items:,} items: {name}, in a log that was just opened", getattr(log, name))
    with haztrace.open(folder / "log.db") as log, haztrace.open(folder / "other.db") as other:
        show("elements", len(log.argument()))
        processor_time("export", lambda: log.export(folder / "all.gsn.yaml"))
        processor_time("import into another log", lambda: other.import_files(folder / "all.gsn.yaml"))
        processor_time("argument of those imported elements", other.argument)


if __name__ == "__main__":
    largest = int(sys.argv[1]) if sys.argv[1:] else 20_000
    for size in (largest // 4, largest):
        with tempfile.TemporaryDirectory() as scratch:
            main(size, Path(scratch))
