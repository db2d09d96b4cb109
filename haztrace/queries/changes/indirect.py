"""The hazards that the impact rule does not reach, but that whoever judges a change should look at."""

from collections.abc import Collection

from haztrace.analysis.changes.spread import DOWN, Trail, upwards
from haztrace.analysis.evidence.verdicts import RESTS_ON
from haztrace.queries.changes.doubts import Doubts
from haztrace.queries.changes.impact_results import Ids
from haztrace.queries.changes.reach import Reach

_LOOSE_LINKS = ("ARISES_IN", "LEADS_TO", "RELATES_TO")


def indirect_hazards(reach: Reach, doubts: Doubts, altered: Collection[str]) -> dict[str, Ids]:
    """With their paths."""
    around, trail = doubts.around, reach.trail.fork(reach.trail.came_from)
    found = _in_changed_systems(reach, trail) + _resting_on_stale_tests(reach, trail, doubts.stale_tests)
    found += trail.branch(altered, lambda item: around.starts(item, _LOOSE_LINKS) + around.ends(item, _LOOSE_LINKS))
    reach.graph.nodes |= around.nodes
    paths = {hazard: trail.path(hazard) for hazard in reach.scout.of_kind(found, "Hazard")} | _in_changed_units(reach)
    reach.scout.climb(paths)  # for their systems
    return paths


def _in_changed_units(reach: Reach) -> dict[str, Ids]:
    """A unit has no parts in the log, but its design does, and the change may lie in any of them."""
    graph, scout, trail = reach.graph, reach.scout, reach.trail.fork(reach.changed)
    designs = trail.branch(reach.changed, lambda item: graph.ends(item, ("INSTANCE_OF",)))
    scout.gather_impact(designs)
    parts = trail.extend(designs, lambda item: graph.starts(item, DOWN))
    hazards = scout.of_kind(trail.extend(parts, lambda item: upwards(graph, item)), "Hazard")
    return {hazard: trail.path(hazard) for hazard in hazards if hazard not in reach.trail.came_from}


def _in_changed_systems(reach: Reach, trail: Trail) -> list[str]:
    graph, scout = reach.graph, reach.scout
    systems = scout.of_kind(reach.below, "System")
    scout.climb([link.start for link in scout.step("hazards_of_functions", systems)])
    hazards = trail.branch(systems, lambda system: graph.starts(system, ("ARISES_IN",)))
    return trail.extend(hazards, lambda item: upwards(graph, item))


def _resting_on_stale_tests(reach: Reach, trail: Trail, tests: Collection[str]) -> list[str]:
    """A test may go stale only because it was run on a changed unit, so the way to it can lead through its runs."""
    graph = reach.graph
    units = trail.branch(reach.affected, lambda item: graph.starts(item, ("INSTANCE_OF",)))
    runs = trail.branch([*reach.affected, *units], lambda item: graph.starts(item, ("RAN_ON",)))
    trail.branch(runs, lambda run: graph.ends(run, ("RESULT_OF",)))
    return trail.extend(sorted(tests), lambda item: graph.ends(item, RESTS_ON))
