"""Which runs of a test are its latest, and when a periodic test is due again."""

import math
from collections import defaultdict
from collections.abc import Iterable

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import OUTCOMES

WHOLE_TEST = ""  # the case of a run that is about all of its test
SECONDS_A_DAY = 86_400
_LONGEST_INTERVAL_DAYS = 365_000  # keeps a due date within the calendar
_WORST_OUTCOME_FIRST = tuple(OUTCOMES)


def runs_of(graph: Subgraph, test: str) -> list[Node]:
    """The runs of the test that the graph holds, sorted by id."""
    return [graph.nodes[run] for run in sorted(graph.starts(test, ("RESULT_OF",)))]


def case_of(run: Node) -> str:
    """The case of a test report that the run is about, or `WHOLE_TEST`."""
    return str(run.fields.get("report_case", WHOLE_TEST))


def by_case(runs: Iterable[Node]) -> dict[str, list[Node]]:
    """The runs of each case, in the order given."""
    grouped = defaultdict(list)
    for run in runs:
        grouped[case_of(run)].append(run)
    return dict(grouped)


def latest_runs(graph: Subgraph, test: str) -> list[Node]:
    """Every run that no other run is known to follow. Two runs dated only by the same day both count.

    A run of one case can follow runs of that case and of the whole test. It says nothing about the other cases.
    """
    runs = runs_of(graph, test)
    if len(runs) < 2:
        return runs
    last_start: dict[str, float] = {}
    for run in runs:
        case = case_of(run)
        last_start[case] = max(run.run_from, last_start.get(case, -math.inf))
    last_of_whole_test = last_start.get(WHOLE_TEST, -math.inf)
    last_start[WHOLE_TEST] = max(last_start.values())
    return [run for run in runs if run.run_until >= max(last_start[case_of(run)], last_of_whole_test)]


def worst_run(runs: Iterable[Node]) -> Node | None:
    """The first of the runs with the worst outcome."""
    return min(runs, key=lambda run: _WORST_OUTCOME_FIRST.index(str(run.fields["outcome"])), default=None)


def falls_due(graph: Subgraph, test: Node) -> float:
    """When a periodic test that has passed must pass again: the whole of it, or else each of its cases."""
    passed: dict[str, float] = {}
    for run in runs_of(graph, test.id):
        if not run.is_undated:
            case = case_of(run)
            passed[case] = max(run.run_until, passed.get(case, -math.inf))
    whole_test = passed.pop(WHOLE_TEST, -math.inf)
    oldest_case = min(passed.values(), default=-math.inf)
    interval = min(float(test.fields["interval_days"]), _LONGEST_INTERVAL_DAYS)
    return max(whole_test, oldest_case) + interval * SECONDS_A_DAY
