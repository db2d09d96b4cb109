"""Times the reports of a log with 1,000 hazards and 50,000 items, as whole commands.

Usage: python benchmarks/reports.py [HAZARDS [FILE ...]], where a FILE is named like hazard-log.pdf
"""

import csv
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from project import ITEMS_A_HAZARD, Part, parts, write_tables

import haztrace

FILES = ("hazard-log.pdf", "hazard-log.html", "hazard-log.xlsx", "hazard-log.docx", "trace-matrix.pdf", "readiness.pdf")
_SENTENCE = "The train is given an authority that does not match the state of the route ahead of it. "


def write_sheets(part: Part, folder: Path) -> Path:
    """Moves the hazards to a table with the fields of a filled-in hazard sheet."""
    chance = random.Random(1)
    rows = [
        {
            "id": item,
            "kind": kind,
            "title": title,
            "description": _SENTENCE * chance.randint(1, 4),
            "severity": (severity := chance.choice(["I", "II", "III", "IV"])),
            "frequency": chance.choice("ABCD"),
            "residual_severity": severity,
            "residual_frequency": chance.choice("DEF"),
            "residual_justification": _SENTENCE,
            "assignee": f"Engineer {chance.randint(1, 20)}",
            "acceptance_principle": "code of practice",
        }
        for item, kind, title in part.items
        if kind == "Hazard"
    ]
    part.items = [item for item in part.items if item[1] != "Hazard"]
    with (folder / "sheets.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return folder / "sheets.csv"


def measure(log: Path, file: Path) -> str:
    command = [sys.executable, "-m", "haztrace", "--log", str(log), "report", file.stem, "-o", str(file)]
    start, process = time.perf_counter(), psutil.Popen(command, stdout=subprocess.DEVNULL)
    peak = cpu = 0.0
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak, cpu = max(peak, process.memory_info().rss), sum(process.cpu_times()[:2])
        time.sleep(0.05)
    if process.returncode:
        raise SystemExit(f"{file.name} failed.")
    seconds, size = time.perf_counter() - start, file.stat().st_size
    return f"{file.name:18}{seconds:6.1f} s, {cpu:5.1f} s CPU, {peak / 2**20:5.0f} MB peak, {size / 2**20:.1f} MB file"


def main(hazards: int, names: list[str]) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        with haztrace.open(folder / "log.db", user="benchmark") as log:
            for number, part in enumerate(parts(hazards * ITEMS_A_HAZARD)):
                log.import_files(write_sheets(part, folder), *write_tables(part, folder, str(number)))
        print(f"{hazards:,} hazards. The target for hazard-log.pdf, with 1,000, is 60 s.")
        for name in names:
            print(measure(folder / "log.db", folder / name), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000, sys.argv[2:] or list(FILES))
