"""Systems as products: safety class, identification methods and application conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from haztrace.log.base import as_tuple
from haztrace.log.hazards.steps import StepTaking

if TYPE_CHECKING:
    from haztrace.queries.hazards.sracs import Srac
    from haztrace.queries.results import Receipt
    from haztrace.queries.rows import Rows


class Products(StepTaking):
    def set_safety_class(
        self, system: str, safety_class: str, *, why: str, topics: Mapping[str, str] | None = None
    ) -> Receipt:
        """`why` is the justification, and `topics` holds what was found on each of the thirteen."""
        from haztrace.workflow.hazards import products

        return self._edit(
            lambda transaction: products.set_safety_class(transaction, system, safety_class, why, topics or {}), why
        )

    def record_identification(
        self,
        id: str,
        method: str,
        *,
        title: str = "",
        date: str = "",
        attendees: Sequence[str] = (),
        systems: Sequence[str] = (),
        hazards: Sequence[str] = (),
        why: str = "",
    ) -> Receipt:
        """Record a fault tree, checklist or brainstorming session, and the hazards that it found."""
        from haztrace.workflow.hazards import products

        fields, lists = {"title": title, "date": date}, [as_tuple(names) for names in (attendees, systems, hazards)]
        return self._edit(
            lambda transaction: products.record_identification(transaction, id, method, fields, *lists), why
        )

    def sracs(self, system: str | None = None, *, unaccepted: bool = False) -> Rows[Srac]:
        from haztrace.queries.hazards.sracs import sracs

        return self._read(sracs, system, unaccepted)

    def export_srac(self, assumption: str, source: str, *to: str, why: str = "") -> Receipt:
        from haztrace.analysis.hazards.steps import EXPORTED
        from haztrace.workflow.hazards import sracs

        return self._step(sracs.hand_on, EXPORTED, assumption, source, to, why, why=why)

    def pass_srac(self, assumption: str, holder: str, *to: str, why: str = "") -> Receipt:
        from haztrace.analysis.hazards.steps import PASSED_ON
        from haztrace.workflow.hazards import sracs

        return self._step(sracs.hand_on, PASSED_ON, assumption, holder, to, why, why=why)

    def accept_srac(self, assumption: str, holder: str, *, reference: str, why: str = "") -> Receipt:
        from haztrace.workflow.hazards import sracs

        return self._step(sracs.accept, assumption, holder, reference, why, why=why)

    def withdraw_srac(self, assumption: str, holder: str, *, why: str) -> Receipt:
        from haztrace.workflow.hazards import sracs

        return self._step(sracs.withdraw, assumption, holder, why, why=why)
