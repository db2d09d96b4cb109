"""When people's elements and their links were in force, from the journal."""

from collections.abc import Iterator

from haztrace.analysis.argument.own_elements import THE_TOP
from haztrace.analysis.argument.withdrawals import ElementHistory
from haztrace.graph_schema.areas.argument import COUNTER_TYPES, ELEMENT
from haztrace.graph_schema.records import LinkKey
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.library import live_and_retired


def element_history(transaction: Transaction) -> ElementHistory:
    """Of live and retired elements."""
    elements = {node.id for node in live_and_retired(transaction.graph, ELEMENT)}
    records = [record for record in transaction.history(elements) if record.operation.item in elements]
    history = ElementHistory(sorted({record.header.seq for record in records}))
    moment_of = {entry: moment for moment, entry in enumerate(history.entries)}
    for header, operation in records:
        from_now_on = (1 << len(moment_of)) - (1 << moment_of[header.seq])
        item = operation.item
        if operation.verb in ("add", "reinstate", "retire"):
            history.live[item] = _switch(history.live[item], from_now_on, operation.verb != "retire")
        if "element_type" in operation.fields:
            is_counter = operation.fields["element_type"][1] in COUNTER_TYPES
            history.of_counter_type[item] = _switch(history.of_counter_type[item], from_now_on, is_counter)
        for link, is_made in _link_changes(operation):
            history.links[link] = _switch(history.links[link], from_now_on, is_made)
    return history


def _link_changes(operation: Operation) -> Iterator[tuple[LinkKey, bool]]:
    if operation.verb in ("link", "unlink"):
        yield operation.link, operation.verb == "link"
    if "under_top_claim" in operation.fields:
        yield LinkKey(operation.item, "ARGUES_FOR", THE_TOP), operation.fields["under_top_claim"][1] == "yes"


def _switch(moments: int, changed: int, is_on: bool) -> int:
    return moments | changed if is_on else moments & ~changed
