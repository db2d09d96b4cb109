"""The hazards that the impact rule does not reach, but that whoever judges a change should look at."""

from collections.abc import Collection

from haztrace.analysis.changes.impact_rule import DOWN, ImpactScope, of_kind, upwards
from haztrace.analysis.changes.invalidation import InvalidatedEvidence
from haztrace.analysis.changes.paths import PathTree
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import links_with

_LOOSE_LINKS = links_with("context") | {"RELATES_TO"}


def indirect_hazards(scope: ImpactScope, invalidated: InvalidatedEvidence) -> dict[str, tuple[str, ...]]:
    """Each with the path that leads to it."""
    paths = scope.paths.copy(scope.paths.came_from)
    found = _in_parts(scope, paths)
    found += _resting_on_stale_tests(scope, paths, invalidated.stale_tests)
    found += _loosely_linked(paths, invalidated)
    hazards = {hazard: paths.path(hazard) for hazard in of_kind(scope.graph, found, "Hazard")}
    return hazards | _in_changed_units(scope)


def dependent_wholes(scope: ImpactScope) -> set[str]:
    """What an affected component performs or satisfies, and what a changed assumption or document supports.

    The impact rule only goes up from these, although their parts and derived requirements may be affected too.
    """
    wholes: set[str] = set()
    for component in scope.of_kind("Component"):
        wholes.update(scope.graph.ends(component, ("PERFORMS", "SATISFIES")))
    for item in scope.changed:
        wholes.update(scope.graph.ends(item, ("SUPPORTS",)))
    return wholes


def _in_parts(scope: ImpactScope, paths: PathTree) -> list[str]:
    """What lies above the parts of the dependent wholes, or arises in one of them or in a changed system."""
    graph = scope.graph

    def downwards(item: str) -> list[str]:
        return graph.starts(item, DOWN)

    parts = sorted(reach(dependent_wholes(scope), downwards))
    paths.walk([item for item in parts if item in paths.came_from], downwards)
    systems = of_kind(graph, scope.below + parts, "System")
    hazards = paths.step(systems, lambda system: graph.starts(system, ("ARISES_IN",)))
    found = paths.walk(hazards + parts, lambda item: upwards(graph, item))
    return [item for item in found if item not in scope.paths.came_from]


def _resting_on_stale_tests(scope: ImpactScope, paths: PathTree, tests: Collection[str]) -> list[str]:
    """A test may go stale only because it was run on a changed unit, so the path to it can lead through its runs."""
    graph = scope.graph
    units = paths.step(scope.affected, lambda item: graph.starts(item, ("INSTANCE_OF",)))
    runs = paths.step([*scope.affected, *units], lambda item: graph.starts(item, ("RAN_ON",)))
    paths.step(runs, lambda run: graph.ends(run, ("RESULT_OF",)))
    return paths.walk(sorted(tests), lambda item: graph.ends(item, links_with("evidence")))


def _loosely_linked(paths: PathTree, invalidated: InvalidatedEvidence) -> list[str]:
    graph = invalidated.neighbourhood
    return paths.step(
        invalidated.altered, lambda item: graph.starts(item, _LOOSE_LINKS) + graph.ends(item, _LOOSE_LINKS)
    )


def _in_changed_units(scope: ImpactScope) -> dict[str, tuple[str, ...]]:
    """A unit has no parts in the log, but its design does, and the change may lie in any of them."""
    graph = scope.graph
    paths = scope.paths.copy(scope.changed)
    designs = paths.step(scope.changed, lambda item: graph.ends(item, ("INSTANCE_OF",)))
    parts = paths.walk(designs, lambda item: graph.starts(item, DOWN))
    hazards = of_kind(graph, paths.walk(parts, lambda item: upwards(graph, item)), "Hazard")
    return {hazard: paths.path(hazard) for hazard in hazards if hazard not in scope.paths.came_from}
