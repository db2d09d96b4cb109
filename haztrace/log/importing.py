"""Importing files."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

from haztrace.errors import ConflictError, InputError
from haztrace.graph_schema.dates import DateOrder
from haztrace.graph_schema.kinds import kind_named
from haztrace.graph_schema.text import clean
from haztrace.log.base import FilePath, LogBase, as_tuple
from haztrace.platform.change_sets import Operation
from haztrace.platform.collector import collector_paused
from haztrace.platform.journal import EMPTY, Head
from haztrace.platform.store import Transaction, configure_matrix

if TYPE_CHECKING:
    from haztrace.ingest.batch import ImportOptions
    from haztrace.ingest.report import ImportReport
    from haztrace.ingest.sheet_mapping import SheetMapping
    from haztrace.ingest.sheet_reading import SheetReading

_IMPORT_ATTEMPTS = 5
GivenMapping = FilePath | Sequence[Mapping[str, Any]] | None


class ImportKeywords(TypedDict, total=False):
    """The keywords of `import_files` that other methods pass on to it."""

    sheet: str | None
    kind: str | None
    prefix: str
    date_order: DateOrder | None
    encoding: str | None
    overwrite: bool
    date: str | None
    ran_on: Sequence[str]
    stage: str | None
    tester: str | None
    procedure: str | None
    mapping: GivenMapping
    retire_absent: bool
    reworded: Sequence[str] | None
    progress: Callable[[str], None] | None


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
        stage: str | None = None,
        tester: str | None = None,
        procedure: str | None = None,
        mapping: GivenMapping = None,
        retire_absent: bool = False,
        reworded: Sequence[str] | None = None,
        dry_run: bool = False,
        why: str = "",
        progress: Callable[[str], None] | None = None,
    ) -> ImportReport:
        """Import the files as one entry. If any has an error, nothing is imported. Starts the log if there is none.

        `sheet` reads only that sheet of each workbook. `kind` is the kind of item in each row, if the table does not
        say. `prefix` goes before a worksheet's ids. `date_order` is "dmy" or "mdy", and `encoding` is that of a CSV
        file. `mapping` says what the columns and ranks mean: a TOML file, or the result of `suggest_mapping`.

        For test reports, `date` is the day of the runs if the report does not say, and `ran_on` names the
        configuration items tested. `stage` (such as "factory" or "field"), `tester` and `procedure` are given to the
        runs of a report or a table that state none.

        `overwrite` takes the file's value where the file and the log disagree. `retire_absent` retires the items and
        removes the links that these files no longer have. `dry_run` only reports what would change. `progress` is
        called with a text that says what the import is doing.

        A row without an id whose words have changed is a new item, and is listed in the report's `rewordings`. To edit
        the old item instead, give its id in `reworded`, or give "all".
        """
        from haztrace.analysis.programme.field_tests.stages import run_details
        from haztrace.ingest.batch import ImportOptions

        if not files:
            raise InputError("There is nothing to import. Name one or more files.")
        if date_order not in (None, "dmy", "mdy"):
            raise InputError(f"'{date_order}' is not a date order. Use dmy or mdy.")
        paths = [Path(file) for file in files]
        options = ImportOptions(
            sheet=sheet,
            kind=kind and kind_named(kind).name,
            prefix=clean(prefix),
            date_order=date_order,
            encoding=encoding,
            overwrite=overwrite,
            date=date,
            ran_on=as_tuple(ran_on),
            run_details=run_details(stage, tester, procedure),
            mapping=_loaded(mapping),
            user=self._who,
            retire_absent=retire_absent,
            reworded=as_tuple(reworded or ()),
            progress=progress or (lambda _: None),
        )
        why = why or f"Import {', '.join(sorted(path.name for path in paths))}"
        for _ in range(_IMPORT_ATTEMPTS - 1):
            with suppress(ConflictError):  # someone else wrote first; the next attempt takes their change into account
                return self._attempt_import(paths, options, dry_run, why)
        return self._attempt_import(paths, options, dry_run, why)

    @collector_paused()
    def _attempt_import(self, paths: Sequence[Path], options: ImportOptions, dry_run: bool, why: str) -> ImportReport:
        from haztrace.ingest.pipeline.planning import plan_import
        from haztrace.ingest.pipeline.reading import read_files
        from haztrace.workflow.hazards.preview import lapses_if

        def plan(transaction: Transaction) -> tuple[Sequence[Operation], ImportReport, Head]:
            matrix = transaction.matrix()
            batch = read_files(paths, matrix, options, transaction.graph)
            operations, report = plan_import(transaction, batch)
            if dry_run and (refusal := _refusal(transaction, self._who)):
                return (), replace(report, warnings=(*report.warnings, refusal)), transaction.head
            if dry_run and transaction.head != EMPTY:
                allowed = self._allowed(transaction, operations + batch.records)
                report = replace(report, lapses=tuple(lapses_if(transaction, allowed)))
            start = [configure_matrix(matrix)] if transaction.head == EMPTY else []
            return start + list(self._allowed(transaction, operations + batch.records)), report, transaction.head

        operations, report, head = self._store.read(plan)

        def plan_again(transaction: Transaction) -> Sequence[Operation]:
            """Someone wrote in the meantime, so what was checked against the log may no longer hold."""
            nonlocal report
            operations, report, _ = plan(transaction)
            return operations

        if operations and not dry_run:
            options.progress(f"Writing {len(operations):,} changes")
            receipt = self._commit(operations, why, head.seq, plan_again)
            return replace(report, warnings=report.warnings + receipt.warnings)
        return report

    def suggest_mapping(
        self,
        *files: FilePath,
        sheet: str | None = None,
        kind: str | None = None,
        encoding: str | None = None,
        mapping: GivenMapping = None,
        write_to: FilePath | None = None,
    ) -> list[dict[str, Any]]:
        """Show how each sheet would be read. Correct the result, and pass it to `import_files` as `mapping`.

        `write_to` also saves it as a TOML file. The other keywords are those of `import_files`.
        """
        from haztrace.ingest.batch import ImportOptions
        from haztrace.ingest.pipeline.mapping_files import as_toml
        from haztrace.ingest.pipeline.mapping_suggestions import suggest_mapping
        from haztrace.reports.output import writing

        options = ImportOptions(sheet, kind and kind_named(kind).name, encoding=encoding, mapping=_loaded(mapping))
        matrix = self._store.read(lambda transaction: transaction.matrix())
        sheets = suggest_mapping([Path(file) for file in files], matrix, options)
        if write_to is not None:
            if Path(write_to).suffix.lower() != ".toml":
                raise InputError(f"{Path(write_to).name} is not the name of a mapping. End it in .toml.")
            with writing(Path(write_to)) as file:
                file.write(as_toml(sheets, matrix).encode())
        return sheets

    def describe_sheets(
        self,
        *files: FilePath,
        sheet: str | None = None,
        kind: str | None = None,
        encoding: str | None = None,
        mapping: GivenMapping = None,
    ) -> list[SheetReading]:
        """Each sheet's cells, with the blocks and the roles of columns that an import would find in them.

        A sheet that would be refused is described too, with its `problems`. The keywords are those of `import_files`.
        """
        from haztrace.ingest.batch import ImportOptions
        from haztrace.ingest.pipeline.sheet_readings import describe_sheets

        options = ImportOptions(sheet, kind and kind_named(kind).name, encoding=encoding, mapping=_loaded(mapping))
        paths = [Path(file) for file in files]
        return self._store.read(lambda transaction: describe_sheets(paths, options, transaction))


def _refusal(transaction: Transaction, who: str) -> str:
    """Anyone may see what a file would change, and is told if they could not import it."""
    from haztrace.workflow import permissions

    try:
        permissions.require_role(transaction, who, (*permissions.EDITORS, permissions.ASSESSOR), "import files")
    except InputError as error:
        return error.message
    return ""


def _loaded(mapping: GivenMapping) -> tuple[SheetMapping, ...]:
    if mapping is None:
        return ()
    from haztrace.ingest.pipeline.mapping_files import load_mapping

    return load_mapping(mapping)
