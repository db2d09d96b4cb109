"""Where a hazard stands. The status is never stored: it follows from the steps, so no edit can forge it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from haztrace.analysis.hazards import steps
from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.hazards.terms import written
from haztrace.graph_schema.records import Node

STATUSES = ("open", "assigned", "pending", "controlled", "closed")


@dataclass
class Handover:
    """A transfer to another organisation. Whoever offers the hazard has agreed by doing so."""

    offer: Step
    answers: list[Step] = field(default_factory=list)

    @property
    def parties(self) -> list[str]:
        return [self.offer.party, *self.offer.others.splitlines()]

    def is_evaluated(self, hazard: Node) -> bool:
        return bool(self._given(steps.EVALUATED, hazard))

    def awaited(self, hazard: Node) -> list[str]:
        agreed = self._given(steps.TRANSFER_AGREED, hazard)
        return [party for party in self.parties if identity(party) not in agreed]

    def is_complete(self, hazard: Node) -> bool:
        return self.is_evaluated(hazard) and not self.awaited(hazard)

    def _given(self, action: str, hazard: Node) -> set[str]:
        """An answer holds only for the hazard as it was worded then."""
        return {
            identity(step.party) for step in self.answers if (step.action, step.about) == (action, hazard.fingerprint)
        }


@dataclass
class LifeCycle:
    """Where one hazard is in its life cycle, after some steps."""

    stage: str = "open"
    assigned_to: str = ""
    accepted_by: str = ""
    approvals: dict[str, Step] = field(default_factory=dict)  # those in force, by role
    evidence: Step | None = None  # the latest step to say until when the approved evidence is good
    needs_review: list[str] = field(default_factory=list)
    transfer: Handover | None = None

    @classmethod
    def after(cls, taken: Iterable[Step]) -> "LifeCycle":
        """Replay these steps, oldest first."""
        life_cycle = cls()
        for step in taken:
            life_cycle.pass_time(datetime.fromisoformat(step.time))
            life_cycle.take(step)
        return life_cycle

    def status(self, hazard: Node) -> str:
        """One of `STATUSES`. Unlike the stage, it allows for a transfer and for the present assignee."""
        if self.stage == "closed":
            return self.stage
        if self.transfer and self.transfer.is_complete(hazard) and not self.needs_review:
            return "controlled"
        if self.stage != "open":
            return "pending" if self.transfer else self.stage
        return "assigned" if self._is_assignee(self.assigned_to, hazard) else "open"

    def is_accepted(self, hazard: Node) -> bool:
        """Whether the present assignee has accepted the hazard."""
        return self._is_assignee(self.accepted_by, hazard)

    def pass_time(self, now: datetime) -> Step | None:
        """Lapse the approvals if a periodic test has fallen due. No later pass brings them back."""
        due = self.evidence
        if not (self.approvals and due and due.good_until and now > datetime.fromisoformat(due.good_until)):
            return None
        cause = f"Test {due.about} fell due on {due.good_until[:10]}."
        self.lapse(cause)
        return Step(due.entry, due.good_until, steps.LAPSED, "Approval lapsed", note=cause)

    def lapse(self, *causes: str) -> None:
        """End the approvals, if there are any, and send the hazard back for review."""
        if self.approvals:
            self.stage = "pending"
            self.approvals = {}
            self.needs_review = list(causes)

    def take(self, step: Step) -> None:
        """Apply the next step."""
        match step.action:
            case steps.ASSIGNED:
                self.assigned_to = step.party
                self.accepted_by = step.party if identity(step.party) == identity(step.person) else ""
            case steps.ACCEPTED:
                self.assigned_to = self.accepted_by = step.person
            case steps.DECLINED:
                self.assigned_to = self.accepted_by = ""
            case steps.SUBMITTED:
                self.stage = "pending"
            case steps.CONTROLLED:
                self.stage = "controlled"
            case steps.APPROVED:
                self.approvals[step.role] = step
                self.evidence = step
                if self.stage == "open":
                    self.stage = "pending"
            case steps.RENEWED:
                self.evidence = step
            case steps.CLOSED if len(self.approvals) == 2:
                self.stage = "closed"
                self.needs_review = []
            case steps.LAPSED:
                self.lapse(*step.note.splitlines())
            case steps.REJECTED | steps.REOPENED:
                self.stage = "open"
                self.approvals = {}
                self.needs_review = []
                if self.transfer:
                    self.transfer = Handover(self.transfer.offer)  # the offer stands, and its answers do not
            case steps.OFFERED:
                self.transfer = Handover(step)
            case steps.EVALUATED | steps.TRANSFER_AGREED if self.transfer:
                self.transfer.answers.append(step)
            case steps.WITHDRAWN:
                self.transfer = None

    @staticmethod
    def _is_assignee(name: str, hazard: Node) -> bool:
        return bool(name) and identity(name) == identity(written(hazard, "assignee"))
