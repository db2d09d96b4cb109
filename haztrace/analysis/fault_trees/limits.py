"""What keeps a calculation within bounds: a size, a time, and whoever is waiting for it."""

import time
from collections.abc import Callable
from copy import copy

from haztrace.errors import InputError, Problem, in_terminal

DEFAULT_MISSION_TIME = 8760.0
DEFAULT_NODES = 10_000_000
DEFAULT_SECONDS = 180.0
SECONDS_FOR_A_TREE = 10.0  # when a rule needs its figures
NODES_IN_PROCESS = 2**19  # few enough that no one operation keeps a server waiting
# The library recurses once for each level of a diagram, and only in a child process is the stack ours to size.
LEVELS_IN_PROCESS, MAX_LEVELS = 2000, 20_000
_REPORT_EVERY = 0.2


class Stopped(InputError):
    """A limit was reached, or the user cancelled."""


class TooLarge(Stopped):
    """Too large whatever the time."""


class OutOfNodes(TooLarge):
    def __init__(self, nodes: int) -> None:
        super().__init__(
            Problem(
                f"The tree is too large: it needs more than the limit of {nodes:,} decision-diagram nodes.",
                "Evaluate its branches one by one" + in_terminal(", or allow more with --max-nodes") + ".",
            )
        )


class OutOfTime(Stopped):
    def __init__(self, seconds: float) -> None:
        super().__init__(
            Problem(
                f"The tree is too large: it was stopped at the time limit of {seconds:g} seconds.",
                "Evaluate its branches one by one" + in_terminal(", or allow more time with --timeout") + ".",
            )
        )


class Budget:
    def __init__(
        self,
        nodes: int = DEFAULT_NODES,
        seconds: float = DEFAULT_SECONDS,
        progress: Callable[[str], object] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        if not (1000 <= nodes <= 500_000_000 and seconds > 0):
            raise InputError("The limits are out of range. Allow from 1,000 to 500,000,000 nodes, and some time.")
        self.nodes, self.seconds = nodes, seconds
        self._progress, self._cancelled = progress, cancelled
        self._started = self._reported = time.monotonic()

    def check(self, doing: str) -> None:
        now = time.monotonic()
        if self._cancelled and self._cancelled():
            raise Stopped("The calculation was cancelled.")
        if now - self._started > self.seconds:
            raise OutOfTime(self.seconds)
        if self._progress and now - self._reported >= _REPORT_EVERY:
            self._reported = now
            self._progress(doing)

    def with_at_most(self, nodes: int) -> "Budget":
        smaller = copy(self)
        smaller.nodes = min(nodes, self.nodes)
        return smaller
