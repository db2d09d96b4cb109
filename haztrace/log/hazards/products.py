"""Systems as products: safety class, identification methods and application conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from haztrace.log.base import LogBase, as_tuple

if TYPE_CHECKING:
    from haztrace.queries.hazards.sracs import Srac
    from haztrace.queries.results import Receipt
    from haztrace.queries.rows import Rows


class Products(LogBase):
    def set_safety_class(
        self, system: str, safety_class: str, *, why: str, topics: Mapping[str, str] | None = None
    ) -> Receipt:
        """Give a system its safety class.

        `why` is the justification. `topics` is {topic: answer}, for any of the thirteen topics that decide the class.
        """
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
        """Record a hazard identification under a new `id`.

        `method` is how it was done, such as "brainstorming". `systems` are the ids of the systems examined, and
        `hazards` those of the hazards found. `date` is today by default.
        """
        from haztrace.workflow.hazards import products

        fields = {"title": title, "date": date}
        return self._edit(
            lambda transaction: products.record_identification(
                transaction, id, method, fields, as_tuple(attendees), as_tuple(systems), as_tuple(hazards)
            ),
            why,
        )

    def sracs(self, system: str | None = None, *, unaccepted: bool = False) -> Rows[Srac]:
        """List the safety-related application conditions: all, those of one `system`, or only the `unaccepted`."""
        from haztrace.queries.hazards.sracs import sracs

        return self._read(sracs, system, unaccepted)

    def export_srac(self, assumption: str, source: str, *to: str, why: str = "") -> Receipt:
        """Export an assumption of the `source` system as a condition that the systems in `to` must meet."""
        from haztrace.analysis.hazards.steps import EXPORTED
        from haztrace.workflow.hazards import sracs

        return self._step(why, sracs.hand_on, EXPORTED, assumption, source, to, why)

    def pass_srac(self, assumption: str, holder: str, *to: str, why: str = "") -> Receipt:
        """Pass a condition on from `holder`, the system that received it, to the systems in `to`."""
        from haztrace.analysis.hazards.steps import PASSED_ON
        from haztrace.workflow.hazards import sracs

        return self._step(why, sracs.hand_on, PASSED_ON, assumption, holder, to, why)

    def accept_srac(self, assumption: str, holder: str, *, reference: str, why: str = "") -> Receipt:
        """Record that the system `holder` meets a condition. `reference` names the document that proves it."""
        from haztrace.workflow.hazards import sracs

        return self._step(why, sracs.accept, assumption, holder, reference, why)

    def withdraw_srac(self, assumption: str, holder: str, *, why: str) -> Receipt:
        """Take a condition back from `holder`, a system that should not have received it."""
        from haztrace.workflow.hazards import sracs

        return self._step(why, sracs.withdraw, assumption, holder, why)
