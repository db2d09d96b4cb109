"""The safety argument."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.log.base import LogBase

if TYPE_CHECKING:
    from haztrace.queries.argument.results import Argument


class SafetyArgument(LogBase):
    def argument(self, system: str | None = None) -> Argument:
        """Build the safety argument of the project, or of one `system`, in Goal Structuring Notation.

        The first element is the top claim. It is supported exactly when `readiness` says ready.
        """
        from haztrace.queries.argument.argument import argument

        self._require_intact()
        return self._judge(argument, system)
