"""Times the drawing of the argument and the safety case, in a seeded project with many hazards.

Usage: python benchmarks/safety_case.py [HAZARDS]
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from argument import processor_time
from measuring import show
from project import ITEMS_A_HAZARD, parts, write_tables

import haztrace
from haztrace.reports.argument.case_technical import MOST_DIAGRAMS
from haztrace.reports.argument.diagrams import ArgumentDrawer
from haztrace.reports.drawing.tree_pages import Room

A4_WIDTH, A4_HEIGHT, FONT = 493, 660, 8  # points: the room for a diagram, and its text at full size


def main(hazards: int, folder: Path) -> None:
    with haztrace.open(folder / "log.db") as log:
        for number, part in enumerate(parts(hazards * ITEMS_A_HAZARD)):
            log.import_files(*write_tables(part, folder, f"part{number}"))
    with haztrace.open(folder / "log.db") as log:
        processor_time(f"{hazards:,} hazards: the argument, in a log that was just opened", log.argument)
        argument = log.argument()
        show("elements", len(argument))
        top = (argument.top.id, 0)
        processor_time("one drawing for the page", lambda: ArgumentDrawer(argument).view(top, Room(7, 3)))
        show("shapes in it", len(ArgumentDrawer(argument).view(top, Room(7, 3)).spots))
        diagrams, _ = ArgumentDrawer(argument).pages(argument.top.id, MOST_DIAGRAMS)
        show("most shapes in a diagram of the report", max(len(diagram.spots) for diagram in diagrams))
        scales = [min(1, A4_WIDTH / one.drawing.width, A4_HEIGHT / one.drawing.height) for one in diagrams]
        show("smallest text of an element on A4, in points", FONT * min(scales))
        for extension in ("html", "pdf", "docx"):
            processor_time(
                f"safety case, {extension}", partial(log.report, "safety-case", folder / f"case.{extension}")
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 1000, Path(scratch))
