"""Unknown is not good: the units that do not say which version they are at."""

from collections.abc import Iterator

from haztrace.analysis.evidence.configuration_rules import AS_INSTALLED, has_units
from haztrace.analysis.evidence.configurations import Build, Configurations
from haztrace.analysis.evidence.past import known_item, lost_into
from haztrace.analysis.evidence.verdict_rules import run_judge
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.item_history import unit_revisions
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import bare_version


@rule(
    "version-unknown",
    "A unit that was tested or is in service does not state a version that its design or other units state.",
    AS_INSTALLED,
    needs=Needs.EVIDENCE,
    each="Test",
    blocks_service=True,
)
def version_unknown(log: LogSnapshot, test: Node) -> Iterator[str]:
    """It blocks service where the unit could be at another version than the one that counts."""
    return (message for message, is_in_doubt in _unknown_versions(log, test) if is_in_doubt)


@version_unknown.also(needs=Needs.EVIDENCE, each="Test", blocks_service=False)
def version_taken_for_granted(log: LogSnapshot, test: Node) -> Iterator[str]:
    """The log knows only one version, and no unit has been swapped."""
    return (message for message, is_in_doubt in _unknown_versions(log, test) if not is_in_doubt)


def _unknown_versions(log: LogSnapshot, test: Node) -> Iterator[tuple[str, bool]]:
    if not log.derived(has_units) or not log.graph.ends(test.id, ("VERIFIES",)):
        return
    judge = log.derived(run_judge)
    configurations = judge.configurations
    tested: dict[str, list[Build]] = {}
    for run in judge.standing(test).passes:
        for design, units in configurations.units_by_design(run).items():
            tested.setdefault(design, []).extend(unit.build for unit in units)
    for design, builds in sorted(tested.items()):
        in_service = configurations.in_service(design)
        for name in Build._fields:
            known = _versions_known(log.graph, configurations, design, name)
            words = name.replace("_", " ")
            if known and not any(getattr(build, name) for build in builds):
                cause = f"Test {test.id} has passed only on units of {design} that state no {words}."
                yield f"{cause} State it in the register, and run the test again.", len(known) > 1
            elif known and not all(getattr(build, name) for build in in_service):
                cause = f"A unit of {design} is in service and states no {words}, so test {test.id} may not cover it."
                is_swapped = len(_units_ever(log.graph, design)) > sum(map(len, in_service.values()))
                yield f"{cause} State it in the register.", len(known) > 1 or is_swapped


def _versions_known(graph: Subgraph, configurations: Configurations, design: str, name: str) -> set[str]:
    """The design's, and every one that any of its units has ever had."""
    versions = [getattr(configurations.design_build(design), name)]
    for unit in _units_ever(graph, design):
        versions += [revision.values.get(name) for revision in unit_revisions(known_item(graph, unit))]
    return {bare_version(str(version)) for version in versions if version}


def _units_ever(graph: Subgraph, design: str) -> set[str]:
    lost = {link.start for link in lost_into(graph, design, ("INSTANCE_OF",))}
    return lost.union(graph.starts(design, ("INSTANCE_OF",)))
