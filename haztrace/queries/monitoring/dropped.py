"""The occurrences that were taken from a hazard with no case and no approver to answer for it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from haztrace.analysis.monitoring.cases import is_open, subject_of
from haztrace.analysis.monitoring.stored_values import count_of, day_of
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.journal import Header
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.hazards.people import is_approvers_decision
from haztrace.queries.history import recorded_with
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.monitoring.occurrences import has_occurrences
from haztrace.queries.monitoring.record import Record
from haztrace.queries.monitoring.single_points import trees_above


class _Drop(NamedTuple):
    occurrence: Node
    subject: str
    number: int
    header: Header
    is_move: bool = False


def dropped_occurrences(record: Record) -> dict[str, Counter[str]]:
    """By hazard, the occurrences that were retired, moved or counted down, and how many each has lost."""
    transaction = record.transaction
    drops = list(_retired_or_lowered(transaction))
    if drops or has_occurrences(transaction):
        drops += _moved(transaction)
    if not drops:
        return {}
    subjects = transaction.graph.nodes(drop.subject for drop in drops)
    hazards_of = defaultdict(list)
    for hazard, items in trees_above(transaction, subjects.values()).single_points.items():
        for item in items:
            hazards_of[item].append(hazard)
    cases = defaultdict(list)
    for case in stored_cases(transaction):
        cases[subject_of(case.fields)].append(case)

    dropped: dict[str, Counter[str]] = defaultdict(Counter)
    for drop in drops:
        for hazard in (drop.subject, *hazards_of[drop.subject]):
            if any(_answers_for(case, drop) for case in cases[hazard]) or _still_counts(record, hazard, drop):
                continue
            if not is_approvers_decision(transaction, drop.header):
                dropped[hazard][drop.occurrence.id] = drop.number
    return dict(dropped)


def _retired_or_lowered(transaction: Transaction) -> Iterator[_Drop]:
    nodes = {node.id: node for node in find_nodes(transaction.graph, "monitoring/revised_occurrences")}
    last: dict[str, tuple[int, Header]] = {}
    highest: dict[str, int] = {}
    for header, operation in recorded_with(transaction, nodes, "edit", "retire"):
        node = nodes[operation.item]
        if operation.verb == "retire" and node.retired:
            last[node.id] = highest.get(node.id, _number(node)), header
        elif "count" in operation.fields:
            highest[node.id] = max(highest.get(node.id, 0), count_of(operation.fields["count"][0]) or 0, _number(node))
            last[node.id] = highest[node.id] - _number(node), header
    for link in transaction.graph.edges_from(last):
        number, header = last[link.start]
        if link.type == "OCCURRENCE_OF" and number:
            yield _Drop(nodes[link.start], link.end, number, header)


def _moved(transaction: Transaction) -> Iterator[_Drop]:
    (row,) = transaction.graph.query(cypher("monitoring/possible_subjects"))
    unlinked: dict[LinkKey, Header] = {}
    for header, operation in recorded_with(transaction, row["ids"], "unlink"):
        if operation.type == "OCCURRENCE_OF":
            unlinked[operation.link] = header
    nodes = transaction.graph.nodes(link.start for link in unlinked)
    links = transaction.graph.edges_from(nodes)
    for link, header in unlinked.items():
        if link not in links and _number(nodes[link.start]):
            yield _Drop(nodes[link.start], link.end, _number(nodes[link.start]), header, is_move=True)


def _number(occurrence: Node) -> int:
    number = count_of(occurrence.fields.get("count"))
    return 1 if number is None else number


def _answers_for(case: Node, drop: _Drop) -> bool:
    """A case that was open at the time needs a signature of its own, and a final report keeps what it answered."""
    if case.added_seq < drop.header.seq and (is_open(case) or case.changed_seq > drop.header.seq):
        return True
    reported_until = day_of(case.fields.get("final_report"))
    return reported_until is not None and (day_of(drop.occurrence.fields.get("date")) or 0) <= reported_until


def _still_counts(record: Record, hazard: str, drop: _Drop) -> bool:
    """Whether it was only moved within the hazard, or an import put a corrected row in its place."""
    node = drop.occurrence
    live = {one.id for one in record.occurrences(hazard)}
    if not node.retired:
        return drop.is_move and node.id in live
    for other in record.transaction.graph.nodes(live).values():
        is_alike = other.title == node.title or other.fields.get("date") == node.fields.get("date")
        if other.added_seq == drop.header.seq and is_alike:
            return True
    return False
