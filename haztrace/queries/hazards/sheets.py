"""The hazard sheet: everything about one hazard."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.controls import mitigations_of, precedence_of, unresolved_events
from haztrace.analysis.hazards.life_cycle import Handover
from haztrace.analysis.hazards.products import with_wholes
from haztrace.analysis.hazards.steps import Step, steps_of
from haztrace.analysis.hazards.terms import PRECEDENCE, filled
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approval_basis import ApprovalBasis
from haztrace.queries.hazards.life_cycles import with_life_cycle
from haztrace.queries.hazards.opinions import Opinion, opinion_of
from haztrace.queries.hazards.outstanding import Outstanding, outstanding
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
    outstanding: Rows[Outstanding] = field(default_factory=Rows)  # all of it; `missing` is the part that bars closing
    opinion: Opinion | None = None  # of an assessor


def sheets(transaction: Transaction, typed: Sequence[str]) -> Rows[Sheet]:
    """Of every live hazard if none is named."""
    hazards = [require_kind(transaction, item, "Hazard") for item in typed]
    hazards = hazards or by_id(nodes_of_kind(transaction.graph, "Hazard"))
    maker = _SheetMaker(transaction, hazards)
    return Rows(map(maker.sheet, hazards))


class _SheetMaker:
    def __init__(self, transaction: Transaction, hazards: Sequence[Node]) -> None:
        self._head = transaction.head.seq
        self._basis = ApprovalBasis(transaction, hazards)
        ids = [hazard.id for hazard in hazards]
        live = {hazard.id for hazard in hazards if not hazard.retired}

        self._outstanding = outstanding(transaction, self._basis.log, [one for one in hazards if one.id in live])

        traversal = self._basis.traversal
        traversal.load(ids)
        traversal.step("hazards/steps", ids)
        with_verdict = live | items_of(traversal.load_evidence(live))
        around = items_of(traversal.step("hazards/surroundings", ids))
        around |= items_of(traversal.walk("above", traversal.of_kind(around, "System", "Function")))
        self._graph = traversal.found

        views = []
        for item in with_verdict | around | set(ids):
            verdict = self._basis.assessment.verdict(item) if item in with_verdict else None
            views.append(item_view(self._graph.nodes[item], self._basis.log.matrix, verdict))
        self._items = {item.id: item for item in with_life_cycle(transaction, Rows(views))}
        self._added_on = {}
        for header, operation in transaction.history(ids):
            if operation.verb == "add":
                self._added_on[operation.item] = header.time[:10]

    def sheet(self, hazard: Node) -> Sheet:
        graph = self._graph
        item = hazard.id
        life_cycle = self._basis.life_cycle(hazard)
        places: set[str] = set()
        for place in graph.ends(item, ("ARISES_IN",)):
            places |= with_wholes(graph, place)
        causes = graph.starts(item, ("CAUSES",))
        with_causes = [item, *(cause for cause in causes if graph.nodes[cause].kind == "Cause")]
        mitigations = mitigations_of(graph, item)
        support = self._linked_to([*with_causes, *mitigations], "SUPPORTS")
        events: list[str] = []
        if life_cycle.stage != "closed":
            events = unresolved_events(graph, self._basis.assessment, item)
        to_do = self._outstanding.get(item, Rows([]))
        missing = [one.message for one in to_do if one.blocks_closing]
        if hazard.retired:
            missing = self._basis.objections(hazard)
        return Sheet(
            hazard=self._items[item],
            opened=filled(hazard, "opened") or self._added_on[item],
            accepted=life_cycle.is_accepted(hazard),
            systems=self._rows(places, "System"),
            functions=self._rows(places, "Function"),
            causes=self._rows(causes),
            consequences=self._rows(graph.ends(item, ("LEADS_TO", "CAUSES"))),
            mitigations=Rows(sorted(self._rows(mitigations), key=self._precedence)),
            assumptions=self._rows(support, "Assumption"),
            documents=self._rows(support, "Document"),
            identifications=self._rows(graph.starts(item, ("IDENTIFIED",))),
            unresolved_events=tuple(events),
            transfer=_transfer(life_cycle.transfer, hazard) if life_cycle.transfer else None,
            approvals=Rows(life_cycle.approvals.values()),
            steps=Rows(step for step in steps_of(graph, item) if step.action != steps.RENEWED),
            missing=tuple(missing),
            at_entry=self._head,
            outstanding=to_do,
            opinion=None if hazard.retired else opinion_of(self._basis.log, item),
        )

    def _linked_to(self, items: Iterable[str], link_type: str) -> set[str]:
        found: set[str] = set()
        for item in items:
            found.update(self._graph.starts(item, (link_type,)))
        return found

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
