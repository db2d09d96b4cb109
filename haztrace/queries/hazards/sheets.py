"""The hazard sheet: everything about one hazard."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.closing import missing_approvals
from haztrace.analysis.hazards.controls import precedence_of, unresolved_events
from haztrace.analysis.hazards.life_cycle import Handover
from haztrace.analysis.hazards.products import with_wholes
from haztrace.analysis.hazards.steps import Step, steps_of
from haztrace.analysis.hazards.terms import PRECEDENCE, filled
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.grounds import Grounds
from haztrace.queries.hazards.standing import with_standing
from haztrace.queries.items import require_kind
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.results import Item
from haztrace.queries.rows import Result, Rows
from haztrace.queries.traversal import items_of
from haztrace.queries.views import by_id, item_view


@dataclass(frozen=True)
class Transfer(Result):
    to: str
    parties: tuple[str, ...]
    evaluated: bool
    awaited: tuple[str, ...]  # the parties who have yet to agree
    complete: bool


@dataclass(frozen=True)
class Sheet(Result):
    hazard: Item
    opened: str
    accepted: bool  # by the assignee
    systems: Rows[Item]  # where it arises, and the wholes that those are part of
    functions: Rows[Item]
    causes: Rows[Item]  # sub-hazards too
    consequences: Rows[Item]  # accidents, and the hazards that it causes
    mitigations: Rows[Item]  # its own and its causes', in order of precedence
    assumptions: Rows[Item]
    documents: Rows[Item]
    identifications: Rows[Item]
    unresolved_events: tuple[str, ...]
    transfer: Transfer | None
    approvals: Rows[Step]  # in force
    steps: Rows[Step]  # with the comments, agreements and notices
    missing: tuple[str, ...]  # before it can be closed
    at_entry: int


def sheets(transaction: Transaction, typed: Sequence[str]) -> Rows[Sheet]:
    """Of every live hazard if none is named."""
    hazards = [require_kind(transaction, item, "Hazard") for item in typed]
    hazards = hazards or by_id(nodes_of_kind(transaction.graph, "Hazard"))
    maker = _SheetMaker(transaction, hazards)
    return Rows(map(maker.sheet, hazards))


class _SheetMaker:
    def __init__(self, transaction: Transaction, hazards: Sequence[Node]) -> None:
        self._head = transaction.head.seq
        self._grounds = grounds = Grounds(transaction, hazards)
        self._graph, self._standings, traversal = grounds.graph, grounds.standings, grounds.explorer
        ids, judged = [hazard.id for hazard in hazards], grounds.judged
        around = items_of(traversal.step("hazards/surroundings", ids))
        around |= items_of(traversal.walk("above", traversal.of_kind(around, "System", "Function")))
        items = Rows(
            item_view(
                self._graph.nodes[item], grounds.matrix, grounds.assessment.verdict(item) if item in judged else None
            )
            for item in judged | around | set(ids)
        )
        self._items = {item.id: item for item in with_standing(transaction, items)}
        self._opened = {op.item: header.time[:10] for header, op in transaction.history(ids) if op.verb == "add"}

    def sheet(self, hazard: Node) -> Sheet:
        graph, item, standing = self._graph, hazard.id, self._standings[hazard.id]
        places = {whole for place in graph.ends(item, ("ARISES_IN",)) for whole in with_wholes(graph, place)}
        causes = graph.starts(item, ("CAUSES",))
        answered = [item, *(cause for cause in causes if graph.nodes[cause].kind == "Cause")]
        controls = {control for one in answered for control in graph.starts(one, ("MITIGATES",))}
        support = {source for one in (*answered, *controls) for source in graph.starts(one, ("SUPPORTS",))}
        is_closed = standing.stage == "closed"
        return Sheet(
            self._items[item],
            filled(hazard, "opened") or self._opened[item],
            standing.is_accepted(hazard),
            self._rows(places, "System"),
            self._rows(places, "Function"),
            self._rows(causes),
            self._rows(graph.ends(item, ("LEADS_TO", "CAUSES"))),
            Rows(sorted(self._rows(controls), key=self._precedence)),
            self._rows(support, "Assumption"),
            self._rows(support, "Document"),
            self._rows(graph.starts(item, ("IDENTIFIED",))),
            () if is_closed else tuple(unresolved_events(graph, self._grounds.assessment, item)),
            _transfer(standing.transfer, hazard) if standing.transfer else None,
            Rows(standing.approvals.values()),
            Rows(step for step in steps_of(graph, item) if step.action != steps.RENEWED),
            () if is_closed else (*self._grounds.objections(hazard), *missing_approvals(hazard, standing)),
            self._head,
        )

    def _rows(self, ids: Iterable[str], kind: str = "") -> Rows[Item]:
        nodes = by_id(self._graph.nodes[item] for item in ids)
        return Rows(self._items[node.id] for node in nodes if kind in ("", node.kind))

    def _precedence(self, control: Item) -> int:
        return [*PRECEDENCE.spellings, None].index(precedence_of(self._graph.nodes[control.id]))


def _transfer(handover: Handover, hazard: Node) -> Transfer:
    return Transfer(
        handover.offer.party,
        tuple(handover.parties),
        handover.is_evaluated(hazard),
        tuple(handover.awaited(hazard)),
        handover.is_complete(hazard),
    )
