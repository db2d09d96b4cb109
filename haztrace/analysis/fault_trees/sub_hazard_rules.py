"""The rules on whether a hazard's figures agree with the trees of its sub-hazards."""

from collections.abc import Iterator

from haztrace.analysis.fault_trees.assessment.trees import HAZARD_TREES, TREES, AssessedTree
from haztrace.analysis.fault_trees.integrity import misses
from haztrace.analysis.hazards.rate_limits import limit_phrase, stated_limits
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.errors import Problem, command
from haztrace.graph_schema.records import Node

_SOURCE = "EN 50126-2, the hierarchy of hazards"


@rule(
    "sub-hazard-contradicted",
    "An event has a better figure than the tree of the hazard that it models.",
    _SOURCE,
    needs=Needs.FAULT_TREES,
    blocks_service=True,
    claim_state="defeated",
)
def sub_hazard_contradicted(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """The worse figure is already used, but a reader of the tree would be misled by the other."""
    for tree in log.fact(TREES):
        for contradiction in tree.figures.contradictions:
            event = contradiction.event
            remedy = f"Correct {event} or that tree. An event with no figure of its own takes the tree's."
            yield event, Problem(str(contradiction), remedy)


@rule(
    "sub-hazard-left-out",
    "A sub-hazard's tree is above a limit of the hazard that it causes, whose own tree does not model it.",
    _SOURCE,
    needs=Needs.LINKS,
    each="Hazard",
    blocks_service=True,
    claim_state="defeated",
)
def sub_hazard_left_out(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Only a tree can show that something else must also go wrong before the sub-hazard becomes the hazard."""
    if not log.graph.starts(hazard.id, ["TOP_EVENT_OF"]):
        yield from _left_out(log, hazard)


@sub_hazard_left_out.also(needs=Needs.LINKS, each="Hazard", blocks_closing=True)
def own_tree_leaves_sub_hazard_out(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """The hazard's tree may seem to meet its target only because of what it leaves out."""
    if log.graph.starts(hazard.id, ["TOP_EVENT_OF"]):
        yield from _left_out(log, hazard)


def _left_out(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    causes = sorted(log.graph.starts(hazard.id, ["CAUSES"]))
    sub_hazards = [cause for cause in causes if log.graph.nodes[cause].kind == "Hazard"]
    if not sub_hazards:
        return
    trees = log.fact(HAZARD_TREES)
    own_tree = trees.get(hazard.id)
    if own_tree:
        limit = own_tree.readable_limit
        modelled = reach([own_tree.top], own_tree.forest.inputs_and_sub_trees)
    else:
        limit = next(iter(stated_limits(hazard.fields, matrix=log.matrix)), None)
        modelled = set()
    for sub_hazard in sub_hazards:
        tree = trees.get(sub_hazard)
        if limit is None or tree is None or modelled.issuperset(tree.top_events):
            continue
        rate = AssessedTree(tree).figures.rate
        if rate is not None and misses(rate, limit):
            cause = (
                f"{sub_hazard} causes {hazard.id}, and its fault tree gives {rate:.3g} per hour. That misses the "
                f"target of {hazard.id}, {limit.rate:.3g} ({limit_phrase(limit.name)})."
            )
            remedy = f"Add an event for it to a tree of {hazard.id}, and join them with "
            yield Problem(cause, remedy + command("link", sub_hazard, "MODELLED_BY", "EVENT") + ".")
