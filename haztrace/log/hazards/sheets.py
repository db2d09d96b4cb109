"""Running the hazard log: sheets, readiness and waivers here; people, steps and products in the bases."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.log.hazards.people import People
from haztrace.log.hazards.products import Products
from haztrace.log.hazards.steps import Steps

if TYPE_CHECKING:
    from haztrace.queries.hazards.changelog import LoggedChange
    from haztrace.queries.hazards.matrix import RiskMatrix
    from haztrace.queries.hazards.progress import Tally
    from haztrace.queries.hazards.readiness import Readiness
    from haztrace.queries.hazards.sheets import Sheet
    from haztrace.queries.hazards.tasks import Task
    from haztrace.queries.hazards.waivers import Waiver
    from haztrace.queries.results import Receipt
    from haztrace.queries.rows import Rows


class Hazards(People, Products, Steps):
    def matrix(self) -> RiskMatrix:
        from haztrace.queries.hazards.matrix import risk_matrix

        return self._read(risk_matrix)

    def sheet(self, hazard: str) -> Sheet:
        return self.sheets(hazard)[0]

    def sheets(self, *hazards: str) -> Rows[Sheet]:
        """Of these hazards, or of every live one."""
        from haztrace.queries.hazards.sheets import sheets

        return self._read_in_bulk(sheets, hazards)

    def changelog(self, hazard: str | None = None) -> Rows[LoggedChange]:
        from haztrace.queries.hazards.changelog import changelog

        return self._read_in_bulk(changelog, hazard)

    def waiting_for(self, person: str | None = None) -> Rows[Task]:
        """The hazards on which this person, by default the user, has the next step."""
        from haztrace.queries.hazards.tasks import waiting_for

        return self._read_in_bulk(waiting_for, person or self._who)

    def next_steps(self, hazard: str, person: str | None = None) -> tuple[str, ...]:
        """The names of the methods by which this person, by default the user, could move the hazard on just now."""
        from haztrace.workflow.hazards.next_steps import next_steps

        return self._read(next_steps, person or self._who, hazard)

    def progress(self) -> Rows[Tally]:
        """How many hazards were unresolved and closed, at the end of each day on which that changed."""
        from haztrace.queries.hazards.progress import progress

        return self._read_in_bulk(progress)

    def readiness(self, system: str | None = None) -> Readiness:
        """Whether the whole log, or one system, may enter service."""
        from haztrace.queries.hazards.readiness import readiness

        return self._judge(readiness, system)

    def waive(self, rule: str, *items: str, why: str, until: str | None = None) -> Receipt:
        """Accept a rule's findings on these items, until the date or until the item changes."""
        from haztrace.workflow.hazards.waiving import waive

        return self._step(waive, rule, items, why, until, why=why)

    def unwaive(self, rule: str, *items: str, why: str = "") -> Receipt:
        from haztrace.workflow.hazards.waiving import unwaive

        return self._step(unwaive, rule, items, why=why)

    def waivers(self) -> Rows[Waiver]:
        from haztrace.queries.hazards.waivers import waivers

        return self._read(waivers)
