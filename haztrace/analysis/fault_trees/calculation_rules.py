"""The rules on whether a fault tree can be calculated, and whether it meets its targets."""

from collections.abc import Iterator

from haztrace.analysis.fault_trees.assessment.hazard_limits import missed_limits, unverified_limits
from haztrace.analysis.fault_trees.assessment.revisits import (
    TREE_HISTORY,
    allocated_trees,
    last_changed,
    last_revisited,
)
from haztrace.analysis.fault_trees.assessment.trees import (
    APPORTIONMENT,
    PRACTICE,
    TOO_LARGE,
    TREES,
    well_formed_trees,
)
from haztrace.analysis.fault_trees.integrity import is_within
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.analysis.loops import find_loops
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.errors import Problem, command, field_name
from haztrace.graph_schema.records import Node

_MOST_NAMED = 12


@rule(
    "fault-tree-invalid",
    "A fault tree has a loop, mixed units or a wrong gate or figure, and cannot be calculated.",
    PRACTICE,
    needs=Needs.FAULT_TREES,
    blocks_service=True,
)
def fault_tree_invalid(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Gates that only feed one another have no top event, so they are looked for separately."""
    if not log.of_kind("FaultEvent"):
        return
    tops = []
    for tree in log.fact(TREES):
        top = tree.study.top
        tops.append(top)
        if tree.figures.problem:
            yield top, f"The tree of {top} cannot be calculated: " + tree.figures.problem
    in_a_tree = reach(tops, lambda name: log.graph.starts(name, ["INPUT_OF"]))
    other_links = [link for link in log.graph.edges if link.type == "INPUT_OF" and link.end not in in_a_tree]
    for loop in find_loops(other_links):
        yield loop[0], f"{', '.join(loop[:_MOST_NAMED])} are inputs of one another. Unlink one of them."


@rule(
    "fault-tree-without-hazard",
    "A top event belongs to no hazard.",
    "AREMA C&S Manual 17.3.5",
    needs=Needs.FAULT_TREES,
)
def fault_tree_without_hazard(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A tree gets its threshold from its hazard."""
    for study in well_formed_trees(log):
        if not study.hazards:
            remedy = "Link it with " + command("link", study.top, "TOP_EVENT_OF", "HAZARD") + "."
            yield study.top, Problem(f"The top event {study.top} belongs to no hazard.", remedy)


@rule(
    "rate-above-target",
    "The verified rate of a tree or a branch is above one of its limits.",
    APPORTIONMENT,
    needs=Needs.FAULT_TREES,
    blocks_service=True,
    claim_state="defeated",
)
def rate_above_target(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """The target of a top is the strictest of its allocation and its hazards' limits."""
    for tree in log.fact(TREES):
        for name, comparison in tree.figures.comparisons.items():
            if comparison.status != "missed":
                continue
            rate = f"{name} has a rate of {comparison.rate:.3g} per hour"
            if comparison.limit == "residual_frequency":
                yield name, f"{rate}, which is not below {comparison.target:.3g}, {limit_phrase(comparison.limit)}."
            else:
                yield name, f"{rate}, above its target of {comparison.target:.3g}."


@rate_above_target.also(needs=Needs.EVIDENCE, each="Hazard", only_in="closing", blocks_closing=True)
def hazard_rate_above_target(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Missing any limit bars closing, wherever the limit was typed."""
    yield from missed_limits(log, hazard)


@rule(
    "rate-unverified",
    "A tree or a branch has a target, but no verified rate and margin.",
    APPORTIONMENT,
    needs=Needs.FAULT_TREES,
    blocks_service=True,
)
def rate_unverified(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """An unknown rate never meets a target, whether figures are missing or the tree is too large to solve here."""
    for tree in log.fact(TREES):
        for name, comparison in tree.figures.comparisons.items():
            if comparison.status == "unknown":
                cause = f"{name} has no verified rate for its target of {comparison.target:.3g}."
                yield name, Problem(cause, command("fta", name) + " says why.")
        if tree.figures.was_stopped:
            top = tree.study.top
            yield top, Problem(f"The tree of {top} {TOO_LARGE}", "Run " + command("fta", top) + ".")


@rate_unverified.also(needs=Needs.EVIDENCE, each="Hazard", only_in="closing", blocks_closing=True)
def hazard_rate_unverified(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Otherwise, deleting a rate would let a hazard close that misses its limit."""
    yield from unverified_limits(log, hazard)


@rule(
    "allocation-overspent",
    "The rates allocated to a gate's inputs come to more than its own.",
    APPORTIONMENT,
    needs=Needs.FAULT_TREES,
)
def allocation_overspent(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """An input with no allocation counts as zero."""
    for tree in log.fact(TREES):
        for gate, target, total in tree.figures.shared_out:
            if not is_within(total, target):
                yield gate, f"The allocations under {gate} come to {total:.3g} per hour, above its own {target:.3g}."


@rule(
    "allocation-not-revisited",
    "The architecture has changed since the rates were allocated.",
    APPORTIONMENT,
    needs=Needs.FAULT_TREES,
)
def allocation_not_revisited(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A change to a component that an event models counts as a change to the architecture."""
    trees = log.derived(allocated_trees)
    if not trees:
        return
    changed = last_changed(log.fact(TREE_HISTORY))
    revisited = last_revisited(log.fact(TREE_HISTORY))
    for top, names in trees.items():
        changes = []
        for name in names:
            changes.append((changed[name], name))
            for modelled in log.graph.starts(name, ["MODELLED_BY"]):
                node = log.graph.nodes[modelled]
                if node.kind == "Component":
                    changes.append((node.changed_seq, node.id))
        entry, item = max(changes)
        if entry > max(revisited[name] for name in names):
            field = field_name("allocation_reviewed")
            remedy = "Review the allocations, then change one or set " + field + f" of {top} to the date."
            yield top, Problem(f"{item} changed in entry {entry}, after {top} was allocated.", remedy)
