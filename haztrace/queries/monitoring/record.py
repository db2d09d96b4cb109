"""The record in service, loaded once for a question: of the whole log, or of some hazards."""

import math
from collections import defaultdict
from collections.abc import Collection
from functools import cache, cached_property

from haztrace.analysis.monitoring.stored_values import number_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.monitoring.exposure import Exposures
from haztrace.queries.monitoring.occurrences import Cells, cells_by_subject, cells_of, hazards_above, read_occurrences
from haztrace.queries.views import by_id


class Record:
    def __init__(self, transaction: Transaction, subjects: Collection[Node], on: int | None = None) -> None:
        """Without a day to look back `on`, every occurrence counts, and the exposure up to today."""
        self.transaction, self.on = transaction, on
        self.day = on or transaction.now().toordinal()
        self.matrix = transaction.matrix()
        self.subjects = {node.id: node for node in by_id(subjects)}
        self.hazards = [node for node in self.subjects.values() if node.kind == "Hazard"]

    @cached_property
    def cells(self) -> dict[str, list[Cells]]:
        return cells_by_subject(self.transaction, self.subjects)

    @cached_property
    def _occurrences(self) -> dict[str, list[OccurrenceCount]]:
        return {item: read_occurrences(self.transaction, rows, self.on) for item, rows in self.cells.items()}

    def occurrences(self, subject: str) -> list[OccurrenceCount]:
        return self._occurrences.get(subject, [])

    def count(self, subject: str) -> int:
        return sum(happening.number for happening in self.occurrences(subject))

    def threshold(self, hazard: Node) -> tuple[float | None, str | None]:
        """The tolerable rate per hour, and the field that gives it. Of its own two, the stricter holds."""
        own = {name: number_of(hazard.fields[name]) for name in ("threshold", "mtthe") if name in hazard.fields}
        if own:
            rates = [(1 / number if name == "mtthe" else number, name) for name, number in own.items() if number]
            return min(rates, default=(None, None))
        _, top = self.matrix.band(hazard.fields.get("residual_frequency")) or (0, math.inf)
        return (top, "residual_frequency") if top < math.inf else (None, None)

    @cached_property
    def exposures(self) -> Exposures:
        return Exposures(self.transaction, self.hazards, self.day)


class WholeRecord(Record):
    def __init__(self, transaction: Transaction, on: int | None = None) -> None:
        super().__init__(transaction, find_nodes(transaction.graph, "monitoring/watched"), on)

    @cached_property
    def above(self) -> dict[str, list[Node]]:
        """For everything that has occurred, the nearest hazards above it."""
        return hazards_above(self.transaction, [node for node in self.subjects.values() if node.id in self.cells])

    @cached_property
    def below(self) -> dict[str, dict[str, int]]:
        """For each hazard, how often its causes, sub-hazards and fault events have occurred without it."""
        below: dict[str, dict[str, int]] = defaultdict(dict)
        own = cache(lambda hazard: {one.id for one in self.occurrences(hazard)})
        for subject, hazards in self.above.items():
            for hazard in hazards:
                if count := sum(one.number for one in self.occurrences(subject) if one.id not in own(hazard.id)):
                    below[hazard.id][subject] = count
        return below

    @cached_property
    def unmatched(self) -> list[tuple[Node, OccurrenceCount]]:
        """The occurrences that match no hazard, oldest first."""
        graph = self.transaction.graph
        matching = [item for item in self.cells if self.subjects[item].kind == "Hazard" or self.above[item]]
        everything = {item for row in graph.query(cypher("monitoring/occurrence_ids")) for item in row["ids"]}
        nodes = graph.nodes(everything - {row[0] for subject in matching for row in self.cells[subject]})
        occurrences = read_occurrences(self.transaction, [cells_of(node) for node in nodes.values()], self.on)
        return [(nodes[happening.id], happening) for happening in occurrences]
