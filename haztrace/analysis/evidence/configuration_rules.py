"""The versions and variants in service that no pass speaks for."""

from collections.abc import Iterator

from haztrace.analysis.evidence.configurations import Build, Configurations, UnitOfRun
from haztrace.analysis.evidence.pass_dependencies import came_after
from haztrace.analysis.evidence.past import known_item, lost_into
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.evidence.verdict_rules import run_judge
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import key

AS_INSTALLED = "RSPP 4.13, 4.17 and 4.18, tests of the system as installed"


@rule(
    "version-untested",
    "A version is in service, and a test has no pass on it.",
    AS_INSTALLED,
    needs=Needs.EVIDENCE,
    each="Test",
    blocks_service=True,
)
def version_untested(log: LogSnapshot, test: Node) -> Iterator[str]:
    """The message names no unit, so that a waiver outlasts the fitting of another unit at that version."""
    if not log.derived(has_units):
        return
    judge = log.derived(run_judge)
    configurations = judge.configurations
    named = _designs_named(configurations, judge.standing(test).live)
    swapped = log.derived(_swapped_units).get(test.id, [])
    if not (named or swapped) or not log.graph.ends(test.id, ("VERIFIES",)):
        return
    passes = judge.passes_by_configuration(test)
    untested = set()
    for design in named:
        designed = configurations.design_build(design)
        for build in configurations.in_service(design):
            # With no pass on the design's own version, the verdict says so already.
            is_told_by_verdict = build.agrees_with(designed) and not judge.standing(test).passes
            if not is_told_by_verdict and not any(_speaks_for(configurations, run, design, build) for run in passes):
                untested.add((design, build))
    for link, build in swapped:
        edge = log.graph.edges[link]
        if link.end not in named and not any(came_after(run, edge.linked_seq, edge.linked_at) for run in passes):
            untested.add((link.end, build))
    for design, build in sorted(untested):
        yield (
            f"{design} is in service at version {build.or_else(configurations.design_build(design))}, and test "
            f"{test.id} has no pass on that version. Run it on such a unit, or correct the register."
        )


@rule(
    "variant-untested",
    "The passes of a requirement name units, and none is of one of its components or models.",
    AS_INSTALLED,
    needs=Needs.EVIDENCE,
    each="Requirement",
)
def variant_untested(log: LogSnapshot, requirement: Node) -> Iterator[str]:
    """A pass on a part of a component, or on the whole that it is part of, speaks for the component."""
    if not log.derived(has_units):
        return
    graph = log.graph
    tested = _units_passed(graph, log.derived(run_judge), requirement)
    if not tested:
        return
    designs = {design for unit in tested for design in unit.designs if design in graph.nodes}
    wholes = reach(designs, lambda item: graph.ends(item, ("PART_OF",)))
    for component in sorted(graph.starts(requirement.id, ("SATISFIES",))):
        assemblies = reach([component], lambda item: graph.ends(item, ("PART_OF",)))
        if component not in wholes and designs.isdisjoint(assemblies):
            variant = component
        elif models := _untested_models(log.derived(run_judge).configurations, component, tested):
            variant = f"{component}, model {listing(models)}"
        else:
            continue
        yield (
            f"No test of {requirement.id} has passed on a unit of {variant}, which also has to satisfy it. "
            "Record a run on such a unit, or waive this finding."
        )


def has_units(log: LogSnapshot) -> bool:
    """For `log.derived`. With no unit, live or retired, no rule on configurations can find anything."""
    return bool(log.of_kind("ConfigItem")) or any(node.kind == "ConfigItem" for node in log.graph.past.nodes.values())


def _designs_named(configurations: Configurations, runs: list[Node]) -> set[str]:
    designs: set[str] = set()
    for run in runs:
        designs.update(configurations.units_by_design(run))
    return designs


def _speaks_for(configurations: Configurations, run: Node, design: str, build: Build) -> bool:
    """Where the run or the unit states no version, it is taken to be the design's."""
    designed = configurations.design_build(design)
    units = configurations.units_by_design(run).get(design)
    tested = [unit.build.or_else(designed) for unit in units] if units else [designed]
    return any(one.agrees_with(build.or_else(designed)) for one in tested)


def _swapped_units(log: LogSnapshot) -> dict[str, list[tuple[LinkKey, Build]]]:
    """By test, the units that are ahead of their design, or took the place of one at another version."""
    graph = log.graph
    configurations = log.derived(run_judge).configurations
    by_test: dict[str, list[tuple[LinkKey, Build]]] = {}
    for design in log.of_kind("Component"):
        for swap in _swaps(graph, configurations, design.id):
            for item in reach([design.id], lambda current: graph.ends(current, links_with("equipment"))):
                for test in graph.starts(item, ("VERIFIES",)):
                    by_test.setdefault(test, []).append(swap)
    return by_test


def _swaps(graph: Subgraph, configurations: Configurations, design: str) -> Iterator[tuple[LinkKey, Build]]:
    gone = [(lost.linked_seq, lost.start) for lost in lost_into(graph, design, ("INSTANCE_OF",))]
    for name in graph.starts(design, ("INSTANCE_OF",)):
        if not configurations.is_in_service(graph.nodes[name]):
            gone.append((graph.edges[LinkKey(name, "INSTANCE_OF", design)].linked_seq, name))
    designed = configurations.design_build(design)
    for build, units in configurations.in_service(design).items():
        links = [LinkKey(unit.id, "INSTANCE_OF", design) for unit in units]
        first = min(links, key=lambda link: graph.edges[link].linked_seq)
        before = [known_item(graph, name) for seq, name in gone if seq < graph.edges[first].linked_seq]
        is_new = not any(configurations.present_build(unit).or_else(designed).agrees_with(build) for unit in before)
        if build.is_ahead_of(designed) or (before and is_new and build.or_else(designed) != designed):
            yield first, build


def _units_passed(graph: Subgraph, judge: RunJudge, requirement: Node) -> list[UnitOfRun]:
    """None at all if some pass names no design, since that one is about the design as a whole."""
    units: list[UnitOfRun] = []
    for test in graph.starts(requirement.id, ("VERIFIES",)):
        for run in judge.passes_by_configuration(graph.nodes[test]):
            if not judge.configurations.units_by_design(run):
                return []
            units += judge.configurations.units_of(run)
    return units


def _untested_models(configurations: Configurations, design: str, tested: list[UnitOfRun]) -> list[str]:
    passed = {key(unit.model) for unit in tested if design in unit.designs}
    if not passed or "" in passed:
        return []
    models: set[str] = set()
    for units in configurations.in_service(design).values():
        models.update(str(unit.fields["model"]) for unit in units if "model" in unit.fields)
    return sorted(model for model in models if key(model) not in passed)
