"""Commands that write reports."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, command
from haztrace.errors import InputError

if TYPE_CHECKING:
    from haztrace.queries.rows import Rows
    from haztrace.reports.catalogue import ReportFile, ReportKind


@command("report", reads=True)
def report(
    call: Invocation,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The report. Without one, list them.")] = None,
    subjects: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SUBJECT]...", help="What it is about, such as a change, a hazard or two baselines."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .pdf, .docx, .html or .xlsx file; .zip for the dossier."
        ),
    ] = None,
    project: Annotated[
        str | None, typer.Option(metavar="NAME", help="The project's name. Default: taken from the log.")
    ] = None,
) -> None:
    """Write a report for an assessor or regulator, or list the reports."""
    from haztrace.reports.catalogue import REPORTS, report_named

    if name is None and output is None:
        call.present(REPORTS, _list)
    elif name is None:
        raise InputError(f"Say which report to write: {', '.join(kind.name for kind in REPORTS)}.")
    elif output is None:
        kind = report_named(name)
        raise InputError(f"Say where to write it, such as -o {kind.name}.{kind.formats[0]}")
    else:
        call.present(call.log.report(name, output, *subjects or (), project=project), _written)


def _list(kinds: "Rows[ReportKind]") -> None:
    rows = ([kind.name, kind.summary, kind.subject, ", ".join(kind.formats)] for kind in kinds)
    screen.table(["Name", "Contents", "Subject", "Formats"], rows, wrap=["Contents", "Subject"])
    screen.say("Write one with: haztrace report NAME [SUBJECT]... -o FILE")


def _written(report: "ReportFile") -> None:
    screen.warn(report.warnings)
    screen.say(f"Wrote {report.file} from entry {report.entry}, head {report.head}.")
