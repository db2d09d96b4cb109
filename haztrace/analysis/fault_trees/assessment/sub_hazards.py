"""Carrying a sub-hazard's own tree up into the event that models it. Where the two disagree, the worse counts."""

from dataclasses import replace
from typing import NamedTuple

from haztrace.analysis.fault_trees.engine.solved import Average, Solved
from haztrace.analysis.fault_trees.forest import Forest, bottom_up
from haztrace.analysis.fault_trees.integrity import is_within
from haztrace.analysis.fault_trees.limits import Budget, Stopped
from haztrace.analysis.fault_trees.model import build_model, common_unit
from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import InputError

_ROUNDED = 1.005  # a figure that was copied with three digits contradicts nothing


class Contradiction(NamedTuple):
    """An event whose figure is better than the tree of the hazard that it models."""

    event: str
    hazard: str
    figure: str  # rate or probability
    stated: float
    of_the_tree: float

    def __str__(self) -> str:
        return (
            f"{self.event} models {self.hazard} with a {self.figure} of {self.stated:.3g}, "
            f"but the fault tree of {self.hazard} gives {self.of_the_tree:.3g}."
        )


def carry_up(study: Study, mission_time: float, budget: Budget) -> tuple[Study, list[Contradiction]]:
    """The study with the sub-hazards' figures in its events, and the events that said something better."""
    if not study.forest.sub_hazards and not study.forest.observed:
        return study, []
    carrier = _Carrier(study.forest, mission_time, budget)
    for name in bottom_up([study.top], study.forest.inputs_and_sub_trees, on_loop=lambda _: None):
        carrier.visit(name)
    own = set(study.forest.under(study.top))
    contradictions = [one for one in carrier.contradictions if one.event in own]
    warnings = (*study.warnings, *(f"{one} The worse figure counts." for one in contradictions))
    return replace(study, forest=carrier.forest, warnings=warnings, doubts=carrier.doubts), contradictions


class _Carrier:
    """Visits each gate and event after all that lies below it, in its own tree and in those of its sub-hazards."""

    def __init__(self, forest: Forest, mission_time: float, budget: Budget) -> None:
        self._sub_hazards = forest.sub_hazards
        self._mission_time = mission_time
        self._budget = budget
        self.forest = replace(forest, events=dict(forest.events), sub_hazards={})
        self.doubts: dict[str, str] = {}
        self.contradictions: list[Contradiction] = []

    def visit(self, name: str) -> None:
        self._inherit_doubt(name, self.forest.inputs.get(name, []))
        for hazard, tops in self._sub_hazards.get(name, {}).items():
            try:
                if not self._is_same_tree(name, tops):
                    self._inherit_doubt(name, tops)
                    self._carry(name, hazard, tops)
            except Stopped:
                raise
            except InputError as error:
                self.doubts[name] = f"{name} models {hazard}, whose own tree cannot be calculated: " + error.message
        if name in self.forest.observed:
            contradiction = self.forest.contradiction(name, self.forest.number(name, "rate"))
            if contradiction:
                self.doubts[name] = contradiction

    def _inherit_doubt(self, name: str, below: list[str]) -> None:
        for one in below:
            if one in self.doubts:
                self.doubts[name] = self.doubts[one]

    def _is_same_tree(self, name: str, tops: list[str]) -> bool:
        """An event of a hazard's own tree may name that hazard, and a gate may have that tree as its input."""
        return name in self.forest.under(*tops) or set(tops) <= set(self.forest.under(name))

    def _carry(self, name: str, hazard: str, tops: list[str]) -> None:
        common_unit(self.forest, self.forest.under(name, *tops))
        tree = self._average(self.forest.joining(hazard, tops), hazard)
        fields = self.forest.events[name]
        has_own_law = self.forest.is_gate(name) or "expression" in fields or "state" in fields
        own = self._average(self.forest, name) if has_own_law else None
        is_probability = "probability" in fields or (own is not None and own.rate is None)
        if tree.rate is None and "rate" not in fields and not has_own_law:
            is_probability = True

        figure = "probability" if is_probability else "rate"
        carried = getattr(tree, figure)
        if carried is None or (figure == "rate" and tree.may_be_too_low):
            self.doubts[name] = f"{name} models {hazard}, whose own tree gives no rate that can be relied on."
        stated = getattr(own, figure) if own else self.forest.number(name, figure)
        if carried is None or (stated is not None and is_within(carried, stated)):
            return
        if stated is not None and carried > stated * _ROUNDED:
            self.contradictions.append(Contradiction(name, hazard, figure, stated, carried))
            if has_own_law:  # it has no one figure that could be replaced
                self.doubts[name] = str(self.contradictions[-1])
        if not has_own_law:
            self.forest.events[name] = {**fields, figure: carried}

    def _average(self, forest: Forest, top: str) -> Average:
        return Solved(build_model(forest, top, self._mission_time), self._budget).averages[top]
