"""The rule that a missed target cannot be answered by forgetting it."""

from collections.abc import Iterator

from haztrace.analysis.fault_trees.assessment.revisits import ALL_TREE_EDITS
from haztrace.analysis.fault_trees.assessment.trees import APPORTIONMENT, TREES
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import Problem, command

_MOST_NAMED = 5


@rule(
    "missed-target-set-aside",
    "A target was missed, and is no longer missed only because a limit was loosened or an event was dropped.",
    APPORTIONMENT,
    needs=Needs.FAULT_TREES,
    blocks_service=True,
    claim_state="defeated",
)
def missed_target_set_aside(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """It goes when the tree would meet the earlier target too, or when an approver waives it."""
    edits = log.fact(ALL_TREE_EDITS)
    if not edits:
        return
    from haztrace.analysis.fault_trees.assessment.loosening import targets_set_aside
    from haztrace.analysis.fault_trees.assessment.past_trees import PastTrees

    hazards = frozenset(edit.to for _, edit in edits if edit.type == "TOP_EVENT_OF")
    studies = [tree.study for tree in log.fact(TREES)]
    owners = [hazard.id for hazard in log.subjects_of_kind("Hazard") if hazard.id in hazards]
    owners += [study.top for study in studies if not study.hazards]
    trees = PastTrees(hazards, log.matrix, studies[0].forest.parameters if studies else {})
    for one in targets_set_aside(trees, edits, owners):
        changes = [f"in entry {loosening.entry} {loosening}" for loosening in one.loosenings[-_MOST_NAMED:]]
        if len(one.loosenings) > _MOST_NAMED:
            changes.append(f"{len(one.loosenings) - _MOST_NAMED} more such changes were made")
        cause = (
            f"{one.name} missed its target of {one.target:.3g} per hour. It would still miss it, at {one.rate:.3g}, "
            f"except that {', and '.join(changes)}."
        )
        remedy = "Lower the rate, undo that, or have an approver accept it with "
        yield one.owner, Problem(cause, remedy + command("waive", "missed-target-set-aside", one.owner) + ".")
