"""The limits that hazards had before they were loosened. An occurrence is judged by the limit of its own day."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from haztrace.analysis.hazards.rate_limits import OWN_LIMITS, limit_in_service
from haztrace.analysis.hazards.steps import APPROVED, steps_of
from haztrace.analysis.monitoring.stored_values import parse_day_number
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value
from haztrace.platform.journal import Header
from haztrace.platform.store import Recorded
from haztrace.queries.hazards.baselines import baselines
from haztrace.queries.history import recorded_with
from haztrace.queries.monitoring.record import Record
from haztrace.queries.traversal import Traversal

_LIMIT_FIELDS = (*OWN_LIMITS, "residual_frequency")


class EarlierLimit(NamedTuple):
    """A rate that held for the occurrences from the day `first` to the day `last`."""

    rate: float
    first: int
    last: int


def earlier_limits(record: Record, hazards: Collection[Node]) -> dict[str, list[EarlierLimit]]:
    """By hazard, those that are stricter than its present limit.

    One that was approved, baselined or held against an occurrence also covers the time before it was entered.
    Any other may have been a slip in a draft, so it covers only the whole days on which it stood.
    """
    edits: dict[str, list[Recorded]] = defaultdict(list)
    for recorded in recorded_with(record.transaction, [hazard.id for hazard in hazards], "add", "edit"):
        if not recorded.operation.fields.keys().isdisjoint(_LIMIT_FIELDS):
            edits[recorded.operation.item].append(recorded)
    limits = defaultdict(list)
    for hazard in hazards:
        present = record.threshold(hazard)
        for rate, begun, ended in _past_limits(record, edits[hazard.id]):
            if present is not None and rate >= present:
                continue
            last = parse_day_number(ended.time[:10])
            if _was_relied_on(record, hazard, begun.seq, ended.seq):
                limits[hazard.id].append(EarlierLimit(rate, 0, last))
            else:
                limits[hazard.id].append(EarlierLimit(rate, parse_day_number(begun.time[:10]) + 1, last))
    return dict(limits)


def _past_limits(record: Record, edits: list[Recorded]) -> Iterator[tuple[float, Header, Header]]:
    """Each with the entry that set it and the one that ended it."""
    fields: dict[str, Value] = {}
    for (begun, operation), (ended, _) in pairwise(edits):
        for name, (_old, new) in operation.fields.items():
            fields.pop(name, None)
            if new is not None:
                fields[name] = new
        limit = limit_in_service(fields, record.matrix)
        if limit:
            yield limit.rate, begun, ended


def _was_relied_on(record: Record, hazard: Node, begun: int, ended: int) -> bool:
    transaction = record.transaction
    traversal = Traversal(transaction, [hazard])
    traversal.step("hazards/steps", [hazard.id])
    entries = [step.entry for step in steps_of(traversal.found, hazard.id) if step.action == APPROVED]
    entries += [baseline.entry for baseline in baselines(transaction)]
    if any(begun <= entry < ended for entry in entries):
        return True
    occurrences = transaction.graph.nodes(one.id for one in record.occurrences(hazard.id))
    return any(node.added_seq < ended for node in occurrences.values())
