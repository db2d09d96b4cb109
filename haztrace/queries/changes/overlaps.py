"""Other open changes that meet this one."""

from collections import defaultdict
from collections.abc import Collection

from haztrace.analysis.changes.spread import DOWN, UP, affected_by
from haztrace.analysis.subgraph import reach as reachable
from haztrace.queries.changes.dossier import OPEN, dossiers
from haztrace.queries.changes.impact_results import Overlap
from haztrace.queries.changes.reach import Reach
from haztrace.queries.changes.scout import Scout
from haztrace.queries.results import Rows
from haztrace.queries.views import in_order

_BACKWARDS = UP - {"CHANGES", "RESULT_OF"}


def overlapping_changes(reach: Reach, own: Collection[str], hazards: set[str]) -> Rows[Overlap]:
    """Those that target anything touched and, for a change, those that reach one of its hazards."""
    graph, shared, targets = reach.graph, defaultdict(set), defaultdict(set)
    for item in reach.trail.came_from:
        for change in graph.starts(item, ("CHANGES",)):
            shared[change].add(item)
    for item in _leading_to(reach.scout, hazards) if own else ():
        for change in graph.starts(item, ("CHANGES",)):
            targets[change].update([item, *graph.ends(item, ("INSTANCE_OF",))])
    for change in targets.keys() - set(own):
        shared[change] |= hazards & affected_by(graph, targets[change])
    nodes = (graph.nodes[change] for change, items in shared.items() if items and change not in own)
    others = [change for change in dossiers(reach.scout.transaction, nodes) if change.status in OPEN]
    return Rows(Overlap(c.id, c.node.title, c.status, in_order(shared[c.id])) for c in others)


def _leading_to(scout: Scout, hazards: set[str]) -> set[str]:
    """The impact rule backwards, with the changes to what it finds.

    It stops at any other hazard, since a railway-level hazard has most of the log below it.
    """
    graph = scout.found
    functions = scout.of_kind((place for item in hazards for place in graph.ends(item, ("ARISES_IN",))), "Function")
    found, frontier = set(), {*hazards, *functions}
    while frontier:
        found |= frontier
        scout.step("below", frontier)
        below = {item for end in frontier for item in graph.starts(end, _BACKWARDS)} - found
        found.update(scout.of_kind(below, "Hazard"))
        frontier = below - found
    scout.walk("changes/wholes", found)
    found = reachable(found, lambda item: graph.ends(item, DOWN))
    scout.step("changes/beside", found)
    units = {unit for design in found for unit in graph.starts(design, ("INSTANCE_OF",))}
    scout.step("changes/beside", units)
    return found | units
