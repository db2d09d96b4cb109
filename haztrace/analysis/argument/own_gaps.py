"""What keeps a person's element from being supported, apart from the elements beneath it."""

from collections.abc import Iterator

from haztrace.analysis.argument.cited_items import gaps_of_an_assumption, gaps_of_evidence
from haztrace.analysis.argument.claims import type_of
from haztrace.analysis.argument.own_elements import THE_TOP, OwnElements
from haztrace.analysis.argument.states import Gap, worst_first
from haztrace.analysis.evidence.verdict_rules import why_suspect
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import command
from haztrace.graph_schema.areas.argument import CONTEXT_TYPES, COUNTER_SOLUTION, SOLUTION
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import excerpt

_LONGEST_QUOTATION = 200


def support_gaps(log: LogSnapshot, element: Node) -> list[Gap]:
    """It has nothing beneath it, its evidence is not in order, or what it was linked to has changed."""
    own = log.derived(OwnElements)
    if own.challenges(element.id):
        return []
    gaps = [*_missing_support(log, element), *_changes(log, element)]
    if element.fields.get("defeated") == "yes":
        gaps.append(Gap("defeated", f"{element.id} is marked as defeated. Mend the argument, then clear that mark."))
    if not own.is_counter(element.id):  # a failed test is good evidence for a challenge
        for link in own.citations(element.id):
            cited = log.graph.nodes[link.end if link.type == "CITES" else link.start]
            found = list(gaps_of_evidence(log, cited))
            if type_of(element) not in CONTEXT_TYPES:
                found += gaps_of_an_assumption(cited)
            for gap in worst_first(found)[:1]:
                gaps.append(Gap(gap.state, f"{element.id} rests on {cited.id}. " + gap.message))
    return gaps


def challenge_gaps(log: LogSnapshot, element: Node) -> list[Gap]:
    """A challenge stands until an approver answers it."""
    targets = log.derived(OwnElements).challenges(element.id)
    if not targets:
        return []
    names = listing(["the top claim" if target == THE_TOP else target for target in targets])
    words = f": '{excerpt(element.title, _LONGEST_QUOTATION)}'" if element.title else ""
    return [Gap("defeated", f"{element.id} challenges {names}{words}.")]


def loop_gaps(log: LogSnapshot, element: Node) -> list[Gap]:
    """A claim cannot be shown by itself."""
    loop = log.derived(OwnElements).loops.get(element.id)
    if not loop:
        return []
    return [Gap("undeveloped", f"The argument through {listing(loop)} runs in a circle. Remove one of its links.")]


def _missing_support(log: LogSnapshot, element: Node) -> Iterator[Gap]:
    own = log.derived(OwnElements)
    element_type = type_of(element)
    if element_type in CONTEXT_TYPES or own.citations(element.id):
        return
    cite = command("link", element.id, "CITES", "ITEM")
    if element_type in (SOLUTION, COUNTER_SOLUTION):
        yield Gap("undeveloped", f"The {element_type} {element.id} is tied to no evidence. Use " + cite + ".")
    elif not own.has_support(element.id):
        problem = f"Nothing supports the {element_type} {element.id}. "
        yield Gap("undeveloped", problem + "Add an element that argues for it, or use " + cite + ".")


def _changes(log: LogSnapshot, element: Node) -> Iterator[Gap]:
    graph = log.graph
    links = [LinkKey(element.id, "ARGUES_FOR", parent) for parent in graph.ends(element.id, ("ARGUES_FOR",))]
    for link in (*sorted(links), *log.derived(OwnElements).citations(element.id)):
        message = why_suspect(graph, link)
        if message:
            yield Gap("stale", message)
    for cited in sorted([*graph.past.ends(element.id, ("CITES",)), *graph.past.starts(element.id, ("SUPPORTS",))]):
        yield Gap("stale", f"{element.id} rests on {cited}, which is retired. Reinstate that, or remove the link.")
