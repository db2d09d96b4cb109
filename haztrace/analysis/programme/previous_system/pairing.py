"""The hazards of both systems with their rates, in groups that say which replaces which."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.ordering import in_order
from haztrace.analysis.programme.previous_system.exposure import number
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node

Fate = Literal["removed", "added", "altered", "unchanged", "unmatched"]


class RatedHazard(NamedTuple):
    """A hazard of either system. None is unknown."""

    id: str
    title: str
    severity: str | None
    rate: float | None
    unit: str
    basis: str  # where the rate comes from, or why there is none


class Group(NamedTuple):
    """Hazards that replace one another. One side is empty where a hazard is removed or added."""

    previous: list[RatedHazard]
    new: list[RatedHazard]
    is_explained: bool = True  # false for a previous hazard with neither a successor nor a reason for its removal

    @property
    def name(self) -> str:
        """The ids of its new hazards, or else of its previous ones."""
        return " with ".join(hazard.id for hazard in self.new or self.previous)


def previous_rated(node: Node) -> RatedHazard:
    """A hazard of the previous system, at the rate that it states."""
    severity = str(node.fields.get("severity", "")) or None
    unit = str(node.fields.get("rate_unit", ""))
    rate = number(node, "rate")
    if rate is None or not unit:
        return RatedHazard(node.id, node.title, severity, None, unit, "Give it a rate, with its unit.")
    return RatedHazard(node.id, node.title, severity, rate, unit, filled(node, "rate_source"))


def new_rated(node: Node, matrix: Matrix, tree_rates: Mapping[str, float], doubts: Mapping[str, str]) -> RatedHazard:
    """A hazard of the new system, at the rate of its fault tree, or else at the top of its residual band.

    `doubts` says why a hazard has no rate to rely on. A threshold is a target and no estimate, so it is not used.
    """
    severity = str(node.fields.get("residual_severity") or node.fields.get("severity", "")) or None
    band = matrix.band(node.fields.get("residual_frequency"))
    rate = None
    if node.id in doubts:
        basis = doubts[node.id]
    elif node.id in tree_rates:
        rate = tree_rates[node.id]
        basis = "fault tree"
    elif band and band[1] < float("inf"):
        rate = band[1]
        basis = "top of its residual frequency band"
    else:
        basis = "Give it a fault tree with rates, or a residual frequency whose band has a top."
    return RatedHazard(node.id, node.title, severity, rate, "per hour", basis)


def grouped(graph: Subgraph, previous: Sequence[RatedHazard], new: Sequence[RatedHazard]) -> list[Group]:
    """Each hazard is in exactly one group, so that none counts twice where several replace several."""
    old_by_id = {hazard.id: hazard for hazard in previous}
    new_by_id = {hazard.id: hazard for hazard in new}

    def partners(item: str) -> list[str]:
        linked = [*graph.ends(item, ("REPLACED_BY",)), *graph.starts(item, ("REPLACED_BY",))]
        return [other for other in linked if other in old_by_id or other in new_by_id]

    groups = []
    placed: set[str] = set()
    for item in (*old_by_id, *new_by_id):
        if item in placed:
            continue
        members = in_order(reach([item], partners))
        placed.update(members)
        old = [old_by_id[member] for member in members if member in old_by_id]
        successors = [new_by_id[member] for member in members if member in new_by_id]
        groups.append(Group(old, successors, bool(successors or filled(graph.nodes[item], "why_removed"))))
    return groups
