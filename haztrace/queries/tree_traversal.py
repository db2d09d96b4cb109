"""Walking down fault trees, and on into the trees of the hazards that their events model."""

from collections.abc import Collection

from haztrace.queries.traversal import Traversal, items_of


def load_trees_below(traversal: Traversal, ids: Collection[str]) -> set[str]:
    """Load all below these hazards and gates, with the items that the events model. Returns the ids in the trees."""
    reached: set[str] = set()
    starts = set(ids)
    while starts:
        below = starts | items_of(traversal.walk("fault_trees/inputs", starts))
        reached |= below
        modelled = items_of(traversal.step("fault_trees/subjects", traversal.of_kind(below, "FaultEvent")))
        starts = set(traversal.of_kind(modelled, "Hazard")) - reached
    return reached
