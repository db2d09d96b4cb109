"""Whether a rate meets its target, and what a reader must be told beside it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from haztrace.analysis.fault_trees.engine.solved import Average, Solved
from haztrace.analysis.fault_trees.forest import bottom_up
from haztrace.analysis.fault_trees.integrity import LOWEST_IN_THE_TABLE, TargetStatus, is_within
from haztrace.analysis.fault_trees.limits import Budget
from haztrace.analysis.fault_trees.model import build_model, common_unit
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import InputError, field_name

_OFTEN_PRESENT = 0.02
_MOST_NAMED = 5


class Comparison(NamedTuple):
    """The rate of a gate or an event against its target."""

    rate: float | None  # the verified one, on which the margin is taken
    target: float | None
    margin: float | None
    status: TargetStatus


def compare_with_target(study: Study, name: str, average: Average | None) -> Comparison:
    """A rate that may be too low, because it leaves something out, can miss its target but never meets it."""
    target = study.target(name)
    if average is None or average.rate is None:
        return Comparison(None, target, None, "unknown")
    rate = average.rate_while_absent
    if target is None or (name == study.top and unit_clash(study)):
        return Comparison(rate, target, None, "unknown")
    margin = target / rate if rate else None
    if not is_within(rate, target):
        return Comparison(rate, target, margin, "missed")
    if average.probability_at_rest or average.assumes_life:
        return Comparison(rate, target, None, "unknown")
    return Comparison(rate, target, margin, "met")


def rate_of_top(study: Study, seconds: float) -> tuple[Comparison, str | None]:
    """The top against its target, and why it has no rate or one that may be too low. A broken tree raises nothing."""
    budget = Budget(seconds=seconds)
    try:
        solved = Solved(build_model(study.forest, study.top), budget)
        average = solved.averages[study.top] if solved.has_rate else None
        comparison = compare_with_target(study, study.top, average)
        problem = why_unknown(study, solved, average)
    except InputError as error:
        return Comparison(None, study.readable_target, None, "unknown"), error.message
    if average:
        comparison = comparison._replace(rate=average.rate_while_absent)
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
    return _assumed_life(solved) if average.assumes_life else None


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
            f"{study.top} is present {average.probability:.0%} of the time, so its rate is lower than the "
            f"{average.rate_while_absent:.3g} per hour while it is absent, on which margins are taken. "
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
