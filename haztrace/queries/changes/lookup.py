"""Finding the change that a user named."""

from haztrace.errors import InputError, command
from haztrace.platform.store import Transaction
from haztrace.queries.changes.loading import StoredChange, load_changes
from haztrace.queries.items import require_node


def load_change(transaction: Transaction, typed: str) -> StoredChange:
    """The change with that id, live or retired."""
    node = require_node(transaction.graph, typed)
    if node.kind != "Change":
        raise InputError(f"{node.id} is a {node.kind}, not a change. " + command("change list") + " names the changes.")
    return load_changes(transaction, [node])[0]
