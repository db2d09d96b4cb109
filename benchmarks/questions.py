"""Times each ready-made question on an open embedded log.

Usage: python benchmarks/questions.py [ITEMS]
"""

import sys
import tempfile
import time
from pathlib import Path

from measuring import show
from project import parts, write_tables

import haztrace

IDS = {"hazard": "H-50", "item": "E-50.0", "equipment": "E-50.1", "system": "S-1"}


def main(items: int) -> None:
    with tempfile.TemporaryDirectory() as folder, haztrace.open(Path(folder, "log.db"), user="benchmark") as log:
        for number, part in enumerate(parts(items)):
            part.items.append(("S-1", "System", "Signalling"))
            part.links += [(item, "ARISES_IN", "S-1") for item, kind, _ in part.items if kind == "Hazard"]
            log.import_files(*write_tables(part, Path(folder), str(number)))
        log.query("unverified-hazards")  # the first one also works out the verdicts
        for question in log.questions():
            parameters = {name: IDS[name] for name in question.parameters if name in IDS}
            start = time.perf_counter()
            rows = log.query(question.name, parameters).rows
            show(f"{question.name}, {len(rows):,} rows", (time.perf_counter() - start) * 1000, "ms")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
