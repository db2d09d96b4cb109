"""Any engineer may retire, unlink or edit an item, so none of that must be a way round the approvers."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from haztrace.analysis.evidence.past import has_lost_links, lost_from
from haztrace.analysis.hazards.duties import DUTIES, dropped_duties
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.products import ACCEPTED, holdings
from haztrace.analysis.hazards.sources import NO_SILENT_DOUBT
from haztrace.analysis.hazards.steps import CLOSED, Step, steps_of
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node


class RetiredItem(NamedTuple):
    """A retired hazard or assumption."""

    node: Node
    steps: list[Step]
    retired_at: datetime | None  # known only for an item that has steps
    is_accepted: bool  # an approver retired it, on its own and with a reason


RETIRED_ITEMS: Fact[list[RetiredItem]] = Fact("hazards", "the retired hazards and assumptions")
_REMEDY = "Reinstate it, or waive this finding."


@rule(
    "retired-unresolved",
    "A hazard was retired unclosed, or an exported application condition unaccepted.",
    NO_SILENT_DOUBT,
    needs=Needs.ITEM,
    blocks_service=True,
    only_in="readiness",
)
def retired_unresolved(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for retired in log.fact(RETIRED_ITEMS):
        node = retired.node
        if node.is_placeholder:
            continue
        if node.kind == "Hazard" and not _was_closed(retired):
            yield node.id, f"{node.id} was not closed when it was retired. {_REMEDY}"
        elif node.kind == "Assumption" and _awaited_acceptance(retired):
            yield node.id, f"The condition {node.id} awaited acceptance when it was retired. {_REMEDY}"


@rule(
    "closed-hazard-retired",
    "A closed hazard was retired, and no approver has accepted that.",
    NO_SILENT_DOUBT,
    needs=Needs.ITEM,
    blocks_service=True,
    only_in="readiness",
)
def closed_hazard_retired(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Closing says that a hazard is controlled, not that it is gone. Once it is retired, nothing watches its tests."""
    for retired in log.fact(RETIRED_ITEMS):
        node = retired.node
        if node.kind == "Hazard" and _was_closed(retired) and not retired.is_accepted:
            yield node.id, f"{node.id} was closed and then retired, and no approver has accepted that. {_REMEDY}"


@rule(
    "closed-hazard-weakened",
    "A closed hazard lost an accident, place, assumption or parent requirement, or its severity or limit was eased.",
    NO_SILENT_DOUBT,
    needs=Needs.STEPS,
    each="Hazard",
    blocks_service=True,
    claim_state="stale",
)
def closed_hazard_weakened(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """It stays when the hazard is reopened."""
    duties = log.fact(DUTIES).get(hazard.id)
    dropped = list(dropped_duties(log.matrix, *duties)) if duties else []
    if dropped:
        yield (
            f"Since {hazard.id} was closed, {', and '.join(dropped)}. "
            "Undo that, have the hazard approved and closed again, or waive this finding."
        )


@closed_hazard_weakened.also(needs=Needs.STEPS | Needs.EVIDENCE, each="Hazard")
def parent_requirement_dropped(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Otherwise, unlinking or reissuing a parent requirement would be easier than editing it."""
    graph = log.graph
    closings = [step.entry for step in steps_of(graph, hazard.id) if step.action == CLOSED]
    if not closings:
        return
    below = reach([hazard.id], lambda item: graph.starts(item, links_with("evidence")))
    for item in sorted(below):
        if not has_lost_links(graph, graph.nodes[item]):
            continue
        for lost in lost_from(graph, item, ("REFINES",)):
            if lost.linked_seq < closings[-1] < lost.lost_seq:
                yield (
                    f"Since {hazard.id} was closed, its requirement {item} has stopped refining {lost.end}. "
                    "Undo that, have the hazard approved and closed again, or waive this finding."
                )


def _was_closed(hazard: RetiredItem) -> bool:
    life_cycle = LifeCycle.after(hazard.steps)
    if hazard.retired_at:
        life_cycle.pass_time(hazard.retired_at)
    return life_cycle.stage == "closed"


def _awaited_acceptance(condition: RetiredItem) -> bool:
    return any(holding.route and holding.state != ACCEPTED for holding in holdings(condition.node, condition.steps))
