"""Reading and writing for the page that links items. This is internal to the pages."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from haztrace.log.base import LogBase
from haztrace.queries.linking import workbench
from haztrace.queries.results import Receipt
from haztrace.workflow import linking

T = TypeVar("T")


class Linking:
    """That page's way to a log."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def groups(self, kinds: Sequence[str]) -> list[tuple[str, str]]:
        """The fields and values by which items of these kinds can be chosen."""
        return self._log._read_in_bulk(workbench.groups, kinds)

    def read(self, task: workbench.Task, question: Callable[[workbench.Workbench], T]) -> T:
        """The answer to a question about a task."""
        return self._log._read_in_bulk(lambda transaction: question(workbench.Workbench(transaction, task)))

    def decide(self, decision: linking.Decision) -> Receipt:
        """Write one decision. It says itself what the person saw, so it is based on the log as it stands."""
        return self._log._edit(lambda transaction: linking.decide(transaction, decision), "", self._log._head().seq)
