"""Commands that bring files in."""

from pathlib import Path
from typing import Annotated, cast

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, Why, command
from haztrace.graph_schema.dates import DateOrder
from haztrace.graph_schema.matrices import DEFAULT_MATRIX
from haztrace.ingest.report import ImportReport


@command("import")
def import_files(
    call: Invocation,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="CSV or XLSX files, in any order.")],
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet of each workbook.")] = None,
    kind: Annotated[
        str | None, typer.Option("--kind", metavar="KIND", help="For an id,title table with no kinds.")
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="TEXT", help="Put this before a worksheet's ids, such as RBC-.", show_default=False)
    ] = "",
    date_order: Annotated[str | None, typer.Option(metavar="dmy|mdy", help="How to read 03/04/2025.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="A CSV file's encoding, such as cp1250.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Let the files win over the log.")] = False,
    date: Annotated[
        str | None, typer.Option("--date", metavar="DATE", help="When the tests ran, if their report does not say.")
    ] = None,
    ran_on: Annotated[
        list[str] | None, typer.Option("--ran-on", metavar="ID", help="The configuration item that a report tested.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would change, and write nothing.")] = False,
    why: Why = "",
) -> None:
    """Import worksheets and tables: all of them, or nothing."""
    is_new = not call.log.exists()
    report = call.log.import_files(
        *files,
        sheet=sheet,
        kind=kind,
        prefix=prefix,
        date_order=cast(DateOrder | None, date_order),
        encoding=encoding,
        overwrite=overwrite,
        date=date,
        ran_on=ran_on or (),
        dry_run=dry_run,
        why=why,
    )
    if is_new and not dry_run:
        screen.note(f"Started a new log at {call.log.location} with the {DEFAULT_MATRIX.name} risk matrix.")
    call.present(report, lambda _: _print_import(report, dry_run))


def _print_import(report: ImportReport, dry_run: bool) -> None:
    screen.warn(report.warnings)
    screen.say(*(f"Read {table}" for table in report.tables))
    for verb, counts in (("Added", report.added), ("Changed", report.changed)):
        if counts:
            screen.say(f"{verb}: {', '.join(f'{number:,} {kind}' for kind, number in counts.items())}")
    if report.links:
        screen.say(f"New links: {report.links:,}")
    if report.absent:
        screen.say(f"No longer in the file, but kept until you retire them: {', '.join(report.absent)}")
    if dry_run:
        screen.say("This was a dry run. Nothing was written.")
    elif not (report.added or report.changed or report.links):
        screen.say("Nothing was added or changed.")
