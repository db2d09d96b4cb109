"""This area's part of the example."""

from pathlib import Path

from haztrace.log import HazardLog


def add(log: HazardLog, folder: Path) -> None:
    log.import_files(*folder.glob("*.csv"), why="Fault trees and barriers")
