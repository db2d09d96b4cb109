"""The rules on hazards that are not closed, or no longer are."""

from collections.abc import Iterator

from haztrace.analysis.hazards.controls import unresolved_events
from haztrace.analysis.hazards.lapses import life_cycles
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.people import APPROVERS
from haztrace.analysis.hazards.risk import notice_of_unresolved
from haztrace.analysis.hazards.sources import AREMA, CSM_RA, RSPP
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import command
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key


@rule(
    "approval-missing",
    "One of the two approvers has yet to approve a hazard, so it cannot be closed.",
    AREMA,
    needs=Needs.STEPS | Needs.EVIDENCE,
    each="Hazard",
    waivable=False,
    only_in="closing",
)
def approval_missing(log: LogSnapshot, hazard: Node) -> list[str]:
    return missing_approvals(hazard, log.derived(life_cycles)[hazard.id])


def missing_approvals(hazard: Node, life_cycle: LifeCycle) -> list[str]:
    """A sentence for each approver who has yet to sign."""
    return [f"The {role} has not approved {hazard.id}." for role in APPROVERS if role not in life_cycle.approvals]


@rule(
    "approval-lapsed",
    "What was approved has changed, so the hazard needs review.",
    AREMA,
    needs=Needs.STEPS | Needs.EVIDENCE,
    each="Hazard",
    blocks_service=True,
    waivable=False,
    claim_state="stale",
)
def approval_lapsed(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    causes = log.derived(life_cycles)[hazard.id].needs_review
    if causes:
        yield f"The approval of {hazard.id} has lapsed. {' '.join(causes)}"


@rule(
    "transfer-unfinished",
    "A hazard handed to another party is not yet evaluated and agreed by all.",
    CSM_RA,
    needs=Needs.STEPS,
    each="Hazard",
    blocks_service=True,
    blocks_closing=True,
    waivable=False,
)
def transfer_unfinished(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    return awaited_for_transfer(hazard, LifeCycle.after(steps_of(log.graph, hazard.id)))


def awaited_for_transfer(hazard: Node, life_cycle: LifeCycle) -> Iterator[str]:
    """A sentence on what the hazard's transfer still awaits, if anything."""
    transfer = life_cycle.transfer
    if transfer is None or transfer.is_complete(hazard):
        return
    awaited = []
    if not transfer.is_evaluated(hazard):
        awaited.append(f"evaluation by {transfer.offer.party}")
    parties = transfer.awaited(hazard)
    if parties:
        awaited.append(f"the agreement of {', '.join(parties)}")
    yield f"The transfer of {hazard.id} to {transfer.offer.party} awaits {' and '.join(awaited)}."


@rule(
    "safety-critical-unresolved",
    "A Safety Critical Item is not closed.",
    AREMA,
    needs=Needs.STEPS | Needs.EVIDENCE,
    each="Hazard",
    blocks_service=True,
    waivable=False,
    only_in="readiness",
)
def safety_critical_unresolved(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _status(log, hazard) != "closed" and log.matrix.is_safety_critical(hazard.fields):
        yield f"Safety Critical Item {_how_it_stands(log, hazard)}"


@rule(
    "hazard-unresolved",
    "Another hazard is not closed, and either its evidence has failed or the customer has no written notice.",
    AREMA,
    needs=Needs.STEPS | Needs.EVIDENCE,
    each="Hazard",
    blocks_service=True,
    waivable=False,
    only_in="readiness",
)
def hazard_unresolved(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _status(log, hazard) == "closed" or log.matrix.is_safety_critical(hazard.fields):
        return
    if log.assessment.verdict(hazard.id) == "failed":
        yield _how_it_stands(log, hazard)
    elif not notice_of_unresolved(hazard, steps_of(log.graph, hazard.id)):
        yield f"{_how_it_stands(log, hazard)} Close it, or record written notice with " + command("notify") + "."


@rule(
    "terminal-events-unresolved",
    "Terminal events in the fault tree of an unclosed hazard are not resolved.",
    RSPP,
    needs=Needs.STEPS | Needs.EVIDENCE,
    each="Hazard",
    only_in="readiness",
)
def terminal_events_unresolved(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    if _status(log, hazard) == "closed":
        return
    events = unresolved_events(log.graph, log.assessment, hazard.id)
    if events:
        yield f"The fault tree of {hazard.id} has {len(events)} unresolved terminal event(s): {listing(events)}."


def _status(log: LogSnapshot, hazard: Node) -> str:
    return log.derived(life_cycles)[hazard.id].status(hazard)


def _how_it_stands(log: LogSnapshot, hazard: Node) -> str:
    text = f"{hazard.id} is {_status(log, hazard)}, with {log.assessment.verdict(hazard.id)} evidence."
    stated = str(hazard.fields.get(f"{STATED}status", ""))
    if key(stated).startswith(("closed", "resolved")):
        text += f" A file states it as '{excerpt(stated)}', which counts for nothing until it is approved here."
    return text
