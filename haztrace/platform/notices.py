"""Telling the user about long work and long waits. Python prints these on standard error, unless told otherwise."""

import time

SECONDS_BETWEEN_NOTICES = 5.0


def tell(message: str) -> None:
    """Send the message to the logger named "haztrace"."""
    import logging  # slow to import, and seldom needed

    logging.getLogger("haztrace").warning("%s", message)


class Progress:
    """Says every few seconds how far a task has got. A short task stays silent."""

    def __init__(self, task: str) -> None:
        self._task = task
        self._last_notice = time.monotonic()

    def reached(self, done: int, total: int) -> None:
        """Note that `done` of `total` steps are complete."""
        if time.monotonic() - self._last_notice >= SECONDS_BETWEEN_NOTICES:
            self._last_notice = time.monotonic()
            tell(f"{self._task}: {100 * done // max(total, 1)}%")
