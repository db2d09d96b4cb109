"""The railway's concurrence in an abbreviated assessment against the previous system."""

from haztrace.analysis.hazards.steps import Agreement
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction


def concurrence(transaction: Transaction, previous: Node) -> Agreement:
    """It can be given only while the log shows that the conditions are met."""
    from haztrace.queries.programme.previous_system import compare

    comparison = compare(transaction, previous)
    if comparison.abbreviated_allowed is False:
        reasons = " ".join(comparison.abbreviated_reasons)
        raise InputError(f"No abbreviated assessment is allowed against {previous.id}. {reasons} Make a full one.")
    if comparison.abbreviated_allowed is None:
        cause = f"The log does not yet show that an abbreviated assessment is allowed against {previous.id}."
        raise InputError(cause, *comparison.unknowns)
    return Agreement(comparison.content(), "Abbreviated assessment agreed by")
