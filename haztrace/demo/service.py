"""Three years in service: H-26 exceeds its threshold, H-37 is rising, and one occurrence matches no hazard."""

from pathlib import Path

from haztrace.log import HazardLog


def add(log: HazardLog, folder: Path) -> None:
    log.set("H-37", {"threshold": "1e-4"}, why="Agreed with the infrastructure manager")
    log.review("H-37", why="Only its threshold is new")
    log.import_files(*folder.iterdir(), why="The record in service to March 2025")
    log.report_case("H-26", on="2024-09-27", reference="Letter FL-2024-031")
    log.add_countermeasure("H-26", "Retune the two cells at the tunnel mouth", time_to_correct="12 months")
