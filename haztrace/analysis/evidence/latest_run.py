"""Which runs of a test are its latest, and when a periodic test is due again."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from haztrace.analysis.evidence.configurations import Configurations
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import FAILURES, OUTCOMES

WHOLE_TEST = ""  # the case of a run that is about all of its test
SECONDS_A_DAY = 86_400
_LONGEST_INTERVAL_DAYS = 365_000  # keeps a due date within the calendar
_WORST_OUTCOME_FIRST = tuple(OUTCOMES)


def case_of(run: Node) -> str:
    """The case of a test report that the run is about, or `WHOLE_TEST`."""
    return str(run.fields.get("report_case", WHOLE_TEST))


def by_case(runs: Iterable[Node]) -> dict[str, list[Node]]:
    """The runs of each case, in the order given."""
    grouped = defaultdict(list)
    for run in runs:
        grouped[case_of(run)].append(run)
    return dict(grouped)


def is_pass(run: Node) -> bool:
    """Whether that is the outcome, however stale it may be."""
    return run.fields["outcome"] == "pass"


def is_failure(run: Node) -> bool:
    """Whether it failed or ended in an error."""
    return run.fields["outcome"] in FAILURES


def follows(later: Node, earlier: Node) -> bool:
    """Whether a run is known to come after another, and speaks of the same thing.

    Of two runs dated only by the same day, neither follows. Nor does a run follow one of that day from another suite.
    """
    if later.run_from <= earlier.run_until:
        return False
    if case_of(later) != case_of(earlier) and WHOLE_TEST not in (case_of(later), case_of(earlier)):
        return False
    suites = {run.fields["report_suite"] for run in (later, earlier) if "report_suite" in run.fields}
    return len(suites) < 2 or later.day() != earlier.day()


def latest(runs: Sequence[Node]) -> list[Node]:
    """Every run that none of the others follows."""
    if len(runs) < 2:
        return list(runs)
    newest = NewestRuns(runs)
    return [run for run in runs if not newest.follow(run)]


class NewestRuns:
    """Tells whether any of some runs follows another run, without trying them all."""

    def __init__(self, runs: Iterable[Node]) -> None:
        self._by_case: dict[str, dict[object, Node]] = defaultdict(dict)  # then by suite
        for run in runs:
            by_suite = self._by_case[case_of(run)]
            suite = run.fields.get("report_suite")
            if suite not in by_suite or run.run_from > by_suite[suite].run_from:
                by_suite[suite] = run

    def follow(self, earlier: Node) -> bool:
        """Whether one of them follows this run."""
        cases = list(self._by_case) if case_of(earlier) == WHOLE_TEST else [case_of(earlier), WHOLE_TEST]
        candidates: list[Node] = []
        for case in cases:
            candidates += self._by_case.get(case, {}).values()
        return any(follows(run, earlier) for run in candidates)


def runs_that_may_count(runs: Sequence[Node], configurations: Configurations) -> list[Node]:
    """Leave out each run that a later one of the same case, suite, units and versions makes needless. Sorted by id.

    A load of part of the graph fetches only these. The whole graph is thinned in the same way, so both agree.
    """
    if len(runs) < 2:
        return list(runs)
    alike = defaultdict(list)
    for run in runs:
        alike[case_of(run), run.fields.get("report_suite"), configurations.units_of(run)].append(run)
    kept = []
    for group in alike.values():
        last = _last(group)
        if all(map(is_pass, last)) and not any(run.fields["outcome"] == "skip" for run in group):
            kept += last  # as for most tests: they answer all the others
            continue
        passes = _last([run for run in group if is_pass(run)])
        passed = max((run.run_from for run in passes), default=-math.inf)
        failures = [run for run in group if is_failure(run) and run.run_until >= passed]
        live_failures = [run for run in failures if not run.retired]
        kept += passes + _last([run for run in group if run.fields["outcome"] == "skip"]) + _last(live_failures)
        kept += [run for run in failures if run.retired]
        if live_failures:  # the first tells whether the test was failing when it was unlinked
            kept.append(min(live_failures, key=lambda run: (run.added_seq, run.id)))
    by_id = {run.id: run for run in kept}
    return [by_id[run] for run in sorted(by_id)]


def worst_run(runs: Iterable[Node]) -> Node | None:
    """The first of the runs with the worst outcome."""
    return min(runs, key=lambda run: _WORST_OUTCOME_FIRST.index(str(run.fields["outcome"])), default=None)


def falls_due(test: Node, passes: Iterable[Node]) -> float:
    """When a periodic test that has passed must pass again: the whole of it, or else each of its cases."""
    passed: dict[str, float] = {}
    for run in passes:
        if not run.is_undated:
            case = case_of(run)
            passed[case] = max(run.run_until, passed.get(case, -math.inf))
    whole_test = passed.pop(WHOLE_TEST, -math.inf)
    oldest_case = min(passed.values(), default=-math.inf)
    interval = min(float(test.fields["interval_days"]), _LONGEST_INTERVAL_DAYS)
    return max(whole_test, oldest_case) + interval * SECONDS_A_DAY


def _last(runs: Sequence[Node]) -> list[Node]:
    start = max((run.run_from for run in runs), default=-math.inf)
    return [run for run in runs if run.run_until >= start]
