"""The register, and an ECN that is assessed and waits for the change board."""

from pathlib import Path

from haztrace.log import HazardLog

_JUDGEMENTS = {
    "failure_consequence": "A wrong distance or speed could let a train overrun its authority: catastrophic.",
    "novelty": "The slide filter is new to this fleet, and is no predefined change.",
    "complexity": "One design on 12 trains, with no change at any interface.",
    "monitoring": "The recorders show the odometry error at every balise group.",
    "reversibility": "The depot can load 2.1.0 again in one shift.",
    "additionality": "SPR-2025-031 also bears on H-01, so the two are not to be fitted in the same week.",
}


def add(log: HazardLog, folder: Path) -> None:
    log.import_files(*folder.glob("*.csv"), why="The configuration register and the open changes")
    log.assess_change(
        "ECN-2025-014",
        _JUDGEMENTS,
        significant=True,
        new_hazards=False,
        exposure=1,
        costs={"I": 5e7},
        why="For the change board",
    )
