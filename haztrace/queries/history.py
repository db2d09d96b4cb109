"""Who changed what, when and why."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from haztrace.graph_schema.links import LINK_TYPES
from haztrace.platform.change_sets import (
    KEPT_FILES,
    REJECTED_LINKS,
    REPORT_RECORDS,
    ROW_ORDER,
    THE_LOG,
    FieldChanges,
    Operation,
)
from haztrace.platform.journal import Header
from haztrace.platform.store import Recorded, Transaction
from haztrace.queries.items import require_node
from haztrace.queries.results import Event
from haztrace.queries.rows import Rows


def history(transaction: Transaction, typed: str | None) -> Rows[Event]:
    records: Iterable[Recorded]
    if typed is None:
        records = (Recorded(entry.header, op) for entry in transaction.whole_journal() for op in entry.operations)
    else:
        records = _with_steps(transaction, require_node(transaction.graph, typed).id)
    return Rows(event for record in records for event in _events(record))


def _with_steps(transaction: Transaction, item: str) -> list[Recorded]:
    """The link to a step of the workflow says little, so the step's own entry is shown with it."""
    own = transaction.history([item])
    steps = {op.item for _, op in own if op.verb == "link" and op.to == item and LINK_TYPES[op.type].managed}
    if not steps:
        return own
    return [
        Recorded(header, op if item in (op.item, op.to) else replace(op, fields=_gist(op.fields)))
        for header, op in transaction.history([item, *steps])
        if item in (op.item, op.to) or op.verb == "add"
    ]


def _gist(fields: FieldChanges) -> FieldChanges:
    return {name: change for name, change in fields.items() if name in ("title", "note")}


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
    if operation.keeps_a_file:
        if operation.item == KEPT_FILES:
            yield replace(event, item=THE_LOG, field="kept file", new=", ".join(operation.fields))
        return
    if operation.item == ROW_ORDER:
        yield replace(event, item=THE_LOG, field="order of rows", new="; ".join(operation.fields))
        return
    if operation.item == REPORT_RECORDS:
        name, (_, in_words) = next(iter(operation.fields.items()))
        yield replace(event, item=THE_LOG, field=name, new=in_words)
        return
    if operation.item == REJECTED_LINKS:
        for name, (old, new) in operation.fields.items():
            yield replace(event, item=THE_LOG, field="suggestion " + name.replace("\t", " "), old=old, new=new)
        return
    if not operation.fields:
        yield event
    for name, (old, new) in operation.fields.items():
        yield replace(event, field=name, old=old, new=new)


def recorded_with(transaction: Transaction, ids: Collection[str], *verbs: str) -> list[Recorded]:
    """The part of some items' history that has these verbs. The rest, such as thousands of links, is not parsed."""
    quoted = [f'"{verb}"' for verb in verbs]
    found = []
    for header, line in transaction.lines_about(ids) if ids else ():
        if any(verb in line for verb in quoted):
            operation = Operation.from_line(line)
            if operation.verb in verbs:
                found.append(Recorded(Header.from_line(header), operation))
    return found
