"""The steps in a hazard's life."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from haztrace.log.base import LogBase, as_tuple
from haztrace.queries.results import Receipt

if TYPE_CHECKING:
    from haztrace.workflow.edits import Plan


class StepTaking(LogBase):
    def _step(self, plan: Callable[..., Plan], *arguments: object, why: str) -> Receipt:
        return self._act(lambda transaction: plan(transaction, self._who, *arguments), why)


class Steps(StepTaking):
    def assign(self, hazard: str, assignee: str, *co_assignees: str, why: str = "") -> Receipt:
        from haztrace.workflow.hazards import assigning

        return self._step(assigning.assign, hazard, assignee, co_assignees, why, why=why)

    def accept(self, hazard: str, *, why: str = "") -> Receipt:
        """Confirm, as its assignee, that the hazard is yours."""
        from haztrace.workflow.hazards import assigning

        return self._step(assigning.accept, hazard, why, why=why)

    def decline(self, hazard: str, *, why: str) -> Receipt:
        from haztrace.workflow.hazards import assigning

        return self._step(assigning.decline, hazard, why, why=why)

    def submit(self, hazard: str, *, why: str = "") -> Receipt:
        """Say that the mitigation is ready for review."""
        from haztrace.workflow.hazards import assigning

        return self._step(assigning.submit, hazard, why, why=why)

    def control(self, hazard: str, *, reference: str, why: str = "") -> Receipt:
        """Say that a pending mitigation is under configuration control, in the release that `reference` names."""
        from haztrace.workflow.hazards import assigning

        return self._step(assigning.control, hazard, reference, why, why=why)

    def comment(self, hazard: str, text: str) -> Receipt:
        from haztrace.workflow.hazards import assigning

        return self._step(assigning.comment, hazard, text, why="")

    def approve(self, hazard: str, *, role: str | None = None, why: str = "", based_on: int | None = None) -> Receipt:
        """Sign that the mitigation is adequate and implemented. `based_on` is `at_entry` of the sheet you read."""
        from haztrace.workflow.hazards import approving

        seen = self._head().seq if based_on is None else based_on
        return self._act(
            lambda transaction: approving.approve(transaction, self._who, hazard, role, why, seen), why, seen
        )

    def close(self, hazard: str, *, why: str = "") -> Receipt:
        """Close an approved hazard, or raise an InputError whose `problems` list all that is missing."""
        from haztrace.workflow.hazards import approving

        return self._step(approving.close, hazard, why, why=why)

    def reject(self, hazard: str, *, why: str) -> Receipt:
        from haztrace.workflow.hazards import approving

        return self._step(approving.reject, hazard, why, why=why)

    def reopen(self, hazard: str, *, why: str) -> Receipt:
        from haztrace.workflow.hazards import approving

        return self._step(approving.reopen, hazard, why, why=why)

    def agree(self, *items: str, party: str, reference: str, why: str = "") -> Receipt:
        """Record that the duty holder or management accepts these hazards' residual risks, or these procedures."""
        from haztrace.workflow.hazards import external_parties

        return self._step(external_parties.agree, items, party, reference, why, why=why)

    def notify(self, *hazards: str, party: str, reference: str, why: str = "") -> Receipt:
        """Record that the customer was told of these hazards in writing."""
        from haztrace.workflow.hazards import external_parties

        return self._step(external_parties.notify, hazards, party, reference, why, why=why)

    def offer_transfer(self, hazard: str, to: str, *, concerned: Sequence[str] = (), why: str = "") -> Receipt:
        from haztrace.workflow.hazards import external_parties

        return self._step(external_parties.offer_transfer, hazard, to, as_tuple(concerned), why, why=why)

    def evaluate_transfer(self, hazard: str, *, reference: str, why: str = "") -> Receipt:
        from haztrace.workflow.hazards import external_parties

        return self._step(external_parties.evaluate_transfer, hazard, reference, why, why=why)

    def agree_transfer(self, hazard: str, party: str, *, reference: str, why: str = "") -> Receipt:
        from haztrace.workflow.hazards import external_parties

        return self._step(external_parties.agree_transfer, hazard, party, reference, why, why=why)

    def withdraw_transfer(self, hazard: str, *, why: str) -> Receipt:
        from haztrace.workflow.hazards import external_parties

        return self._step(external_parties.withdraw_transfer, hazard, why, why=why)
