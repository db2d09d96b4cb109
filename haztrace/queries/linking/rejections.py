"""The suggestions that people have rejected. They are kept in the journal, outside the graph."""

from haztrace.graph_schema.records import LinkKey
from haztrace.platform.change_sets import REJECTED_LINKS, Operation
from haztrace.platform.store import Transaction

_REJECTED = "rejected"


def rejected_links(transaction: Transaction) -> set[LinkKey]:
    """Those that stand rejected now."""
    latest = {}
    for _, operation in transaction.history([REJECTED_LINKS]):
        for name, (_old, new) in operation.fields.items():
            latest[name] = new
    return {LinkKey(*name.split("\t")) for name, state in latest.items() if state}


def rejection(link: LinkKey, is_rejected: bool) -> Operation:
    """The operation that rejects a suggestion, or takes that back."""
    change = (None, _REJECTED) if is_rejected else (_REJECTED, None)
    return Operation("configure", REJECTED_LINKS, fields={"\t".join(link): change})
