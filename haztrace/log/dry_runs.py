"""Trying an edit without writing it, for `--dry-run` and for the forms of the pages."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import TypeVar

from haztrace.log.base import LogBase
from haztrace.platform.change_sets import Operation
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Result, Rows
from haztrace.workflow.hazards.preview import Lapse, lapses_if

Log = TypeVar("Log", bound=LogBase)


@dataclass(frozen=True)
class DryRun(Result):
    """What an edit would do."""

    written: bool  # always false, so that a script can read this as it reads a receipt
    would_write: bool
    warnings: tuple[str, ...]
    lapses: Rows[Lapse]


def dry_run(log: Log, edit: Callable[[Log], Receipt]) -> DryRun:
    """Plan and check `edit` as usual, and write nothing. It may call one method that edits items or links."""
    operations: list[Operation] = []
    trial = copy(log)
    trial._withheld = operations
    receipt = edit(trial)
    return DryRun(False, bool(operations), receipt.warnings, log._read(lapses_if, operations))
