"""Loading the occurrences of hazards, and of what lies below them."""

from collections.abc import Collection, Iterable

from haztrace.analysis.monitoring.occurrences import Cells, count_occurrences, nearest_hazards
from haztrace.analysis.monitoring.stored_values import day_of, parse_day_number
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.graph_schema.records import Node
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.monitoring.single_points import occurred_in_trees
from haztrace.queries.traversal import Traversal


def has_occurrences(transaction: Transaction) -> bool:
    """Whether the log holds a live occurrence."""
    return bool(transaction.graph.query(cypher("monitoring/any_occurrence")))


def cells_by_subject(transaction: Transaction, subjects: Iterable[str]) -> dict[str, list[Cells]]:
    """The live occurrences of each subject that has some. A hazard has those of its single points too, each once."""
    sources = sources_of(transaction, subjects)
    recorded: dict[str, list[Cells]] = {}
    for ids in batches(set().union(*sources.values())):
        for row in transaction.graph.query(cypher("monitoring/occurrences_of"), ids=ids):
            recorded[row["subject"]] = row["occurrences"]
    cells = {}
    for subject, items in sources.items():
        by_occurrence = {row[0]: row for item in items for row in recorded.get(item, ())}
        if by_occurrence:
            cells[subject] = list(by_occurrence.values())
    return cells


def sources_of(transaction: Transaction, subjects: Iterable[str]) -> dict[str, list[str]]:
    """For each subject, the items whose occurrences count as its own. The first is the subject itself."""
    single_points = occurred_in_trees(transaction).single_points
    return {subject: [subject, *single_points.get(subject, ())] for subject in subjects}


def days_entered(transaction: Transaction, ids: Collection[str]) -> dict[str, int]:
    """The day on which each of these items was added to the log."""
    days = {}
    if ids:
        for header, operation in transaction.history(ids):
            if operation.verb == "add":
                days[operation.item] = parse_day_number(header.time[:10])
    return days


def read_occurrences(transaction: Transaction, rows: Collection[Cells], on: int | None) -> list[OccurrenceCount]:
    """Those that had begun by the day `on`, in order of time."""
    undated = {row[0] for row in rows if day_of(row[1]) is None}
    return count_occurrences(rows, days_entered(transaction, undated), on)


def hazards_above(transaction: Transaction, subjects: Collection[Node]) -> dict[str, list[Node]]:
    """For each hazard, cause or fault event, the nearest hazards above it."""
    traversal = Traversal(transaction, subjects)
    traversal.walk("monitoring/towards_hazards", [node.id for node in subjects])
    return {node.id: nearest_hazards(traversal.found, node.id) for node in subjects}


def hazards_matched(transaction: Transaction, occurrences: Collection[Node]) -> dict[str, list[Node]]:
    """For each occurrence, the hazards that it is an occurrence of, or that lie above its cause or fault event."""
    traversal = Traversal(transaction, occurrences)
    graph = traversal.found
    subjects = {link.end for link in traversal.step("monitoring/subjects", [node.id for node in occurrences])}
    precursors = [graph.nodes[item] for item in traversal.of_kind(subjects, "Cause", "FaultEvent")]
    above = hazards_above(transaction, precursors)
    matched: dict[str, list[Node]] = {}
    for node in occurrences:
        matched[node.id] = []
        for subject in sorted(graph.ends(node.id, ["OCCURRENCE_OF"])):
            matched[node.id] += above.get(subject, [graph.nodes[subject]])
    return matched


def days_last_quantified(transaction: Transaction, trees: Collection[Node]) -> dict[str, int]:
    """By top event, its `quantified_on`, or else the day on which it was entered."""
    days = {}
    for tree in trees:
        day = day_of(tree.fields.get("quantified_on"))
        if day:
            days[tree.id] = day
    return days | days_entered(transaction, {tree.id for tree in trees} - days.keys())
