"""This area's part of the example."""

from pathlib import Path

from haztrace.log import HazardLog


def add(log: HazardLog, folder: Path) -> None:
    pass
