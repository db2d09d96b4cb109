"""Reading and saving the worksheet. This is internal to the pages."""

from haztrace.log.base import LogBase
from haztrace.platform.store import Transaction
from haztrace.queries.results import Receipt
from haztrace.workflow.worksheet import contents, reviewing
from haztrace.workflow.worksheet.drafts import Draft
from haztrace.workflow.worksheet.layouts import Layout


class Worksheets:
    """The worksheet's way to a log."""

    def __init__(self, log: LogBase) -> None:
        self._log = log

    def log_identity(self) -> str:
        """The hash of the first entry. It stays the same when the log is moved, and differs for a new log."""

        def first_hash(transaction: Transaction) -> str:
            return next(transaction.entries()).head.hash

        return self._log._read(first_hash)

    def contents(self, layout: str) -> contents.Contents:
        """The rows and items of the layout with this name."""
        return self._log._read_in_bulk(contents.contents, layout)

    def review(self, layout: Layout, draft: Draft) -> reviewing.Review:
        """What saving the draft would change, and the cells that cannot be saved."""
        return self._log._read_in_bulk(reviewing.review, self._log._who, layout, draft)

    def save(self, seen: reviewing.Review, why: str = "") -> Receipt:
        """Write what the review showed, as one change set. Raises ConflictError if that no longer holds."""
        who = self._log._who
        return self._log._edit(lambda transaction: reviewing.as_reviewed(transaction, who, seen), why, seen.at_entry)
