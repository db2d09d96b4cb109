"""The rule that nobody approves their own work."""

from collections.abc import Iterator

from haztrace.analysis.hazards.controls import mitigations_of
from haztrace.analysis.hazards.lapses import life_cycles
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.people import identity, is_assigned
from haztrace.analysis.hazards.sources import AREMA
from haztrace.analysis.hazards.steps import SUBMITTED, Step, steps_of
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node

# For each mitigation of a hazard that was approved, the identities of those who entered it or changed its meaning.
# For a hazard that has no mitigation, those who wrote its reason for needing none.
AUTHORS: Fact[dict[str, set[str]]] = Fact("hazards", "who wrote each approved mitigation")
_ASSIGNED = "is assigned to mitigate it"


@rule(
    "own-mitigation-approved",
    "An approver of a hazard wrote or submitted its mitigation.",
    AREMA,
    needs=Needs.STEPS | Needs.EVIDENCE,
    each="Hazard",
    blocks_service=True,
)
def own_mitigation_approved(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    for approval in log.derived(life_cycles)[hazard.id].approvals.values():
        part = part_in_mitigation(log, hazard, approval.person)
        if not part and _was_assignee(log, hazard, approval):
            part = _ASSIGNED
        if part:
            yield (
                f"{approval.person} approved {hazard.id} as {approval.role}, and also {part}. "
                "Reopen or reject it and have someone else approve it, or have an independent safety authority "
                "waive this finding."
            )


def part_in_mitigation(log: LogSnapshot, hazard: Node, person: str) -> str:
    """What makes the hazard's mitigation this person's own work, as in 'wrote M-1'. Empty if nothing does."""
    authors = log.fact(AUTHORS)
    written = [item for item in mitigations_of(log.graph, hazard.id) if identity(person) in authors.get(item, ())]
    if written:
        return f"wrote {listing(sorted(written))}"
    if identity(person) in authors.get(hazard.id, ()):
        return "wrote its reason for needing no mitigation"
    for step in steps_of(log.graph, hazard.id):
        if step.action == SUBMITTED and identity(step.person) == identity(person):
            return "submitted its mitigation"
    return _ASSIGNED if is_assigned(person, hazard) else ""


def _was_assignee(log: LogSnapshot, hazard: Node, approval: Step) -> bool:
    """Handing the hazard on afterwards does not make the approval independent."""
    earlier = [step for step in steps_of(log.graph, hazard.id) if step.entry < approval.entry]
    return identity(LifeCycle.after(earlier).assigned_to) == identity(approval.person)
