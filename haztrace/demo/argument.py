"""The team's own claims: one is supported, one is challenged, and one has no evidence yet."""

from pathlib import Path

from haztrace.log import HazardLog


def add(log: HazardLog, folder: Path) -> None:
    """Hang them under the claims that are built from the log."""
    log.import_files(*folder.iterdir(), why="The team's own claims")
