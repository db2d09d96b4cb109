"""Forgetting needs a signature: a failure is not answered by retiring or unlinking what showed it."""

import math
from collections.abc import Iterator

from haztrace.analysis.evidence.latest_run import by_case
from haztrace.analysis.evidence.past import has_lost_links, known_item, lost_into
from haztrace.analysis.evidence.runs import RunJudge, name_of, when_and_where
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.errors import command
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node

FAILURE_DROPPED = "failure-dropped"
_RESTS_ON = links_with("evidence")


def dropped_failures(graph: Subgraph, judge: RunJudge) -> Iterator[tuple[str, str]]:
    """Each live item that has lost a failure which still stands, with a message."""
    for node in graph.nodes.values():
        if not KINDS[node.kind].has_verdict or not has_lost_links(graph, node):
            continue
        if node.kind == "Test":
            for failed in _described(node, judge.standing(node).dropped_failures):
                yield node.id, f"{failed}, and that run was retired or unlinked. " + _remedy(node.id)
        else:
            for failed in _failures_cut_off(graph, judge, node):
                yield node.id, f"{failed}, and {node.id} has stopped resting on that test. " + _remedy(node.id)


def _failures_cut_off(graph: Subgraph, judge: RunJudge, item: Node) -> Iterator[str]:
    """A failure that was recorded only after the item lost the test is no concern of the item's."""
    for test_id, lost_seq in sorted(tests_lost_by(graph, item).items()):
        test = known_item(graph, test_id)
        standing = judge.standing(test)
        failures = [run for run in standing.failures + standing.dropped_failures if run.added_seq <= lost_seq]
        if failures and test_id not in reach([item.id], lambda current: graph.starts(current, _RESTS_ON)):
            yield from _described(test, failures)


def tests_lost_by(graph: Subgraph, item: Node) -> dict[str, float]:
    """The tests below the links that the item has lost, each with the last entry at which it still counted."""
    counted_until: dict[str, float] = {}
    waiting = [(lost.start, float(lost.lost_seq)) for lost in lost_into(graph, item.id, _RESTS_ON)]
    while waiting:
        current, until = waiting.pop()
        if counted_until.get(current, -math.inf) >= until or not KINDS[known_item(graph, current).kind].has_verdict:
            continue
        counted_until[current] = until
        waiting += [(start, until) for start in graph.starts(current, _RESTS_ON)]
        waiting += [(lost.start, min(until, lost.lost_seq)) for lost in lost_into(graph, current, _RESTS_ON)]
    return {test: until for test, until in counted_until.items() if known_item(graph, test).kind == "Test"}


def _described(test: Node, failures: list[Node]) -> Iterator[str]:
    """One sentence for each case. It counts the runs, so that a waiver lifts none that its approver did not see."""
    # A module that could not run is not a failed test, and it has put its cases' passes in doubt already.
    failures = [run for run in failures if "report_scope" not in run.fields]
    for runs in by_case(sorted(failures, key=lambda run: (run.run_from, run.id))).values():
        last = runs[-1]
        earlier = f" and {len(runs) - 1} before it" if len(runs) > 1 else ""
        yield f"{name_of(test, last)} failed {when_and_where(last)} (run {last.id}{earlier})"


def _remedy(item: str) -> str:
    return (
        "Record a later pass of it on the same unit, or have the safety authority say why it does not count, with "
        + command("waive", FAILURE_DROPPED, item)
        + "."
    )
