"""Commands that bring files in, and send them back."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, Why, command
from haztrace.cli.importing_options import FileOptions
from haztrace.cli.importing_views import note_mapping, note_new_log, print_dry_run, print_import, progress_notes
from haztrace.errors import InputError
from haztrace.graph_schema.text import key
from haztrace.platform.collector import collector_paused

Output = Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="The file to write.")]


@command("import")
def import_files(
    call: Invocation,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE", help="Tables, ReqIF, test reports, Open-PSA or GSN, in any order.")
    ],
    options: FileOptions,
    date: Annotated[
        str | None,
        typer.Option(
            "--date", metavar="DATE", help="When the tests ran, if the report does not say: a date, or 'now'."
        ),
    ] = None,
    ran_on: Annotated[
        list[str] | None, typer.Option("--ran-on", metavar="ID", help="The configuration item that a report tested.")
    ] = None,
    stage: Annotated[
        str | None, typer.Option("--stage", metavar="STAGE", help="The stage of the runs, such as factory or field.")
    ] = None,
    tester: Annotated[str | None, typer.Option("--tester", metavar="NAME", help="Who carried out the runs.")] = None,
    procedure: Annotated[
        str | None, typer.Option("--procedure", metavar="ID", help="The test procedure that the runs followed.")
    ] = None,
    write_mapping: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="Save how the columns were read, to edit. Imports nothing.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would change, and write nothing.")] = False,
    server: Annotated[
        str | None,
        typer.Option(
            "--server", metavar="URL", help="Send the files to this server, with the token in HAZTRACE_TOKEN."
        ),
    ] = None,
    why: Why = "",
) -> None:
    """Import worksheets, tables, requirements and test reports. If one file has an error, nothing is imported."""
    dry_run = dry_run or write_mapping is not None
    keywords = asdict(options)
    keywords.update(date=date, ran_on=ran_on or (), dry_run=dry_run, why=why)
    keywords.update(stage=stage, tester=tester, procedure=procedure)
    if server is not None:
        from haztrace.cli.importing_remotely import import_remotely

        return import_remotely(call, server, files, keywords, write_mapping)
    call.cleanup.enter_context(collector_paused())
    columns = []
    if write_mapping or (dry_run and not call.as_json):
        columns = call.log.suggest_mapping(
            *files,
            sheet=options.sheet,
            kind=options.kind,
            encoding=options.encoding,
            mapping=options.mapping,
            write_to=write_mapping,
        )
    if write_mapping:
        note_mapping(write_mapping)
    is_new = not call.log.exists()
    report = call.log.import_files(*files, **keywords, progress=progress_notes())
    if is_new and not dry_run:
        note_new_log(call.log.location)
    call.present(report, lambda _: print_dry_run(report, columns) if dry_run else print_import(report))


@command("export", reads=True)
def export(
    call: Invocation,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="An .xlsx, .reqif, .reqifz, .graphml or .gsn.yaml.")
    ] = None,
    output: Output = None,
    system: Annotated[str | None, typer.Option("--system", metavar="ID", help="The argument of this system.")] = None,
    split: Annotated[bool, typer.Option("--split", help="Write each module of the argument to a file.")] = False,
    names: Annotated[bool, typer.Option("--names", help="Include trainees and training records.")] = False,
) -> None:
    """Write the log as an Excel workbook (to edit and import again), as ReqIF or GraphML, or its argument as YAML."""
    path = output or file
    if path is None or (output and file):
        raise InputError("Name one file to write, such as `haztrace export log.xlsx`.")
    call.log.export(path, names=names, system=system, split=split)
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
