"""Recording an apportionment."""

from haztrace.analysis.fault_trees.study import Study
from haztrace.errors import ConflictError
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import load_study
from haztrace.queries.fault_trees.results import Tree
from haztrace.workflow.edits import Plan
from haztrace.workflow.field_rules import changed_fields


def allocate(transaction: Transaction, item: str, seen: Study, tree: Tree) -> Plan:
    """The shares were worked out beforehand, from `seen`, so that a long calculation holds no lock."""
    if load_study(transaction, item) != seen:
        raise ConflictError(f"The tree of {item} was changed in the meantime, so nothing was written. Try again.")
    nodes = transaction.graph.nodes(branch.id for branch in tree.nodes)
    operations = []
    for branch in tree.nodes:
        node = nodes[branch.id]
        if node.kind == "FaultEvent" and (fields := changed_fields(node, {"allocated": branch.allocated})):
            operations.append(Operation("edit", node.id, fields=fields))
    return Plan(operations)
