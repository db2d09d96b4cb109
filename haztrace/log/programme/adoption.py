"""The requirements of the safety programme."""

from haztrace.log.base import LogBase
from haztrace.queries.adoption import ProgrammeRequirement, programme
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Rows


class Adoption(LogBase):
    def programme(self) -> Rows[ProgrammeRequirement]:
        """List the eight requirements of the safety programme, and whether this log has adopted each."""
        return self._read(programme)

    def require(self, *names: str, withdraw: bool = False, why: str = "") -> Receipt:
        """Adopt these requirements, or "all", so that their gaps block service. It takes the safety authority.

        With `withdraw`, they stop counting, and `why` must give the reason.
        """
        from haztrace.workflow.programme import adopting

        if withdraw:
            return self._step(why, adopting.withdraw, names, why)
        return self._step(why, adopting.adopt, names)
