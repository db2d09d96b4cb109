"""Whether a rate meets its target, and what a reader must be told beside it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from haztrace.analysis.fault_trees.assessment.sub_hazards import carry_up
from haztrace.analysis.fault_trees.engine.solved import Average, Solved
from haztrace.analysis.fault_trees.forest import bottom_up
from haztrace.analysis.fault_trees.integrity import LOWEST_IN_THE_TABLE, TargetStatus, misses
from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, Budget, Stopped
from haztrace.analysis.fault_trees.model import build_model, common_unit
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import LimitName
from haztrace.errors import InputError, field_name

_OFTEN_PRESENT = 0.02
_MOST_NAMED = 5


class Comparison(NamedTuple):
    """The rate of a gate or an event against its target."""

    rate: float | None  # the verified one, on which the margin is taken
    target: float | None
    margin: float | None
    status: TargetStatus
    limit: LimitName | None = None  # which limit the target is
    was_stopped: bool = False  # the tree was too large to solve


def compare_with_target(study: Study, name: str, average: Average | None) -> Comparison:
    """A rate that may be too low, because it leaves something out, can miss its target but never meets it."""
    limits = study.limits(name)
    rate = average.rate if average else None
    if not limits:
        return Comparison(rate, None, None, "unknown")
    unknown = Comparison(rate, limits[0].rate, None, "unknown", limits[0].name)
    if average is None or rate is None or (name == study.top and unit_clash(study)):
        return unknown
    for limit in limits:
        if misses(rate, limit):
            return Comparison(rate, limit.rate, limit.rate / rate, "missed", limit.name)
    if average.may_be_too_low or name in study.doubts or study.forest.contradiction(name, rate):
        return unknown
    return unknown._replace(margin=limits[0].rate / rate if rate else None, status="met")


def rate_of_top(study: Study, seconds: float) -> tuple[Comparison, str | None]:
    """The top against its target, and why it has no rate or one that may be too low. A broken tree raises nothing."""
    budget = Budget(seconds=seconds)
    try:
        study, _ = carry_up(study, DEFAULT_MISSION_TIME, budget)
        solved = Solved(build_model(study.forest, study.top), budget)
        average = solved.averages[study.top] if solved.has_rate else None
        comparison = compare_with_target(study, study.top, average)
        problem = why_unknown(study, solved, average)
    except InputError as error:
        target, limit = study.readable_limit or (None, None)
        return Comparison(None, target, None, "unknown", limit, isinstance(error, Stopped)), error.message
    if problem and comparison.status == "missed":
        problem = "It misses its target. " + problem
    return comparison, problem


def unit_clash(study: Study) -> str | None:
    """A message if the tree's rates and its hazard's threshold count different kinds of hours."""
    if not study.hazards or study.unit == "hour":
        return None
    unit = common_unit(study.forest, study.forest.under(study.top))
    if unit in ("", study.unit):
        return None
    return f"{study.top} is per {unit}, but the log's risk matrix is per {study.unit}. Convert the tree's rates."


def why_unknown(study: Study, solved: Solved, average: Average | None) -> str | None:
    """Why the top has no rate, or one that cannot show that a target is met."""
    for name, event in solved.ageing.items():
        if event is None:
            return f"There is no rate, because {name} changes with time by none of the failure laws."
    if average is None:
        return "There is no rate, because every event has a fixed probability."
    if average.probability_at_rest:
        return (
            f"{study.top} holds with probability {average.probability_at_rest:.3g} while no event with a rate has "
            "failed, and its rate leaves that out. Put each fixed probability under an AND or inhibit gate with a rate."
        )
    clash = unit_clash(study)
    if clash:
        return clash
    if average.assumes_life:
        return _assumed_life(solved)
    if average.is_saturated:
        return (
            f"The rate may be too low, because a failure of {_first_few(solved.saturated)} is present for over a tenth "
            "of the time and hides further ones. If it is soon over, give it only a " + field_name("repair_time") + "."
        )
    return study.doubts.get(study.top) or study.forest.contradiction(study.top, average.rate)


def warnings_on_rate(study: Study, solved: Solved, average: Average | None) -> Iterator[str]:
    """What a reader should know before relying on the top's rate."""
    target = study.target(study.top)
    if solved.ageing or target:
        reason = why_unknown(study, solved, average)
        if reason:
            yield reason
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
    if average.probability > _OFTEN_PRESENT and not average.probability_at_rest:
        yield (
            f"{study.top} is present {average.probability:.0%} of the time if each failure lasts until it is tested or "
            "repaired. Its rate counts the failures that happen meanwhile too. "
            "If a failure is soon put right, give it a " + field_name("repair_time") + "."
        )


def _assumed_life(solved: Solved) -> str:
    gates = solved.model.gates
    waiting = set(bottom_up(solved.waiting_gates, lambda name: gates[name].inputs if name in gates else ()))
    latent = [name for name in solved.never_restored if name in waiting]
    return (
        f"Nothing tests or repairs {_first_few(latent)}, so a failure there is taken to stay for up to "
        f"{solved.cycle.life:,.10g} hours. If it stays longer, the rate is higher. "
        "Give each a " + field_name("test_interval") + ": the service life, if it is never tested."
    )


def _first_few(names: Sequence[str]) -> str:
    shown = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        return f"{shown} and {len(names) - _MOST_NAMED:,} more"
    return shown
