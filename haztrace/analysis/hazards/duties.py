"""What was asked of a hazard when it was closed, and what has been dropped since."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from haztrace.analysis.hazards.rate_limits import tolerable_rate
from haztrace.analysis.hazards.risk import is_above_threshold
from haztrace.analysis.snapshot import Fact
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.values import Value


class Duties(NamedTuple):
    """Of one hazard, at one entry of the journal."""

    fields: Mapping[str, Value]
    accidents: Mapping[str, Value | None]  # the severity of each
    places: set[str]  # the functions and systems where it arises, and their wholes
    assumptions: set[str]  # on those places


class SinceClosing(NamedTuple):
    """A hazard's duties when it was last closed, and now."""

    then: Duties
    now: Duties


DUTIES: Fact[dict[str, SinceClosing]] = Fact("hazards", "the duties of each live hazard that was ever closed")


def dropped_duties(matrix: Matrix, then: Duties, now: Duties) -> Iterator[str]:
    """A clause for each way in which less is asked of the hazard now."""
    for name in ("severity", "residual_severity"):
        yield from _lowered(matrix, f"its {name.replace('_', ' ')}", then.fields.get(name), now.fields.get(name))
    yield from _loosened_limits(matrix, then.fields, now.fields)
    for accident, severity in sorted(then.accidents.items()):
        if accident in now.accidents:
            yield from _lowered(matrix, f"the severity of its accident {accident}", severity, now.accidents[accident])
        else:
            yield f"it no longer leads to {accident}"
    lost_places = sorted(then.places - now.places)
    if lost_places:
        yield f"it no longer arises in {', '.join(lost_places)}"
    else:
        for assumption in sorted(then.assumptions - now.assumptions):
            yield f"the assumption {assumption} was taken off its system or function"


def _lowered(matrix: Matrix, what: str, then: Value | None, now: Value | None) -> Iterator[str]:
    worst_first = matrix.codes("severity")
    if then in worst_first and now not in worst_first[: worst_first.index(str(then)) + 1]:
        yield f"{what} went from {then} to {now or 'none'}"


def _loosened_limits(matrix: Matrix, then: Mapping[str, Value], now: Mapping[str, Value]) -> Iterator[str]:
    old_rate = tolerable_rate(then)
    new_rate = tolerable_rate(now)
    if old_rate and not new_rate:
        yield f"its limit of {old_rate:g} per hour was removed"
    elif old_rate and new_rate and new_rate > old_rate:
        yield f"its limit went from {old_rate:g} to {new_rate:g} per hour"
    old_risk = str(then.get("risk_threshold", ""))
    new_risk = str(now.get("risk_threshold", ""))
    if old_risk == new_risk:
        return
    for cell in product(matrix.codes("severity"), matrix.codes("frequency")):
        if is_above_threshold(matrix, cell, old_risk) and not is_above_threshold(matrix, cell, new_risk):
            yield f"its worst acceptable risk went from {old_risk} to {new_risk or 'none'}"
            return
