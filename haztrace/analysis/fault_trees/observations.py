"""What has been seen in service, where it bears on a tree. The monitoring area supplies it."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from haztrace.errors import command, field_name
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.values import Value

_POPULATION = re.compile(r"(\d+(?:\.\d+)?(?:e[+-]\d+)?) in each ")  # as `feedback` writes it


class Observation(NamedTuple):
    """The occurrences of a hazard, an event or a cause."""

    subject: str
    number: int
    hours: float
    lowest_rate: float  # the lower 95% bound
    predicted_elsewhere: float = 0.0  # by the other events that model the same cause

    def contradicts(self, rate: float) -> bool:
        """Whether a rate as low as this is unlikely to have given so many."""
        return self.lowest_rate > rate + self.predicted_elsewhere

    def against(self, name: str, rate: float) -> str:
        """The contradiction in words, with what to do about it."""
        from haztrace.graph_schema.phrases import counted  # it loads every kind, which a tree in a file does not need

        seen = f"{counted(self.number, 'occurrence')} of {self.subject} in {self.hours:,.0f} hours"
        return (
            f"The record in service contradicts the rate of {name}, {three_figures(rate)} per hour: {seen} mean at "
            f"least {three_figures(self.lowest_rate)}. Correct the rates; " + command("feedback") + " can help. "
            "If the fault has been put right, close its case and then set " + field_name("quantified_on") + "."
        )


def units_running(event: Mapping[str, Value]) -> float:
    """How many items the event stands for in each hour of exposure."""
    stated = _POPULATION.match(str(event.get("population", "")))
    return float(stated[1]) if stated else 1.0
