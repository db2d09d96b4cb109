"""Three years in service: H-26 exceeds its threshold, H-37 is rising, and one occurrence matches no hazard."""

from pathlib import Path

from haztrace.demo.people import MANAGER, name_people
from haztrace.log import HazardLog
from haztrace.log.users import acting_as

_JUDGEMENTS = {
    "failure_consequence": "A driver could miss a marker board.",
    "novelty": "Other lines clear at this interval.",
    "complexity": "One maintenance plan.",
    "monitoring": "Drivers report hidden boards.",
    "reversibility": "The yearly plan can be restored in one season.",
    "additionality": "There is no other recent change.",
}


def add(log: HazardLog, folder: Path) -> None:
    log.set("H-37", {"threshold": "1e-4"}, why="Agreed with the infrastructure manager")
    log.review("H-37", why="Only its threshold is new")
    log.import_files(*folder.iterdir(), why="The record in service to March 2025")
    _clear_the_lineside_less_often(log)
    log.report_case("H-26", on="2024-09-27", reference="Letter FL-2024-031")
    log.add_countermeasure("H-26", "Retune the two cells at the tunnel mouth", time_to_correct="12 months")


def _clear_the_lineside_less_often(log: HazardLog) -> None:
    """The change behind H-37's rise, which `trend` compares before and after."""
    change = "ECN-2024-006"
    log.propose_change(change, "Clear the lineside every second year", targets=["H-37"])
    log.assess_change(change, _JUDGEMENTS, significant=False, new_hazards=False, exposure=1)
    name_people(log)
    acting_as(log, MANAGER).approve_change(change)
    log.implement_change(change, on="2024-04-01")
    log.review_change(change)
    log.verify_change(change)
