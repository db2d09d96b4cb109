"""Who changed what, when and why."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from haztrace.platform.store import Recorded, Transaction
from haztrace.queries.items import require_node
from haztrace.queries.results import Event, Rows


def history(transaction: Transaction, typed: str | None) -> Rows[Event]:
    records: Iterable[Recorded]
    if typed is None:
        records = (Recorded(entry.header, op) for entry in transaction.whole_journal() for op in entry.operations)
    else:
        records = transaction.history([require_node(transaction.graph, typed).id])
    return Rows(event for record in records for event in _events(record))


def _events(record: Recorded) -> Iterator[Event]:
    header, operation = record
    event = Event(
        header.seq,
        header.time,
        header.who,
        header.why,
        operation.verb,
        operation.item,
        link=str(operation.link) if operation.is_on_link else None,
        source=str(operation.source) if operation.source else None,
    )
    if not operation.fields:
        yield event
    for name, (old, new) in operation.fields.items():
        yield replace(event, field=name, old=old, new=new)
