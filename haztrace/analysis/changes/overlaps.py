"""Other changes that touch the same items or hazards as this one."""

from collections import defaultdict
from collections.abc import Collection

from haztrace.analysis.changes.impact_rule import ImpactScope, affected_by
from haztrace.analysis.subgraph import Subgraph


def shared_items(
    scope: ImpactScope, own_changes: Collection[str], hazards: set[str], below_hazards: Subgraph
) -> dict[str, set[str]]:
    """For each other change, its targets that lie in the scope, and those of the `hazards` that it reaches too.

    `below_hazards` holds all that leads to those hazards by the impact rule.
    """
    shared = defaultdict(set)
    for item in scope.paths.came_from:
        for change in scope.graph.starts(item, ("CHANGES",)):
            shared[change].add(item)

    others = {link.start for link in below_hazards.edges if link.type == "CHANGES"}.difference(own_changes)
    for change in others:
        changed = []
        for target in below_hazards.ends(change, ("CHANGES",)):
            changed += [target, *below_hazards.ends(target, ("INSTANCE_OF",))]
        shared[change] |= hazards & affected_by(below_hazards, changed)
    return {change: items for change, items in shared.items() if items and change not in own_changes}
