"""Which runs of a test still count, unit by unit and version by version."""

from collections import defaultdict
from collections.abc import Sequence

from haztrace.analysis.evidence.configurations import Configurations, UnitOfRun
from haztrace.analysis.evidence.latest_run import (
    WHOLE_TEST,
    NewestRuns,
    case_of,
    follows,
    is_failure,
    is_pass,
    latest,
    runs_that_may_count,
)
from haztrace.analysis.evidence.past import item_named, known_item, lost_into
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node

UNDATED = ".undated"  # ends the id of a run whose report had no date
_RESULT_OF = ("RESULT_OF",)


class StandingRuns:
    """The runs of one test, live or retired, sorted by what they still say."""

    def __init__(self, graph: Subgraph, test: Node, configurations: Configurations) -> None:
        self._configurations = configurations
        linked = {*graph.starts(test.id, _RESULT_OF), *graph.past.starts(test.id, _RESULT_OF)}
        runs = [known_item(graph, run) for run in sorted(linked)]
        runs = runs_that_may_count([run for run in runs if not run.retired or is_failure(run)], configurations)
        self.live = [run for run in runs if not run.retired]
        self.all_passes = [run for run in self.live if is_pass(run)]  # the latest on each unit and version
        self._present_passes = [run for run in self.all_passes if not configurations.outdated_unit(run)]
        self._newest_present = NewestRuns(self._present_passes)
        self._passes_by_unit: dict[str, list[tuple[Node, UnitOfRun]]] = defaultdict(list)
        for run in self.all_passes:
            for unit in configurations.units_of(run):
                self._passes_by_unit[unit.id].append((run, unit))

        self.passes = latest(self._present_passes)  # on the versions that the designs are at
        self.failures = [run for run in self.live if is_failure(run) and self._stands(run)]

        dropped = [run for run in runs if run.retired and not _has_dated_copy(graph, run)]
        for link in lost_into(graph, test.id, _RESULT_OF):
            if link.start not in linked:
                dropped.append(known_item(graph, link.start))
        self.possible_failures = [run for run in self.live if is_failure(run)] + dropped  # standing or not
        self.dropped_failures = [run for run in dropped if self._stands(run)]  # retired or unlinked

    def deciding(self) -> list[Node]:
        """The runs by which the test is judged, sorted by id."""
        if len(self.passes) == len(self.live):  # as for most tests
            return self.passes
        failures = []
        for run in self.failures:
            if not any(follows(other, run) and self._same_units(other, run) for other in self.failures):
                failures.append(run)
        others = [*self.skips(), *self.passes, *self.only_on_other_versions()]
        if failures:
            later_failures = NewestRuns(failures)
            others = [run for run in others if not later_failures.follow(run)]
        elif skips := self.skips():
            later_skips = NewestRuns(skips)
            others = [run for run in others if not later_skips.follow(run)]
        return sorted([*failures, *others], key=lambda run: run.id)

    def skips(self) -> list[Node]:
        """The latest skipped runs on the present versions that no pass has followed."""
        skips = []
        for run in self.live:
            is_skip = not is_pass(run) and not is_failure(run)
            if is_skip and not self._configurations.outdated_unit(run) and not self._newest_present.follow(run):
                skips.append(run)
        return latest(skips)

    def only_on_other_versions(self) -> list[Node]:
        """The latest runs, other than standing failures, of each case that has no pass on the present versions."""
        passed = {case_of(run) for run in self._present_passes}
        if passed:
            passed.add(WHOLE_TEST)
        runs = []
        for run in self.live:
            if case_of(run) in passed or not self._configurations.outdated_unit(run):
                continue
            if run not in self.failures and not self._newest_present.follow(run):
                runs.append(run)
        return latest(runs)

    def _stands(self, failure: Node) -> bool:
        units = self._configurations.units_of(failure)
        if not units:
            return not self._newest_present.follow(failure)
        return not all(self._is_answered(failure, unit) for unit in units)

    def _is_answered(self, failure: Node, unit: UnitOfRun) -> bool:
        """A pass after an upgrade to the design's version answers it too, and one after a downgrade does not."""
        for run, then in self._passes_by_unit.get(unit.id, ()):
            if follows(run, failure) and (then.build == unit.build or self._configurations.is_as_designed(then)):
                return True
        return self._configurations.is_out_of_use(unit)

    def _same_units(self, one: Node, other: Node) -> bool:
        return self._configurations.units_of(one) == self._configurations.units_of(other)


def dated_copies(runs: Sequence[Node]) -> list[str]:
    """The ids that these retired runs have if their report was imported again with a date."""
    return [run.id.removesuffix(UNDATED) for run in runs if run.retired and run.id.endswith(UNDATED)]


def _has_dated_copy(graph: Subgraph, run: Node) -> bool:
    return any(item_named(graph, copy) for copy in dated_copies([run]))
