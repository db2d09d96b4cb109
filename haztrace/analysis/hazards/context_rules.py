"""The rules on changes above and around a hazard. They lower no verdict, because the hazard does not rest on them."""

from collections.abc import Iterator

from haztrace.analysis.hazards.sources import AREMA, EN_50126
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.errors import command
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import LinkKey, Node


@rule(
    "parent-requirement-changed",
    "A requirement that a hazard rests on has a suspect link to a requirement above it.",
    AREMA,
    needs=Needs.EVIDENCE | Needs.PARENTS,
    blocks_service=True,
    waivable=False,
    only_in="readiness",
    claim_state="stale",
)
def parent_requirement_changed(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A hazard that rests on the parent too is left out, since its verdict is stale."""
    graph = log.graph
    links = set()
    for requirement in log.of_kind("Requirement"):
        if requirement.changed_seq:  # only an edit makes a link suspect
            links.update(graph.links_of(requirement.id))
    for link in sorted(links):
        if link.type != "REFINES" or not graph.changed_ends(link):
            continue
        derived = reach([link.start], lambda item: graph.starts(item, ("REFINES",)))
        for hazard in _hazards_above(graph, derived) - _hazards_above(graph, {link.end}):
            cause = f"{hazard} rests on requirements derived from {link.end}, and the link {link} is suspect."
            remedy = f"Check that {link.start} still meets {link.end}, then confirm it with "
            yield hazard, f"{cause} {remedy}" + command("review", link.start, link.end) + "."


@rule(
    "system-assumption-changed",
    "An assumption on a system or function has changed, and nobody has reviewed it since.",
    EN_50126,
    needs=Needs.LINKS,
    each="Assumption",
    blocks_service=True,
    waivable=False,
    only_in="readiness",
    claim_state="stale",
)
def system_assumption_changed(log: LogSnapshot, assumption: Node) -> Iterator[str]:
    graph = log.graph
    for place in graph.ends(assumption.id, ("SUPPORTS",)):
        has_changed = assumption.id in graph.changed_ends(LinkKey(assumption.id, "SUPPORTS", place))
        if has_changed and graph.nodes[place].kind in ("System", "Function"):
            cause = f"The assumption {assumption.id} on {place} has changed."
            remedy = f"Assess the hazards of {place} again, then confirm it with "
            yield f"{cause} {remedy}" + command("review", assumption.id, place) + "."


def _hazards_above(graph: Subgraph, items: set[str]) -> set[str]:
    above = reach(items, lambda item: graph.ends(item, links_with("evidence")))
    return {item for item in above if graph.nodes[item].kind == "Hazard"}
