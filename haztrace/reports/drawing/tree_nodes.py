"""What the boxes of a fault tree's drawing say."""

from haztrace.queries.fault_trees.results import Branch, Tree
from haztrace.reports.document import shown
from haztrace.reports.drawing.tree_pages import TreeNode


def tree_nodes(tree: Tree) -> list[TreeNode]:
    return list(map(tree_node, tree.nodes))


def tree_node(branch: Branch) -> TreeNode:
    missed, notes = branch.standing == "missed", []
    if branch.verified is not None:
        notes.append(f"rate {shown(branch.verified)}")
    elif branch.probability is not None:
        notes.append(f"probability {shown(branch.probability)}")
    if branch.allocated:
        notes.append(f"{'MISSES' if missed else 'allocated'} {shown(branch.allocated)}")
    symbol = "or" if branch.symbol == "transfer" else branch.symbol  # which passes its one input on
    return TreeNode(branch.id, branch.title, symbol, branch.inputs, branch.k, notes, missed)
