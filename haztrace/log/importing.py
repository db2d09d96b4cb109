"""Importing files."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from haztrace.errors import ConflictError, InputError
from haztrace.graph_schema.dates import DateOrder
from haztrace.graph_schema.kinds import kind_named
from haztrace.graph_schema.text import clean
from haztrace.ingest.batch import ImportOptions
from haztrace.ingest.planning import plan_import
from haztrace.ingest.reading import read_files
from haztrace.ingest.report import ImportReport
from haztrace.log.base import FilePath, LogBase
from haztrace.platform.changes import Operation
from haztrace.platform.journal import EMPTY, Head
from haztrace.platform.store import Transaction, configure_matrix

_IMPORT_ATTEMPTS = 5


class Importing(LogBase):
    def import_files(
        self,
        *files: FilePath,
        sheet: str | None = None,
        kind: str | None = None,
        prefix: str = "",
        date_order: DateOrder | None = None,
        encoding: str | None = None,
        overwrite: bool = False,
        date: str | None = None,
        ran_on: Sequence[str] = (),
        dry_run: bool = False,
        why: str = "",
    ) -> ImportReport:
        """Import all the files as one change set, or none of them. Starts the log if there is none."""
        if not files:
            raise InputError("There is nothing to import. Name one or more files.")
        if date_order not in (None, "dmy", "mdy"):
            raise InputError(f"'{date_order}' is not a date order. Use dmy or mdy.")
        paths = [Path(file) for file in files]
        options = ImportOptions(
            sheet,
            kind and kind_named(kind).name,
            clean(prefix),
            date_order,
            encoding,
            overwrite,
            date,
            (ran_on,) if isinstance(ran_on, str) else tuple(ran_on),
        )
        why = why or f"Import {', '.join(sorted(path.name for path in paths))}"

        def plan(transaction: Transaction) -> tuple[Sequence[Operation], ImportReport, Head]:
            matrix = transaction.matrix()
            operations, report = plan_import(transaction, read_files(paths, matrix, options))
            start = [configure_matrix(matrix)] if transaction.head == EMPTY else []
            return start + list(self._allowed(transaction, operations)), report, transaction.head

        def attempt() -> ImportReport:
            operations, report, head = self._store.read(plan)
            if operations and not dry_run:
                self._commit(
                    operations, why, head.seq, revalidate=lambda transaction: self._allowed(transaction, operations)
                )
            return report

        for _ in range(_IMPORT_ATTEMPTS - 1):
            with suppress(ConflictError):  # the next plan sees the other change, and spares it
                return attempt()
        return attempt()
