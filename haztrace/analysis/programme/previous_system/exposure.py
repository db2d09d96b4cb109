"""The traffic before and after, and the events a year that a rate gives in it."""

from typing import NamedTuple

from haztrace.analysis.monitoring.units import EVERY_SYSTEM, KM_PER_MILE, Factors
from haztrace.graph_schema.records import Node

_KM_IN = {"train miles": KM_PER_MILE, "train km": 1.0}
_KM_PER = {
    "per train mile": KM_PER_MILE,
    "per train km": 1.0,
    "per million train miles": KM_PER_MILE * 1e6,
    "per million train km": 1e6,
}


class Traffic(NamedTuple):
    """The operations of one year. None is unknown."""

    km: float | None
    hours: float | None


class Operations(NamedTuple):
    """The traffic that the previous system carried, and the traffic that is planned."""

    before: Traffic
    after: Traffic

    @property
    def growth(self) -> float | None:
        """The distance afterwards as a multiple of that before."""
        return self.after.km / self.before.km if self.after.km and self.before.km else None

    @property
    def exposure(self) -> float | None:
        """The same, or the growth of the hours if only they change."""
        if self.growth == 1 and self.before.hours and self.after.hours:
            return self.after.hours / self.before.hours
        return self.growth

    def events(self, rate: float | None, unit: str, traffic: Traffic) -> float | None:
        """Events a year in that traffic. A rate per year was counted in the traffic before, and grows with it."""
        if rate is None:
            return None
        if unit == "per hour":
            return rate * traffic.hours if traffic.hours else None
        if not traffic.km:
            return None
        km_per_unit = self.before.km if unit == "per year" else _KM_PER.get(unit)
        return rate * traffic.km / km_per_unit if km_per_unit else None


def operations_of(previous: Node, system: str, factors: Factors) -> Operations:
    """Hours that are not stated follow from the distance: at the other side's speed, or by the log's own factor."""
    unit = str(previous.fields.get("traffic_unit", ""))
    distances = [number(previous, "traffic_before"), number(previous, "traffic_after")]
    hours = [number(previous, "hours_before"), number(previous, "hours_after")]
    hours_per_unit = factors.get((unit, system), factors.get((unit, EVERY_SYSTEM)))
    for distance, stated in zip(distances, hours, strict=True):
        if distance and stated:
            hours_per_unit = stated / distance
    sides = []
    for distance, stated in zip(distances, hours, strict=True):
        km = distance * _KM_IN[unit] if distance and unit else None
        derived = distance * hours_per_unit if distance and hours_per_unit else None
        sides.append(Traffic(km, stated or derived))
    return Operations(*sides)


def number(node: Node, name: str) -> float | None:
    """The value of a field that holds a number."""
    return float(node.fields[name]) if name in node.fields else None
