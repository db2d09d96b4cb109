"""The violations of assumptions in some operations."""

from collections import defaultdict
from collections.abc import Sequence

from haztrace.analysis.programme.assumptions.states import VIOLATED, read_state, state_of
from haztrace.graph_schema.text import key
from haztrace.platform.change_sets import Operation
from haztrace.queries.hazards.assumed_items import hazards_resting_on, supported_by
from haztrace.queries.traversal import Traversal


def violations_in(traversal: Traversal, operations: Sequence[Operation]) -> dict[str, list[str]]:
    """For each hazard, the assumptions beneath it that these operations violate, or link while they are violated.

    `traversal` holds the items that the operations change. A link that they remove still counts.
    """
    violated = set()
    linked = defaultdict(set)
    for operation in operations:
        node = traversal.found.nodes.get(operation.item)
        if node is None or node.kind != "Assumption":
            continue
        if operation.type == "SUPPORTS" and operation.verb != "review":
            linked[node.id].add(operation.to)
        if _sets_violated(operation) or (operation.verb in ("link", "reinstate") and state_of(node) == VIOLATED):
            violated.add(node.id)
    beneath = defaultdict(list)
    for assumption in sorted(violated):
        for hazard in hazards_resting_on(traversal, supported_by(traversal, assumption) | linked[assumption]):
            beneath[hazard].append(assumption)
    return beneath


def _sets_violated(operation: Operation) -> bool:
    return any(key(name) == "state" and read_state(new) == VIOLATED for name, (_, new) in operation.fields.items())
