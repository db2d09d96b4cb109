"""What the rules of the hazard log need beyond the live graph."""

from collections import defaultdict
from datetime import datetime

from haztrace.analysis.fault_trees.assessment.trees import TOO_LARGE, WAIVED_AS_UNVERIFIED
from haztrace.analysis.hazards.controls import mitigations_of
from haztrace.analysis.hazards.duties import DUTIES, SinceClosing
from haztrace.analysis.hazards.independence_rules import AUTHORS
from haztrace.analysis.hazards.lapses import OPEN_EXCEEDANCES, UNSETTLED, has_old_approval
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.retirement_rules import RETIRED_ITEMS, RetiredItem
from haztrace.analysis.hazards.steps import CLOSED, steps_of
from haztrace.analysis.hazards.terms import plain
from haztrace.analysis.hazards.waivers import IN_FORCE
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.kinds import PLACEHOLDER, field_named
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import open_exceedances
from haztrace.queries.hazards.duties import duties_since
from haztrace.queries.hazards.old_approvals import unsettled
from haztrace.queries.hazards.people import is_approvers_decision
from haztrace.queries.hazards.waivers import waivers
from haztrace.queries.history import recorded_with
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.snapshots import supplies
from haztrace.queries.traversal import Traversal


@supplies(OPEN_EXCEEDANCES)
def _open_exceedances(transaction: Transaction, log: LogSnapshot) -> dict[str, str]:
    return open_exceedances(transaction, log.subjects)


@supplies(RETIRED_ITEMS)
def _retired_items(transaction: Transaction, log: LogSnapshot) -> list[RetiredItem]:
    nodes = []
    for kind in ("Hazard", "Assumption"):
        nodes += nodes_of_kind(transaction.graph, kind, retired=True)
    traversal = Traversal(transaction)
    with_steps = {link.end for link in traversal.step("hazards/steps", [node.id for node in nodes])}
    retirements = {}
    for header, operation in transaction.history(with_steps):
        if operation.verb == "retire":
            retirements[operation.item] = header
    retired = []
    for node in nodes:
        retirement = retirements.get(node.id)
        retired_at = datetime.fromisoformat(retirement.time) if retirement else None
        is_accepted = retirement is not None and is_approvers_decision(transaction, retirement)
        retired.append(RetiredItem(node, steps_of(traversal.found, node.id), retired_at, is_accepted))
    return retired


@supplies(UNSETTLED)
def _unsettled(transaction: Transaction, log: LogSnapshot) -> dict[str, list[str]]:
    hazards = log.subjects_of_kind("Hazard")
    approved_before = [one for one in hazards if has_old_approval(LifeCycle.after(steps_of(log.graph, one.id)))]
    return unsettled(transaction, approved_before)


@supplies(DUTIES)
def _duties(transaction: Transaction, log: LogSnapshot) -> dict[str, SinceClosing]:
    closed_at = {}
    for hazard in log.subjects_of_kind("Hazard"):
        for step in steps_of(log.graph, hazard.id):
            if step.action == CLOSED:
                closed_at[hazard.id] = step.entry
    return duties_since(transaction, closed_at)


@supplies(AUTHORS)
def _authors(transaction: Transaction, log: LogSnapshot) -> dict[str, set[str]]:
    mitigations: set[str] = set()
    excused = []
    for hazard in log.subjects_of_kind("Hazard"):
        if log.subjects is not None or log.graph.starts(hazard.id, ("STEP_OF",)):
            own = mitigations_of(log.graph, hazard.id)
            mitigations |= own
            if not own and "no_mitigation_reason" in hazard.fields:
                excused.append(hazard.id)
    authors = defaultdict(set)
    for header, operation in recorded_with(transaction, excused, "add", "edit"):
        old, new = operation.fields.get("no_mitigation_reason", (None, None))
        if new and plain(old) != plain(new):
            authors[operation.item].add(identity(header.who))
    for header, operation in transaction.history(mitigations):
        if operation.is_on_link or (operation.verb == "add" and PLACEHOLDER in operation.fields):
            continue
        kind = log.graph.nodes[operation.item].kind
        for name, (old, new) in operation.fields.items():
            if field_named(kind, name).meaningful and plain(old) != plain(new):
                authors[operation.item].add(identity(header.who))
    return authors


@supplies(WAIVED_AS_UNVERIFIED)
def _waived_as_unverified(transaction: Transaction, log: LogSnapshot) -> set[str]:
    in_force = [one for one in waivers(transaction) if one.rule == "rate-unverified" and one.state == IN_FORCE]
    return {one.item for one in in_force if any(TOO_LARGE in finding for finding in one.findings)}
