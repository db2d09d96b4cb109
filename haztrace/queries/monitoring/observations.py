"""What service has shown about the hazards and the events of fault trees."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from haztrace.analysis.fault_trees.observations import Observation
from haztrace.analysis.monitoring import poisson
from haztrace.analysis.monitoring.cases import subject_of
from haztrace.analysis.monitoring.stored_values import day_of, number_of
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.monitoring.occurrences import hazards_above
from haztrace.queries.monitoring.record import Record
from haztrace.queries.monitoring.single_points import occurred_in_trees
from haztrace.queries.traversal import Traversal


def observations_in(transaction: Transaction, graph: Subgraph) -> dict[str, list[Observation]]:
    """For the trees in `graph`, by event. A hazard's record stands under its top event, if it has only one."""
    occurred = occurred_in_trees(transaction)
    subjects_of: dict[str, list[str]] = defaultdict(list)  # by event
    for subject in occurred.subjects:
        for event in (subject, *occurred.graph.ends(subject, ["MODELLED_BY"])):
            if event in graph.nodes and _rate_of(graph.nodes[event]) is not None:
                subjects_of[event].append(subject)
    above = hazards_above(transaction, [graph.nodes[event] for event in subjects_of])
    hazards = {hazard.id: hazard for nearest in above.values() for hazard in nearest}
    for node in graph.nodes.values():
        if node.kind == "Hazard" and graph.starts(node.id, ["TOP_EVENT_OF"]):
            hazards[node.id] = node
    subjects = {subject: occurred.graph.nodes[subject] for own in subjects_of.values() for subject in own}
    observer = _Observer(Record(transaction, (subjects | hazards).values()))

    found: dict[str, list[Observation]] = defaultdict(list)
    for hazard in hazards:
        tops = observer.top_events(hazard)
        found[tops[0].id if len(tops) == 1 else hazard] += observer.observe([hazard], [hazard])
    for event, own in subjects_of.items():
        measured_by = [hazard.id for hazard in above[event]]
        unshared = []
        for subject in own:
            others = [item for item in occurred.graph.ends(subject, ["MODELLED_BY"]) if item != event]
            rates = [_rate_of(occurred.graph.nodes[item]) for item in others]
            if not others:
                unshared.append(subject)
            elif None not in rates:
                found[event] += observer.observe([subject], measured_by, sum(filter(None, rates)))
        found[event] += observer.observe(unshared, measured_by)
    return {name: own for name, own in found.items() if own}


def _rate_of(node: Node) -> float | None:
    return number_of(node.fields["rate"]) if node.kind == "FaultEvent" and "rate" in node.fields else None


class _Observer:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._traversal = Traversal(record.transaction, record.hazards)
        self._traversal.step("fault_trees/inputs", [hazard.id for hazard in record.hazards])
        self._final_reports: dict[str, list[int]] = defaultdict(list)
        for case in stored_cases(record.transaction, record.cells):
            day = day_of(case.fields.get("final_report"))
            if day:
                self._final_reports[subject_of(case.fields)].append(day)

    def top_events(self, hazard: str) -> list[Node]:
        graph = self._traversal.found
        return [graph.nodes[top] for top in graph.starts(hazard, ["TOP_EVENT_OF"])]

    def observe(self, subjects: Collection[str], hazards: Collection[str], elsewhere: float = 0.0) -> list[Observation]:
        """The occurrences of some subjects in the exposure of some hazards, or nothing if either is lacking."""
        answered_until = min(map(self._answered_until, hazards), default=0)
        occurrences = {one for subject in subjects for one in self._record.occurrences(subject)}
        number = sum(one.number for one in occurrences if one.day > answered_until)
        if not number:
            return []
        timeline = self._record.exposures.of(*hazards).timeline
        hours = timeline.total - timeline.through(answered_until) if timeline.total else 0.0
        lowest = poisson.estimate(number, hours).lower
        return [Observation(" or ".join(subjects), number, hours, lowest, elsewhere)] if lowest else []

    def _answered_until(self, hazard: str) -> int:
        """The day of the last final report since which the hazard's trees have been quantified again."""
        quantified = _earliest(day_of(top.fields.get("quantified_on")) for top in self.top_events(hazard))
        return max((day for day in self._final_reports[hazard] if day <= quantified), default=0)


def _earliest(days: Iterable[int | None]) -> int:
    return min((day or 0 for day in days), default=0)
