"""The comparison with the previous system."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.log.base import LogBase

if TYPE_CHECKING:
    from haztrace.queries.programme.previous_system import SystemComparison
    from haztrace.queries.rows import Rows


class PreviousSystems(LogBase):
    def compare_with_previous(self, *previous_systems: str) -> Rows[SystemComparison]:
        """Set the total risk against that of these previous systems, or of each one if none is named."""
        from haztrace.queries.programme.previous_system import comparisons

        return self._read_in_bulk(comparisons, previous_systems)
