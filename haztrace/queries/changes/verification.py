"""What an implemented change still lacks: link reviews, and passes on the new configuration."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime

from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.store import Transaction
from haztrace.queries.changes.dossier import IMPLEMENTED, Dossier
from haztrace.queries.changes.doubts import live_neighbourhood
from haztrace.queries.changes.edits import record_of, text_of
from haztrace.queries.changes.reach import Reach
from haztrace.queries.evidence.loading import assess
from haztrace.queries.library import Explorer
from haztrace.queries.views import by_id, in_order

_VERSIONS = ("version", "hardware_version")


def changed_items(change: Dossier) -> list[Node]:
    changed = {*change.attachment.reshaped, *(edit.item for edit in change.material_edits())}
    return [node for node in change.live_targets if node.id in changed]


def suspect_links(transaction: Transaction, change: Dossier) -> list[LinkKey]:
    around = live_neighbourhood(transaction, changed_items(change))
    return sorted(link for link in around.edges if around.changed_ends(link))


def retired_tests(transaction: Transaction, change: Dossier) -> tuple[str, ...]:
    step = change.step(IMPLEMENTED)
    tests = transaction.graph.nodes(record_of(step)["tests"] if step else ())
    return in_order(test.id for test in tests.values() if test.retired)


def passed_on_no_unit(transaction: Transaction, change: Dossier, tests: Collection[str]) -> tuple[str, ...]:
    """Where units were changed, the tests whose new passes do not say which they used."""
    step = change.step(IMPLEMENTED)
    if not step or all(node.kind != "ConfigItem" for node in changed_items(change)):
        return ()
    explorer = Explorer(transaction, ())
    latest = explorer.step("latest_runs", tests)
    results = [link for link in latest if explorer.found.nodes[link.start].added_seq > step.added_seq]
    placed = {link.start for link in explorer.step("setting", [link.start for link in results])}
    return in_order(set(tests) - {link.end for link in results if link.start in placed})


def verification_gaps(transaction: Transaction, change: Dossier) -> list[str]:
    step = change.step(IMPLEMENTED)
    assert step
    if change.is_undone:
        return ["Every edit that it made has been set back. Make them again, or reject it."]
    reach = Reach(transaction, changed_items(change), {})
    tests = transaction.graph.nodes([*record_of(step)["tests"], *reach.tests]).values()
    live = by_id(test for test in tests if not test.retired)
    explorer = Explorer(transaction, live)
    assess(explorer, [test.id for test in live])
    judge, configuration = RunJudge(explorer.found, transaction.now()), _NewConfiguration(reach.graph, change)
    gaps = []
    for test in live:
        gap = judge.gap(test)
        gaps.append(gap.message if gap else _unproven(explorer.found, test, step, configuration))
    links = [f"The link {link} is suspect. Review it." for link in suspect_links(transaction, change)]
    return [*filter(None, gaps), *links]


class _NewConfiguration:
    """Tells the units that have a change from those of the same design that were left as they were."""

    def __init__(self, graph: Subgraph, change: Dossier) -> None:
        versions: dict[str, dict[str, str]] = defaultdict(dict)
        for edit in change.material_edits():
            if edit.field in _VERSIONS:
                versions[edit.item][edit.field] = edit.new
        self._changed = {edit.item for edit in change.standing_edits()}
        self._builds: dict[str, list[dict[str, str]]] = defaultdict(list)
        for node in map(change.targets.__getitem__, {edit.item for edit in change.material_edits()}):
            if node.kind == "Component" and versions[node.id]:
                self._builds[node.id].append(versions[node.id])
            for design in graph.ends(node.id, ("INSTANCE_OF",)):
                self._builds[design].append(versions[node.id])

    def left_behind(self, graph: Subgraph, run: str) -> list[str]:
        """The run's units of a changed design, if none of them has the change."""
        used = defaultdict(list)
        for unit in graph.ends(run, ("RAN_ON",)):
            for design in self._builds.keys() & graph.ends(unit, ("INSTANCE_OF",)):
                used[design].append(graph.nodes[unit])
        old = (units for design, units in used.items() if not any(self._has_it(unit, design) for unit in units))
        return [unit.id for units in old for unit in units]

    def _has_it(self, unit: Node, design: str) -> bool:
        builds = filter(None, self._builds[design])
        return unit.id in self._changed or any(
            all(text_of(unit, name) == version for name, version in build.items()) for build in builds
        )


def _unproven(graph: Subgraph, test: Node, step: Node, configuration: _NewConfiguration) -> str:
    """Why the test's latest passes prove nothing, if so. It takes one of the whole test, or else one of each case."""
    implemented = datetime.fromisoformat(text_of(step, "date")).timestamp()
    by_case = defaultdict(list)
    for run in map(graph.nodes.__getitem__, sorted(graph.starts(test.id, ("RESULT_OF",)))):
        by_case[text_of(run, "report_case")].append(run)

    def doubt(case: str) -> str:
        name = f"Test {test.id}" + (f" (case {case})" if case and len(by_case) > 1 else "")
        later = [
            run for run in by_case.get(case, ()) if run.added_seq > step.added_seq and run.run_until >= implemented
        ]
        if not later:
            return f"{name} has not passed since the change was implemented. Run it again."
        old = [configuration.left_behind(graph, run.id) for run in later]
        if all(old):
            units = listing(in_order({unit for units in old for unit in units}))
            return f"{name} passed on {units}, which the change has not reached. Run it on a changed unit."
        return ""

    return doubt("") and next(filter(None, map(doubt, sorted(by_case.keys() - {""}) or [""])), "")
