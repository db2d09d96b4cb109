"""The railway's approval of training."""

from haztrace.analysis.hazards.steps import Agreement
from haztrace.analysis.programme.training.approval import NEEDED_FIELDS, training_content
from haztrace.errors import InputError, Problem, field_name
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph


def training_approval(transaction: Transaction, training: Node) -> Agreement:
    """It must say who is trained for what, and how often."""
    for name in NEEDED_FIELDS:
        if name not in training.fields:
            cause = f"{training.id} cannot be approved without its " + field_name(name) + "."
            raise InputError(Problem(cause, "Fill that in first."))
    return Agreement(training_content(kept_graph(transaction), training))
