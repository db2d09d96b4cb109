"""The edits that only the forms of the pages make."""

from collections.abc import Mapping, Sequence

from haztrace.analysis.programme.field_tests.stages import run_details
from haztrace.ingest.evidence.by_hand import add_linked, record_result
from haztrace.log.base import LogBase
from haztrace.queries.results import Receipt
from haztrace.workflow.new_ids import next_id


class Additions:
    """Adds to a log for the pages. It is internal, as Browser is."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def next_id(self, kind: str) -> str:
        """The id that a new item of a kind would get."""
        return str(self._log._read(next_id, kind))

    def add_linked(self, kind: str, texts: Mapping[str, str], link_type: str, end: str, why: str = "") -> Receipt:
        """Enter an item with an automatic id, and link it to `end`, in one change set."""
        return self.add_with_links(kind, texts, [(link_type, end)], why)

    def add_with_links(
        self, kind: str, texts: Mapping[str, str], links: Sequence[tuple[str, str]], why: str = ""
    ) -> Receipt:
        """The same with any number of links, each given as its type and its other end."""
        return self._log._edit(lambda transaction: add_linked(transaction, kind, texts, links), why)

    def record_result(
        self,
        test: str,
        outcome: str,
        date: str,
        units: Sequence[str],
        why: str = "",
        *,
        stage: str = "",
        tester: str = "",
        procedure: str = "",
    ) -> Receipt:
        """Enter one run of a test."""
        details = run_details(stage, tester, procedure)
        return self._log._edit(lambda transaction: record_result(transaction, test, outcome, date, units, details), why)
