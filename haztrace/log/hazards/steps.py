"""The steps in a hazard's life."""

from __future__ import annotations

from collections.abc import Sequence

from haztrace.log.base import LogBase, as_tuple
from haztrace.queries.results import Receipt


class Steps(LogBase):
    def assign(self, hazard: str, assignee: str, *co_assignees: str, why: str = "") -> Receipt:
        """Assign a hazard to someone, who then accepts or declines it."""
        from haztrace.workflow.hazards import assigning

        return self._step(why, assigning.assign, hazard, assignee, co_assignees, why)

    def accept(self, hazard: str, *, why: str = "") -> Receipt:
        """Accept responsibility for a hazard that is assigned to you."""
        from haztrace.workflow.hazards import assigning

        return self._step(why, assigning.accept, hazard, why)

    def decline(self, hazard: str, *, why: str) -> Receipt:
        """Decline a hazard that is assigned to you. A reason is required."""
        from haztrace.workflow.hazards import assigning

        return self._step(why, assigning.decline, hazard, why)

    def submit(self, hazard: str, *, why: str = "") -> Receipt:
        """Submit a hazard's mitigation for review."""
        from haztrace.workflow.hazards import assigning

        return self._step(why, assigning.submit, hazard, why)

    def control(self, hazard: str, *, reference: str, why: str = "") -> Receipt:
        """Record that a pending mitigation is under configuration control, in the release that `reference` names."""
        from haztrace.workflow.hazards import assigning

        return self._step(why, assigning.control, hazard, reference, why)

    def comment(self, hazard: str, text: str) -> Receipt:
        """Add a comment to a hazard's sheet."""
        from haztrace.workflow.hazards import assigning

        return self._step("", assigning.comment, hazard, text)

    def approve(self, hazard: str, *, role: str | None = None, why: str = "", based_on: int | None = None) -> Receipt:
        """Sign that a hazard's mitigation is adequate and implemented.

        Give `role` if you have both approving roles. `based_on` is `at_entry` of the sheet that you read.
        """
        from haztrace.workflow.hazards import approving

        seen = self._head().seq if based_on is None else based_on
        return self._act(
            lambda transaction: approving.approve(transaction, self._who, hazard, role, why, seen), why, seen
        )

    def close(self, hazard: str, *, why: str = "") -> Receipt:
        """Close an approved hazard, or raise an InputError whose `problems` list all that is missing.

        An assessor closes a finding with this too.
        """
        from haztrace.workflow.hazards import approving
        from haztrace.workflow.programme import assessing

        if self._read(assessing.is_finding, hazard):
            return self._step(why, assessing.close_finding, hazard, why, self._seen or self._head().seq)
        return self._step(why, approving.close, hazard, why)

    def reject(self, hazard: str, *, why: str) -> Receipt:
        """Send a hazard's mitigation back to its assignee. A reason is required."""
        from haztrace.workflow.hazards import approving

        return self._step(why, approving.reject, hazard, why)

    def reopen(self, hazard: str, *, why: str) -> Receipt:
        """Reopen a closed hazard, which cancels its approvals, or an assessor's finding. A reason is required."""
        from haztrace.workflow.hazards import approving
        from haztrace.workflow.programme import assessing

        if self._read(assessing.is_finding, hazard):
            return self._step(why, assessing.reopen_finding, hazard, why)
        return self._step(why, approving.reopen, hazard, why)

    def agree(self, *items: str, party: str, reference: str, date: str = "", why: str = "") -> Receipt:
        """Record that `party`, such as the duty holder, accepts these hazards' residual risks, or approves these items.

        `reference` names the document that proves it. The agreement lapses when what it was about changes.
        For a test procedure, `date` says when the approval was given, if that was before today.
        """
        from haztrace.workflow.hazards import external_parties

        return self._step(why, external_parties.agree, items, party, reference, why, date)

    def notify(self, *hazards: str, party: str, reference: str, why: str = "") -> Receipt:
        """Record that `party`, the customer, was told of these hazards in the document `reference`. Nothing is sent."""
        from haztrace.workflow.hazards import external_parties

        return self._step(why, external_parties.notify, hazards, party, reference, why)

    def offer_transfer(self, hazard: str, to: str, *, concerned: Sequence[str] = (), why: str = "") -> Receipt:
        """Offer a hazard to the organisation `to`. `concerned` names other organisations that must also agree."""
        from haztrace.workflow.hazards import external_parties

        return self._step(why, external_parties.offer_transfer, hazard, to, as_tuple(concerned), why)

    def evaluate_transfer(self, hazard: str, *, reference: str, why: str = "") -> Receipt:
        """Record that the receiving organisation has evaluated the hazard, in the document `reference`."""
        from haztrace.workflow.hazards import external_parties

        return self._step(why, external_parties.evaluate_transfer, hazard, reference, why)

    def agree_transfer(self, hazard: str, party: str, *, reference: str, why: str = "") -> Receipt:
        """Record that one `party` agrees to the transfer, in the document `reference`.

        When all parties have agreed, the hazard is controlled.
        """
        from haztrace.workflow.hazards import external_parties

        return self._step(why, external_parties.agree_transfer, hazard, party, reference, why)

    def withdraw_transfer(self, hazard: str, *, why: str) -> Receipt:
        """Withdraw an offer of transfer that is not yet agreed. A reason is required."""
        from haztrace.workflow.hazards import external_parties

        return self._step(why, external_parties.withdraw_transfer, hazard, why)
