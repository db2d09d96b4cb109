"""The occurrences of hazards, and of what lies below them."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from haztrace.analysis.monitoring.stored_values import count_of, day_of, parse_day_number
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.records import Node
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal

_COLUMNS = ("date", "discovered", "start", "count")  # after the id, as occurrences_of.cypher lists them
Cells = Sequence[Any]


def has_occurrences(transaction: Transaction) -> bool:
    return bool(transaction.graph.query(cypher("monitoring/any_occurrence")))


def cells_by_subject(transaction: Transaction, subjects: Iterable[str]) -> dict[str, list[Cells]]:
    query = cypher("monitoring/occurrences_of")
    cells: dict[str, list[Cells]] = {}
    for row in (row for batch in batches(subjects) for row in transaction.graph.query(query, ids=batch)):
        found = row["occurrences"]
        if earlier := cells.get(row["subject"]):  # of a hazard and of its top event
            found = list({own[0]: own for own in (*earlier, *found)}.values())
        cells[row["subject"]] = found
    return cells


def cells_of(node: Node) -> Cells:
    return node.id, *map(node.fields.get, _COLUMNS)


def days_entered(transaction: Transaction, ids: Collection[str]) -> dict[str, int]:
    history = transaction.history(ids) if ids else ()
    return {
        operation.item: parse_day_number(header.time[:10]) for header, operation in history if operation.verb == "add"
    }


def read_occurrences(transaction: Transaction, rows: Collection[Cells], on: int | None) -> list[OccurrenceCount]:
    """In order of time. Nothing is dropped for being unreadable: it counts once, on the day it was entered."""
    days = [day_of(row[1]) for row in rows]
    entered = days_entered(transaction, {row[0] for row, day in zip(rows, days, strict=True) if day is None})
    occurrences = []
    for (item, _, discovered, start, count), given in zip(rows, days, strict=True):
        day, number = given or entered[item], 1 if count is None else count_of(count)
        first = min(day_of(start) or day, day) if start and count is not None else day
        if number != 0 and (on is None or first <= on):
            occurrences.append(
                OccurrenceCount(day, (discovered and day_of(discovered)) or day, item, number or 1, first)
            )
    return sorted(occurrences)


def hazards_above(transaction: Transaction, subjects: Collection[Node]) -> dict[str, list[Node]]:
    """For each hazard, cause or fault event, the nearest hazards above it."""
    traversal = Traversal(transaction, subjects)
    graph, frontier, seen = traversal.found, {node.id for node in subjects}, set[str]()
    while frontier:
        seen |= frontier
        ends = {link.end for link in traversal.step("monitoring/towards_hazards", frontier)}
        frontier = set(traversal.of_kind(ends - seen, "FaultEvent"))

    def upwards(item: str) -> list[str]:
        return graph.ends(item, ("CAUSES", "INPUT_OF", "TOP_EVENT_OF"))

    def nearest(item: str) -> list[Node]:
        reached = reach(upwards(item), lambda other: () if graph.nodes[other].kind == "Hazard" else upwards(other))
        return [graph.nodes[other] for other in sorted(traversal.of_kind(reached - {item}, "Hazard"))]

    return {node.id: nearest(node.id) for node in subjects}


def hazards_matched(transaction: Transaction, occurrences: Collection[Node]) -> dict[str, list[Node]]:
    """For each occurrence, the hazards that it is an occurrence of or is shown with."""
    traversal = Traversal(transaction, occurrences)
    graph = traversal.found
    subjects = {link.end for link in traversal.step("monitoring/subjects", [node.id for node in occurrences])}
    above = hazards_above(
        transaction, [graph.nodes[item] for item in traversal.of_kind(subjects, "Cause", "FaultEvent")]
    )
    return {
        node.id: [
            hazard
            for subject in sorted(graph.ends(node.id, ("OCCURRENCE_OF",)))
            for hazard in above.get(subject, [graph.nodes[subject]])
        ]
        for node in occurrences
    }
