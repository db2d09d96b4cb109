"""Hazard sheets, readiness and waivers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.log.base import LogBase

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


class Sheets(LogBase):
    def matrix(self) -> RiskMatrix:
        """Return the log's risk matrix."""
        from haztrace.queries.hazards.matrix import risk_matrix

        return self._read(risk_matrix)

    def sheet(self, hazard: str) -> Sheet:
        """Show a hazard's sheet, with all that is outstanding for the hazard."""
        return self.sheets(hazard)[0]

    def sheets(self, *hazards: str) -> Rows[Sheet]:
        """Show the sheets of these hazards, or of every live hazard."""
        from haztrace.queries.hazards.sheets import sheets

        return self._read_in_bulk(sheets, hazards)

    def changelog(self, hazard: str | None = None) -> Rows[LoggedChange]:
        """List the entries in the change log of one hazard, or of all hazards."""
        from haztrace.queries.hazards.changelog import changelog

        return self._read_in_bulk(changelog, hazard)

    def waiting_for(self, person: str | None = None) -> Rows[Task]:
        """List the hazards on which this person, by default the user, must take the next step."""
        from haztrace.queries.hazards.tasks import waiting_for

        return self._read_in_bulk(waiting_for, person or self._who)

    def next_steps(self, hazard: str, person: str | None = None) -> tuple[str, ...]:
        """Name the methods, such as "approve", that this person (by default the user) can now call on a hazard."""
        from haztrace.workflow.hazards.next_steps import next_steps

        return self._read(next_steps, person or self._who, hazard)

    def progress(self) -> Rows[Tally]:
        """Count the unresolved and the closed hazards at the end of each day on which the counts changed."""
        from haztrace.queries.hazards.progress import progress

        return self._read_in_bulk(progress)

    def readiness(self, system: str | None = None) -> Readiness:
        """Say whether the project, or one `system`, is ready for service, and list what prevents it."""
        from haztrace.queries.hazards.readiness import readiness

        self._require_intact()
        return self._judge(readiness, system)

    def waive(self, rule: str, *items: str, why: str, until: str | None = None) -> Receipt:
        """Accept a rule's findings on these items, with a reason.

        The waiver ends when the item or anything behind the finding changes, or after the date `until`.
        """
        from haztrace.workflow.hazards.waiving import waive

        return self._step(why, waive, rule, items, why, until)

    def unwaive(self, rule: str, *items: str, why: str = "") -> Receipt:
        """Withdraw the waivers of a rule on these items."""
        from haztrace.workflow.hazards.waiving import unwaive

        return self._step(why, unwaive, rule, items)

    def waivers(self) -> Rows[Waiver]:
        """List the waivers."""
        from haztrace.queries.hazards.waivers import waivers

        return self._read(waivers)
