"""A tree's rate at the proof-test intervals that were achieved. Times are in hours."""

from dataclasses import dataclass

from haztrace.analysis.fault_trees.integrity import TargetStatus
from haztrace.graph_schema.figures import three_figures
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class ProofTestInterval(Result):
    """The interval of one event, as its tree assumes it and as it was achieved."""

    event: str
    assumed: float
    achieved: float | None  # the longest gap on any of its units
    is_known: bool  # for every unit

    def describe(self) -> str:
        """The achieved interval in words."""
        if self.achieved is None:
            return "not known"
        return f"{self.achieved:,.0f}" + ("" if self.is_known else ", and not known for some units")


@dataclass(frozen=True)
class AchievedRate(Result):
    """A tree's rate per hour at the proof-test intervals that were achieved."""

    rate: float | None
    target: float | None
    standing: TargetStatus
    intervals: Rows[ProofTestInterval]

    def describe(self) -> str:
        """Such as '2e-09 per hour, which misses the target'."""
        if self.rate is None:
            return "not known"
        words = f"{three_figures(self.rate)} per hour"
        if self.standing == "missed":
            return words + ", which misses the target"
        if not all(one.is_known for one in self.intervals):
            return words + " or more, since some intervals are not known"
        return words + (", which meets the target" if self.standing == "met" else "")
