"""Commands that bring files in, and send them back."""

import json
from pathlib import Path
from typing import Annotated, cast

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, Why, command
from haztrace.cli.importing_views import print_dry_run, print_import, progress_notes
from haztrace.errors import InputError
from haztrace.graph_schema.dates import DateOrder
from haztrace.graph_schema.matrices import DEFAULT_MATRIX
from haztrace.graph_schema.text import key

Output = Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="The file to write.")]


@command("import")
def import_files(
    call: Invocation,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE", help="Tables, ReqIF, JUnit or Open-PSA files, in any order.")
    ],
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet of each workbook.")] = None,
    kind: Annotated[
        str | None, typer.Option("--kind", metavar="KIND", help="What the rows are, if the table does not say.")
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="TEXT", help="Put this before a worksheet's ids, such as RBC-.", show_default=False)
    ] = "",
    date_order: Annotated[str | None, typer.Option(metavar="dmy|mdy", help="How to read 03/04/2025.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="A CSV file's encoding, such as cp1250.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Let the files win over the log.")] = False,
    date: Annotated[
        str | None,
        typer.Option("--date", metavar="DATE", help="When the tests ran, if their report does not say; or now."),
    ] = None,
    ran_on: Annotated[
        list[str] | None, typer.Option("--ran-on", metavar="ID", help="The configuration item that a report tested.")
    ] = None,
    mapping: Annotated[Path | None, typer.Option(metavar="FILE", help="What the columns and ranks mean.")] = None,
    write_mapping: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="Save the mapping to edit. Implies --dry-run.")
    ] = None,
    retire_absent: Annotated[
        bool, typer.Option("--retire-absent", help="Retire and unlink what these files no longer have.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would change, and write nothing.")] = False,
    why: Why = "",
) -> None:
    """Import worksheets, tables, requirements and test reports: all of them, or nothing."""
    dry_run = dry_run or write_mapping is not None
    columns = []
    if write_mapping or (dry_run and not call.as_json):
        columns = call.log.suggest_mapping(
            *files, sheet=sheet, kind=kind, encoding=encoding, mapping=mapping, write_to=write_mapping
        )
    if write_mapping:
        screen.note(f"Wrote the mapping to {write_mapping}. Edit it, then import with --mapping {write_mapping}")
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
        mapping=mapping,
        retire_absent=retire_absent,
        dry_run=dry_run,
        why=why,
        progress=progress_notes(),
    )
    if is_new and not dry_run:
        screen.note(f"Started a new log at {call.log.location} with the {DEFAULT_MATRIX.name} risk matrix.")
    call.present(report, lambda _: print_dry_run(report, columns) if dry_run else print_import(report))


@command("export", reads=True)
def export(
    call: Invocation,
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="An .xlsx, .reqif, .reqifz or .graphml.")] = None,
    output: Output = None,
) -> None:
    """Write the log as a workbook to edit and import again, as ReqIF, or as GraphML."""
    path = output or file
    if path is None or (output and file):
        raise InputError("Name one file to write, such as `haztrace export log.xlsx`.")
    call.log.export(path)
    _wrote(call, path, " Edit it, then import it: only the edits change." if path.suffix.lower() == ".xlsx" else "")


@command("template")
def template(
    call: Invocation,
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="hazard-log, FHA, FMEA, HAZOP, requirements, tests, links...")
    ] = "hazard-log",
    output: Output = None,
) -> None:
    """Write a blank workbook with drop-down lists, to fill in and import."""
    if output is None and table.lower().endswith(".xlsx"):
        table, output = "hazard-log", Path(table)
    path = output or Path(f"{key(table)}.xlsx")
    call.log.template(path, table)
    _wrote(call, path, " Fill it in, then import it.")


def _wrote(call: Invocation, path: Path, next_step: str) -> None:
    if call.as_json:
        print(json.dumps({"file": str(path)}, indent=2))
    else:
        screen.say(f"Wrote {path}.{next_step}")
