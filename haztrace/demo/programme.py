"""The safety programme: all eight requirements are adopted, and each has a few gaps."""

import re
import tempfile
from datetime import date
from pathlib import Path

from haztrace.demo.people import ASSESSOR, AUTHORITY, ENGINEER, RAILWAY
from haztrace.log import HazardLog
from haztrace.log.users import acting_as
from haztrace.platform import clock

_WRITTEN_ON = date(2025, 6, 1)  # the day on which the tables in the folder `dated` are up to date
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_ASSESSED = ("Radio block centre", "Radio", "Trackside", "On-board")  # but not the line's own hazards


def add(log: HazardLog, folder: Path) -> None:
    """Enter the records. This comes before the hazards are approved, so that it lapses no approval."""
    engineer = acting_as(log, ENGINEER)
    authority = acting_as(log, AUTHORITY)
    engineer.import_files(folder / "procedures.csv", kind="TestProcedure", why="Test procedures")
    with tempfile.TemporaryDirectory() as scratch:
        dated = [_brought_up_to_date(table, Path(scratch)) for table in (folder / "dated").iterdir()]
        engineer.import_files(*(folder / "records").iterdir(), *dated, why="The records of the safety programme")
    engineer.import_files(folder / "previous_hazards.csv", kind="PreviousHazard", why="For the comparison")
    engineer.set("H-45", {"threshold": "1e-6"}, why="The supplier cannot show a lower rate")
    engineer.review("H-45", why="Only its threshold has changed")
    authority.agree("TP-1", "TP-2", "TP-3", party=RAILWAY, reference="Letter 41 (fictional)", date="2024-12-02")
    authority.agree("TP-4", party=RAILWAY, reference="Letter 47 (fictional)", date="2025-03-21")  # after T-301 ran
    authority.agree("PSP-A", party=RAILWAY, reference="Letter 48 (fictional)")


def adopt(log: HazardLog) -> None:
    """The safety authority's steps before trial running."""
    authority = acting_as(log, AUTHORITY)
    authority.agree("TR-1", "TR-2", party=RAILWAY, reference="Letter 52 (fictional)")
    authority.require("all", why="The railway's safety programme plan asks for them")


def assess(log: HazardLog, baseline: str) -> None:
    """The assessor's steps."""
    assessor = acting_as(log, ASSESSOR)
    assessor.close("ISA-2")
    assessor.assess(
        baseline,
        *_ASSESSED,
        opinion="favourable",
        conditions="For trial running only, once the open tests have passed.",
        reference="Assessment report 2 (fictional)",
    )


def _brought_up_to_date(table: Path, folder: Path) -> Path:
    """A copy with its dates moved on, so that the same things are due and overdue whenever the example is loaded."""
    elapsed = clock.now().date() - _WRITTEN_ON
    text = _DAY.sub(lambda day: str(date.fromisoformat(day[0]) + elapsed), table.read_text(encoding="utf-8"))
    copy = folder / table.name
    copy.write_text(text, encoding="utf-8")
    return copy
