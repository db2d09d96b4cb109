"""The record in service, loaded once for a question: of the whole log, or of some hazards."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from haztrace.analysis.hazards.rate_limits import limit_in_service
from haztrace.analysis.monitoring.exposure import Exposures
from haztrace.analysis.monitoring.incident_codes import sharing_a_case
from haztrace.analysis.monitoring.occurrences import Cells, cells_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.monitoring.exposure import load_exposures
from haztrace.queries.monitoring.occurrences import cells_by_subject, hazards_above, read_occurrences
from haztrace.queries.views import by_id


class Record:
    """The occurrences and the exposure of some subjects. Each part is loaded when it is first needed."""

    def __init__(self, transaction: Transaction, subjects: Collection[Node], on: int | None = None) -> None:
        """Without a day to look back `on`, every occurrence counts, and the exposure up to today."""
        self.transaction = transaction
        self.on = on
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
        return sum(one.number for one in self.occurrences(subject))

    def threshold(self, hazard: Node) -> float | None:
        """The rate per hour with which its record is compared."""
        limit = limit_in_service(hazard.fields, self.matrix)
        return limit.rate if limit else None

    @cached_property
    def exposures(self) -> Exposures:
        return load_exposures(self.transaction, self.hazards, self.day)


class WholeRecord(Record):
    """That of every hazard, and of the causes and fault events that have occurred."""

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
        own_ids = {hazard.id: {one.id for one in self.occurrences(hazard.id)} for hazard in self.hazards}
        for subject, hazards in self.above.items():
            for hazard in hazards:
                count = sum(one.number for one in self.occurrences(subject) if one.id not in own_ids[hazard.id])
                if count:
                    below[hazard.id][subject] = count
        return below

    @cached_property
    def unmatched(self) -> list[tuple[Node, OccurrenceCount]]:
        """The occurrences that match no hazard, oldest first."""
        graph = self.transaction.graph
        unmatched: set[str] = set()
        for row in graph.query(cypher("monitoring/occurrence_ids")):
            unmatched.update(row["ids"])
        for subject, rows in self.cells.items():
            if self.subjects[subject].kind == "Hazard" or self.above[subject]:
                unmatched.difference_update(row[0] for row in rows)
        nodes = graph.nodes(unmatched)
        occurrences = read_occurrences(self.transaction, [cells_of(node) for node in nodes.values()], self.on)
        return [(nodes[one.id], one) for one in occurrences]

    @cached_property
    def sharing_a_case(self) -> dict[str, list[Node]]:
        """For each occurrence that matches no hazard, all those that its case stands for, oldest first."""
        return sharing_a_case([node for node, _ in self.unmatched])
