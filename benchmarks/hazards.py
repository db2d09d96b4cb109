"""Times edits, steps and readiness in a seeded project in which many hazards are closed.

Usage: python benchmarks/hazards.py [ITEMS]
"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measuring import p95_milliseconds, show
from project import parts, write_tables

import haztrace
from haztrace.log.users import acting_as

CLOSED, SAMPLE = 200, 40


def once(what: str, work: Callable[[], object]) -> None:
    start = time.perf_counter()
    work()
    show(what, time.perf_counter() - start, "s")


def main(items: int, folder: Path) -> None:
    with haztrace.open(folder / "log.db", user="Administrator") as log:
        for number, part in enumerate(parts(items)):
            log.import_files(*write_tables(part, folder, f"part{number}"))
        verified = [hazard.id for hazard in log.list("Hazard") if hazard.verdict == "verified"][:CLOSED]
        sample = verified[:: max(1, len(verified) // SAMPLE)]

        def edit(hazard: str) -> None:
            log.set(f"R-{hazard[2:]}.2.6", {"title": f"Reworded for {hazard}"})

        def note(hazard: str) -> None:
            log.set(f"R-{hazard[2:]}.2.6", {"comment": str(time.time())})

        def each(what: str, work: Callable[[str], object], hazards: list[str], at_most: float | None = None) -> None:
            show(f"{what}, 95th percentile", p95_milliseconds(work, hazards), "ms", at_most)

        each("edit a comment, with no approval in the log", note, sample, 50)
        for hazard in verified:
            log.set(hazard, {"residual_severity": "I", "residual_frequency": "F"})
        for role in ("development manager", "safety authority"):
            log.set_roles(role, role)
            each(f"approve as {role}", acting_as(log, role).approve, verified)
        each("close", log.close, verified)
        each("trace of a closed hazard", log.trace, sample, 20)
        each("sheet", log.sheet, sample)
        each("edit a comment under a closed hazard", note, sample, 50)
        each("edit that lapses an approval", edit, sample, 50)
        once("readiness", log.readiness)
        once("change log of the whole log", log.changelog)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(temporary))
