"""The paths from a hazard, past its barriers, to its accidents."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class BarrierModel(NamedTuple):
    """What the event tree needs to know about a barrier."""

    id: str
    probability: float | None  # that it fails when it is needed; with none, it is taken to fail
    prevents: tuple[str, ...]  # empty if it stands before every accident
    limits_to: tuple[str, ...]  # the milder accidents that follow when it holds


class Branching(NamedTuple):
    """One barrier holding or failing, and the chance of that."""

    barrier: str
    holds: bool
    probability: float


def accident_paths(barriers: Sequence[BarrierModel], accidents: Iterable[str]) -> list[tuple[str, list[Branching]]]:
    """Each way to an accident. The barriers are in the order in which they act.

    An accident follows when all the barriers before it fail.
    A milder one follows when its barrier is the first to hold.
    """
    paths = []
    milder: set[str] = set()
    prevented: set[str] = set()
    for at, barrier in enumerate(barriers):
        milder.update(barrier.limits_to)
        prevented.update(barrier.prevents)
        failed_before = [_failing(earlier) for earlier in barriers[:at] if _covers(earlier, barrier)]
        holding = Branching(barrier.id, True, 1 - _failing(barrier).probability)
        for accident in barrier.limits_to:
            paths.append((accident, [*failed_before, holding]))
    for accident in accidents:
        if accident in prevented or accident not in milder:
            before_it = [barrier for barrier in barriers if not barrier.prevents or accident in barrier.prevents]
            paths.append((accident, [_failing(barrier) for barrier in before_it]))
    return paths


def _failing(barrier: BarrierModel) -> Branching:
    return Branching(barrier.id, False, 1.0 if barrier.probability is None else barrier.probability)


def _covers(earlier: BarrierModel, later: BarrierModel) -> bool:
    """Whether the later barrier is needed only when the earlier one has failed."""
    if not earlier.prevents:
        return True
    return bool(later.prevents) and set(later.prevents) <= set(earlier.prevents)
