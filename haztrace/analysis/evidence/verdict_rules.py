"""The rules that lower a verdict. Each blocks service through the hazards that rest on it."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from haztrace.analysis.evidence.dropped_failures import FAILURE_DROPPED, dropped_failures
from haztrace.analysis.evidence.latest_run import WHOLE_TEST, by_case
from haztrace.analysis.evidence.replacements import Replacement, replacements_under
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.graph_snapshot import GraphSnapshot
from haztrace.analysis.loops import find_loops
from haztrace.analysis.rules import Needs, Rule, Verdict, rule
from haztrace.analysis.rules.declaring import RuleFunction, View
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node

TRACKING = "AREMA C&S Manual 17.3.5, hazard tracking"
RESTS_ON = links_with("evidence")  # the end of each of these links rests on its start


def lowers(
    verdict: Verdict, name: str, summary: str, each: str | tuple[str, ...] = (), only_in: View | None = None
) -> Callable[[RuleFunction], Rule]:
    """Declare a rule that makes the item, and all that rests on it, `verdict` at best. No waiver lifts it."""
    return rule(
        name, summary, TRACKING, needs=Needs.EVIDENCE, each=each, verdict=verdict, waivable=False, only_in=only_in
    )


@lowers("failed", "test-failed", "A test failed or ended in an error, and has not passed since on that unit.")
def test_failed(log: GraphSnapshot) -> list[tuple[str, str]]:
    return log.derived(_tests_by_state)["failed"]


@rule(
    FAILURE_DROPPED,
    "A failure that still stands was retired or unlinked, or so was its test or what that verified.",
    TRACKING,
    needs=Needs.EVIDENCE,
    verdict="failed",
    blocks_service=True,
)
def failure_dropped(log: GraphSnapshot) -> Iterator[tuple[str, str]]:
    """The one rule whose waiver changes a verdict: it is how an approver records that a failure does not count."""
    return dropped_failures(log.graph, log.derived(run_judge))


@lowers(
    "incomplete", "hazard-without-mitigation", "A hazard has no mitigation, and no reason for needing none.", "Hazard"
)
def hazard_without_mitigation(log: GraphSnapshot, hazard: Node) -> Iterator[str]:
    """A hazard needs no mitigation of its own if each of its causes has one."""
    graph = log.graph
    if "no_mitigation_reason" in hazard.fields or graph.starts(hazard.id, ("MITIGATES",)):
        return
    if not _needs_evidence(graph, hazard):
        return
    causes = graph.starts(hazard.id, ("CAUSES",))
    unmitigated = sorted(cause for cause in causes if is_unmitigated_cause(graph, graph.nodes[cause]))
    if unmitigated:
        yield f"Hazard {hazard.id} has no mitigation of its own, and none for its cause {listing(unmitigated)}."
    elif not causes:
        yield f"Hazard {hazard.id} has no mitigation and no reason for needing none."


@lowers("incomplete", "cause-without-mitigation", "A cause has no mitigation.", "Cause", only_in="trace")
def cause_without_mitigation(log: GraphSnapshot, cause: Node) -> Iterator[str]:
    """It lowers only the cause's own verdict, because the hazard may have a mitigation that covers it."""
    if is_unmitigated_cause(log.graph, cause):
        yield f"Cause {cause.id} has no mitigation."


@rule(
    "mitigation-without-requirement-or-test",
    "Nothing implements or verifies a mitigation.",
    TRACKING,
    needs=Needs.EVIDENCE | Needs.LINKS,
    each="Mitigation",
    verdict="incomplete",
    waivable=False,
)
def mitigation_without_evidence(log: GraphSnapshot, mitigation: Node) -> Iterator[str]:
    """For a mere proposal it lowers the proposal's own verdict, but is not reported as a gap of the log."""
    if not log.graph.starts(mitigation.id, ("IMPLEMENTS", "VERIFIES")) and _needs_evidence(log.graph, mitigation):
        yield f"Mitigation {mitigation.id} has no requirement and no test."


@lowers("incomplete", "requirement-unverified", "Nothing refines or verifies a requirement.", "Requirement")
def requirement_unverified(log: GraphSnapshot, requirement: Node) -> Iterator[str]:
    if not log.graph.starts(requirement.id, ("REFINES", "VERIFIES")) and _needs_evidence(log.graph, requirement):
        yield f"Requirement {requirement.id} has no test and no derived requirement."


@lowers("incomplete", "test-never-run", "A test has no run.")
def test_never_run(log: GraphSnapshot) -> list[tuple[str, str]]:
    return log.derived(_tests_by_state)["never run"]


@lowers("incomplete", "test-skipped", "A test's latest run was skipped.")
def test_skipped(log: GraphSnapshot) -> list[tuple[str, str]]:
    return log.derived(_tests_by_state)["skipped"]


@lowers("incomplete", "placeholder", "A file cites an item that has not been imported.")
def placeholder(log: GraphSnapshot) -> Iterator[tuple[str, str]]:
    for node in log.graph.nodes.values():
        if node.kind != "TestRun" and node.is_placeholder:
            yield node.id, f"{node.kind} {node.id} is cited in {node.source_file} but is not imported yet."


@lowers("incomplete", "loop", "Items rest on one another in a circle.")
def loop(log: GraphSnapshot) -> Iterator[tuple[str, str]]:
    for items in find_loops(log.derived(_evidence_links)):
        yield items[0], f"The links between {listing(items)} form a loop. Unlink one of them."


@lowers("stale", "test-stale", "A test's pass is older than a change behind it, or than its interval.")
def test_stale(log: GraphSnapshot) -> list[tuple[str, str]]:
    return log.derived(_tests_by_state)["stale"]


@lowers(
    "stale",
    "pass-inherited",
    "An item took the place of a retired or unlinked one, and its tests have not passed since.",
    ("Hazard", "Cause", "Mitigation", "Requirement"),
)
def pass_inherited(log: GraphSnapshot, item: Node) -> Iterator[str]:
    judge = log.derived(run_judge)
    messages = {}
    for replacement in replacements_under(log.graph, item):
        new, old, link, test, _ = replacement
        if _is_inherited(replacement, judge.standing(log.graph.nodes[test]).passes):
            day = link.linked_at[:10]
            messages[new, test] = f"{new} took the place of {old} on {day}, and test {test} has not passed since."
    for message in messages.values():
        yield message + " Run it again."


@lowers("stale", "suspect-link", "An end of a link changed, and nobody has reviewed the link since.")
def suspect_link(log: GraphSnapshot) -> Iterator[tuple[str, str]]:
    for link in log.derived(_evidence_links):
        if message := why_suspect(log.graph, link):
            yield link.end, message


def why_suspect(graph: Subgraph, link: LinkKey) -> str | None:
    """The message about a suspect link, or None for a sound one."""
    changed = graph.changed_ends(link)
    if not changed:
        return None
    return f"The link {link} is suspect: {' and '.join(changed)} changed and nobody has reviewed the link since."


def is_mere_heading(graph: Subgraph, node: Node) -> bool:
    """A heading needs no evidence, until something rests on it."""
    return node.is_heading and not graph.ends(node.id, RESTS_ON)


def is_mere_proposal(graph: Subgraph, item: str) -> bool:
    """A proposed mitigation needs no evidence, until it is adopted and something rests on it."""
    return bool(graph.ends(item, ("PROPOSED_FOR",))) and not graph.ends(item, RESTS_ON)


def is_unmitigated_cause(graph: Subgraph, node: Node) -> bool:
    """False for any item that is not a cause."""
    return node.kind == "Cause" and not graph.starts(node.id, ("MITIGATES",))


def run_judge(log: GraphSnapshot) -> RunJudge:
    """For `log.derived`, so that there is one for each snapshot."""
    return RunJudge(log.graph, log.now)


def _is_inherited(replacement: Replacement, passes: list[Node]) -> bool:
    """A new pass of the whole test will do, or else one of each case."""
    is_shown = {case: any(map(replacement.is_shown_by, runs)) for case, runs in by_case(passes).items()}
    return not is_shown.get(WHOLE_TEST) and not all(is_shown.values())


def _needs_evidence(graph: Subgraph, node: Node) -> bool:
    """A placeholder has a finding of its own."""
    return not node.is_placeholder and not is_mere_heading(graph, node)


def _evidence_links(log: GraphSnapshot) -> list[LinkKey]:
    return [link for link in log.graph.edges if link.type in RESTS_ON]


def _tests_by_state(log: GraphSnapshot) -> dict[str, list[tuple[str, str]]]:
    judge = log.derived(run_judge)
    tests: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for test in log.of_kind("Test"):
        problem = judge.problem(test)
        if problem and _needs_evidence(log.graph, test):
            tests[problem.state].append((test.id, problem.message))
    return tests
