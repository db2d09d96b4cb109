"""Whether a rate meets its target, and what a reader must be told beside it."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.fault_trees.engine.solved import Average, Solved
from haztrace.analysis.fault_trees.forest import bottom_up
from haztrace.analysis.fault_trees.integrity import LOWEST_IN_THE_TABLE, TargetStatus, is_within
from haztrace.analysis.fault_trees.model import common_unit
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import field_name

_OFTEN_PRESENT = 0.02


def judge(study: Study, name: str, average: Average | None) -> tuple[float | None, TargetStatus]:
    """The margin and the standing. A rate that may be only a part of the truth is never shown as met."""
    target = study.target(name)
    if target is None or average is None or average.rate is None or (name == study.top and unit_clash(study)):
        return None, "unknown"
    margin = target / average.rate_while_absent if average.rate_while_absent else None
    if not is_within(average.rate_while_absent, target):
        return margin, "missed"
    return (None, "unknown") if average.standing or average.assumes_life else (margin, "met")


def unit_clash(study: Study) -> str | None:
    if not study.hazards or study.unit == "hour":
        return None
    unit = common_unit(study.forest, study.forest.under(study.top))
    if unit in ("", study.unit):
        return None
    return f"{study.top} is per {unit}, but the log's risk matrix is per {study.unit}. Convert the tree's rates."


def why_unknown(study: Study, solved: Solved, average: Average | None) -> str | None:
    if irregular := [name for name, event in solved.ageing.items() if event is None]:
        return f"There is no rate, because {irregular[0]} changes with time by none of the failure laws."
    if average is None:
        return "There is no rate, because every event has a fixed probability."
    if average.standing:
        return (
            f"{study.top} holds with probability {average.standing:.3g} while no event with a rate has failed, and "
            "its rate leaves that out. Put each fixed probability under an AND or inhibit gate with a rate."
        )
    return unit_clash(study) or (_assumed_life(solved) if average.assumes_life else None)


def doubts(study: Study, solved: Solved, average: Average | None) -> Iterator[str]:
    target = study.target(study.top)
    if (solved.ageing or target) and (why := why_unknown(study, solved, average)):
        yield why
    if target and target < LOWEST_IN_THE_TABLE:
        yield f"The target of {target:.3g} per hour is beyond the SIL table. It is shown as SIL 4."
    for group in solved.model.groups:
        if len(group.members) == 1:
            yield f"{group.members[0]} is alone in the common-cause group {group.name} here. Check the group's name."
        elif len({study.forest.number(member, "rate") for member in group.members}) > 1:
            yield f"The rates in the group {group.name} differ, so its common cause takes beta times the highest."
    if average is None:
        return
    if solved.cycle.is_sampled:
        instants = len(solved.cycle.weights)
        yield f"The test intervals have no short common cycle, so the rate is averaged over {instants:,} instants."
    if average.probability > _OFTEN_PRESENT and not average.standing:
        yield (
            f"{study.top} is present {average.probability:.0%} of the time, so its rate is lower than the "
            f"{average.rate_while_absent:.3g} per hour while it is absent, on which margins are taken. If a "
            "failure is soon put right, give it a " + field_name("repair_time") + "."
        )


def _assumed_life(solved: Solved) -> str:
    gates = solved.model.gates
    waiting = set(bottom_up(solved.waiting_gates, lambda name: gates[name].inputs if name in gates else ()))
    latent = [name for name in solved.never_restored if name in waiting]
    return (
        f"Nothing tests or repairs {_some(latent)}, so a failure there is taken to stay for up to "
        f"{solved.cycle.life:,.10g} hours. If it stays longer, the rate is higher. "
        "Give each a test_interval: the service life, if it is never tested."
    )


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if names[5:] else "")
