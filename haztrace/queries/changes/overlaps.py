"""Other open changes that meet this one."""

from collections import defaultdict
from collections.abc import Collection

from haztrace.analysis.changes.spread import affected_by
from haztrace.analysis.subgraph import Subgraph
from haztrace.queries.changes.dossier import OPEN, dossiers
from haztrace.queries.changes.impact_results import Overlap
from haztrace.queries.changes.reach import Reach
from haztrace.queries.library import Explorer, items_of
from haztrace.queries.rows import Rows
from haztrace.queries.views import in_order


def overlapping_changes(reach: Reach, own: Collection[str], hazards: set[str]) -> Rows[Overlap]:
    """Those that target anything touched and, for a change, those that reach one of its hazards."""
    transaction, shared = reach.scout.transaction, defaultdict(set)
    for item in reach.trail.came_from:
        for change in reach.graph.starts(item, ("CHANGES",)):
            shared[change].add(item)
    around = _leading_to(reach, hazards) if own else Subgraph()
    for change in {link.start for link in around.edges if link.type == "CHANGES"}.difference(own):
        targets = around.ends(change, ("CHANGES",))
        designs = [design for target in targets for design in around.ends(target, ("INSTANCE_OF",))]
        shared[change] |= hazards & affected_by(around, targets + designs)
    nodes = transaction.graph.nodes(change for change, items in shared.items() if items and change not in own)
    reach.graph.nodes |= nodes
    others = [change for change in dossiers(transaction, nodes.values()) if change.status in OPEN]
    return Rows(Overlap(c.id, c.node.title, c.status, in_order(shared[c.id])) for c in others)


def _leading_to(reach: Reach, hazards: set[str]) -> Subgraph:
    """The impact rule backwards. It stops at any other hazard, since a railway-level one has most of the log below."""
    explorer = Explorer(reach.scout.transaction, (reach.graph.nodes[hazard] for hazard in hazards))

    def sources(items: Collection[str]) -> set[str]:
        return {link.start for link in explorer.step("changes/sources", items)}

    found = set[str]()
    frontier = hazards.union(explorer.of_kind(items_of(explorer.step("setting", hazards)), "Function"))
    while frontier:
        found |= frontier
        below = sources(frontier) - found
        frontier = below.difference(explorer.of_kind(below, "Hazard", "Change"))
    parts = explorer.of_kind(found, "Component", "Function", "Requirement")
    wholes = items_of(explorer.walk("changes/wholes", parts)) - found
    other_hazards = set(explorer.of_kind(list(explorer.found.nodes), "Hazard")) - hazards
    sources([*other_hazards, *explorer.of_kind(sources(wholes), "ConfigItem")])  # for the changes to these
    return explorer.found
