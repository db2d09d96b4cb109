"""An updated rate for basic events, from their occurrences, and what it does to their fault trees."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.monitoring import poisson, updating
from haztrace.analysis.monitoring.exposure import Exposure, outside_exposure
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import number_of
from haztrace.errors import InputError
from haztrace.graph_schema.areas.monitoring import KINDS_OF_HOURS
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import hazard_studies
from haztrace.queries.fault_trees.quantifying import hazard_rates
from haztrace.queries.items import require_node
from haztrace.queries.monitoring.exposure import load_exposures
from haztrace.queries.monitoring.occurrences import hazards_above
from haztrace.queries.monitoring.record import Record
from haztrace.queries.monitoring.results import RateUpdate, RequantifiedTree
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import by_id, in_order

# Left on an updated event, so that the next update starts from the prediction again and counts nothing twice.
PREDICTED, UPDATED = "predicted_rate", "updated_rate"
_PRIOR = " Prior: "
_MOST_UNITS = 1e9


class Feedback(NamedTuple):
    """All that is read from the log. Trees are solved afterwards, outside the transaction."""

    update: RateUpdate
    studies: Mapping[str, Study]

    def requantified(self, seconds: float) -> RateUpdate:
        fields: dict[str, Value] = {"rate": self.update.rate, "population": self.update.population}
        changes = dict.fromkeys(self.update.events, fields)
        tried = {
            hazard: study.trying(
                None, None, {event: changes[event] for event in changes if event in study.forest.events}
            )
            for hazard, study in self.studies.items()
        }
        pairs = zip(hazard_rates(self.studies, seconds), hazard_rates(tried, seconds), strict=True)
        trees = (
            RequantifiedTree(new.hazard, new.top, new.target, old.rate, new.rate, new.standing, new.problem, new.limit)
            for old, new in pairs
        )
        return replace(self.update, trees=Rows(trees))


def feedback(transaction: Transaction, typed: str, units: float | None, since: int | None) -> Feedback:
    events, subjects, warnings = _events_and_subjects(transaction, typed)
    units = float(len(events) if units is None else units)
    if not 0 < units <= _MOST_UNITS:
        raise InputError(f"{units:g} is not a possible number of units. Give one above zero.")
    record = Record(transaction, subjects)
    above = hazards_above(transaction, subjects)
    hazards = {hazard.id: hazard for nearest in above.values() for hazard in nearest}
    exposure = load_exposures(transaction, hazards.values(), record.day).of(*hazards)
    timeline, after = exposure.timeline, (since or 1) - 1
    hours = (timeline.total - timeline.through(after)) * units
    if not timeline.total or after >= timeline.last:
        raise InputError(f"No exposure counts for {events[0].id}. Import some for a system in which its hazard arises.")
    _require_same_hours(events, exposure)
    occurrences = sorted({one for item in record.subjects for one in record.occurrences(item) if one.day > after})
    count, start = sum(one.number for one in occurrences), iso(max(timeline.first, after + 1))
    (prior, source), shape = _prediction(events[0]), updating.prior_shape(_number(events[0], "error_factor"))
    population = f"{units:g} in each {exposure.converted.unit[:-1]} of {', '.join(exposure.systems)}"
    citation = f"Record in service, {start} to {iso(timeline.last)}: {count:,} in {hours:,.0f} hours ({population})."
    warnings += filter(None, [outside_exposure(occurrences, timeline)])
    if not count:
        warnings.append("It has never occurred. That only lowers its rate if each failure would have been recorded.")
    rate, lower, upper = updating.update(prior, shape, count, hours)
    update = RateUpdate(
        events=tuple(event.id for event in events),
        current_rate=_number(events[0], "rate") or prior,
        prior_rate=prior,
        prior_shape=shape,
        count=count,
        exposure=hours,
        start=start,
        end=iso(timeline.last),
        population=population,
        rate=float(f"{rate:.4g}"),
        lower=lower,
        upper=upper,
        citation=f"{citation}{_PRIOR}{source}",
        trees=Rows(),
        warnings=(*warnings, *_contradiction(prior, count, hours)),
    )
    in_trees = {hazard.id for event in events for hazard in above[event.id]}
    return Feedback(update, hazard_studies(transaction, in_trees))


def _events_and_subjects(transaction: Transaction, typed: str) -> tuple[list[Node], list[Node], list[str]]:
    """The events to update, and everything whose occurrences are theirs. A cause stands for all that model it."""
    graph, node = transaction.graph, require_node(transaction.graph, typed)
    modelling = (link.end for link in graph.edges_from([node.id]) if link.type == "MODELLED_BY")
    events = by_id(graph.nodes(modelling).values()) if node.kind in ("Cause", "Hazard") else [node]
    events = [event for event in events if event.kind == "FaultEvent" and not event.retired]
    if not events:
        raise InputError(f"{node.id} is no live basic event, and none models it. Name an event of a fault tree.")
    if unrated := [event.id for event in events if "gate" in event.fields or not _number(event, "rate")]:
        raise InputError(f"{unrated[0]} has no rate of its own to update. Name a basic event with a rate above zero.")
    if len({(_prediction(event)[0], event.fields.get("error_factor")) for event in events}) > 1:
        raise InputError(f"The events that model {node.id} differ. Name one of {', '.join(one.id for one in events)}.")
    traversal, ids = Traversal(transaction, events), {event.id for event in events}
    causes = traversal.of_kind({link.start for link in traversal.step("fault_trees/subjects", ids)}, "Cause", "Hazard")
    shared = {link.start for link in graph.edges_from(causes) if link.type == "MODELLED_BY" and link.end not in ids}
    warnings = [
        f"Other events model {cause} too, yet all its occurrences count here. Name {cause} to update them together."
        for cause in in_order(shared)
    ]
    return events, [*events, *(traversal.found.nodes[cause] for cause in causes)], warnings


def _prediction(event: Node) -> tuple[float, str]:
    """The rate and its source from before any update, unless someone has set another rate since."""
    rate, source = _number(event, "rate") or 0.0, str(event.fields.get("source", "no source is given"))
    if _number(event, UPDATED) == rate and (predicted := _number(event, PREDICTED)):
        return predicted, source.partition(_PRIOR)[2] or source
    return rate, source


def _require_same_hours(events: list[Node], exposure: Exposure) -> None:
    measured = exposure.converted.unit
    for event in events:
        if measured in KINDS_OF_HOURS and f"{event.fields.get('unit', measured[:-1])}s" != measured:
            raise InputError(
                f"The rate of {event.id} is per {event.fields['unit']}, but its exposure is in {measured}."
            )


def _contradiction(prior: float, count: int, hours: float) -> list[str]:
    """A confident prediction holds the updated rate far below what has plainly been seen."""
    observed, lower, _ = poisson.estimate(count, hours)
    if observed is None or lower is None or lower <= prior:
        return []
    rates = f"{three_figures(observed)} per hour, and at least {three_figures(lower)}"
    return [f"The record contradicts the prediction: alone, it gives {rates}."]


def _number(event: Node, name: str) -> float | None:
    return number_of(event.fields[name]) if name in event.fields else None
