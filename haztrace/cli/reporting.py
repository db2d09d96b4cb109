"""Commands that write reports."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from haztrace.cli import screen
from haztrace.cli.app import FINDINGS, Invocation, Why, command, command_group
from haztrace.cli.app import report as report_receipt
from haztrace.errors import InputError

if TYPE_CHECKING:
    from haztrace.queries.rows import Rows
    from haztrace.reports.catalogue import ReportFile, ReportKind
    from haztrace.reports.control.records import IssuedReport

Logo = Annotated[Path | None, typer.Option(metavar="FILE", help="A PNG, JPEG or SVG picture for the cover.")]
Template = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A .docx or .dotx, for its styles, pages, headers and footers.")
]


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
    number: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The document's number. Default: that of its last revision.")
    ] = None,
    revision: Annotated[str | None, typer.Option(metavar="TEXT", help="Default: the one after the last.")] = None,
    logo: Logo = None,
    template: Template = None,
    issue: Annotated[
        bool, typer.Option("--issue", help="Record it in the journal as a revision. Without this, it is a draft.")
    ] = False,
    names: Annotated[
        bool, typer.Option("--names", help="Name the trainees in a draft, and not only count them.")
    ] = False,
    why: Why = "",
) -> None:
    """Write a report for an assessor or regulator, or list the reports."""
    from haztrace.reports.catalogue import REPORTS, report_named

    cover: dict[str, Any] = {"project": project, "number": number, "revision": revision}
    cover |= {"logo": logo, "template": template}
    if name is None and output is None:
        call.present(REPORTS, _list)
    elif name is None:
        raise InputError(f"Say which report to write: {', '.join(kind.name for kind in REPORTS)}.")
    elif output is None:
        kind = report_named(name)
        raise InputError(f"Say where to write it, such as -o {kind.name}.{kind.formats[0]}")
    elif issue and names:
        raise InputError("An issued report counts trainees, and never names them. Leave out --names or --issue.")
    elif issue:
        as_of = _baseline_of_a_write(call)
        call.present(call.log.issue_report(name, output, *subjects or (), as_of=as_of, why=why, **cover), _issued)
    elif why:
        raise InputError("A draft is not recorded, so it takes no --why. Add --issue, or leave it out.")
    else:
        call.present(call.log.report(name, output, *subjects or (), names=names, **cover), _written)


@command("sign-report", reads=True)
def sign_report(
    call: Invocation,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The report.")],
    role: Annotated[str, typer.Argument(metavar="ROLE", help="prepared, checked or approved.")],
    subjects: Annotated[list[str] | None, typer.Argument(metavar="[SUBJECT]...", help="What it is about.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Take back the signature in this role.")] = False,
    why: Why = "",
) -> None:
    """Sign a report as prepared, checked or approved, for its next revision."""
    as_of = _baseline_of_a_write(call)
    receipt = call.log.sign_report(name, role, *subjects or (), as_of=as_of, withdraw=withdraw, why=why)
    if withdraw:
        report_receipt(call, receipt, "Withdrew the signature", "There is no such signature")
    else:
        report_receipt(call, receipt, f"Signed the {name} report as {role}", "You have already signed it")


@command("report-style")
def report_style(
    call: Invocation,
    logo: Logo = None,
    template: Template = None,
    clear: Annotated[bool, typer.Option("--clear", help="Forget the logo and template that are not given.")] = False,
    why: Why = "",
) -> None:
    """Remember the company's logo and Word template for every report."""
    if not (logo or template or clear):
        raise InputError("Give --logo, --template or --clear.")
    receipt = call.log.set_report_style(logo=logo, template=template, clear=clear, why=why)
    report_receipt(call, receipt, "Set the style of reports", "That is already the style of reports")


issued = command_group("issued", "List the reports that were issued, check a file against them, or copy one.")


@command("list", reads=True, group=issued)
def list_issued(call: Invocation) -> None:
    """List every revision that was issued."""
    call.present(call.log.issued_reports(), _revisions)


@command("check", group=issued)
def check_issued(call: Invocation, file: Annotated[Path, typer.Argument(help="The file that you hold.")]) -> None:
    """Check that a file is one that was issued. Exit with 1 if it is not."""
    result = call.log.check_issued(file)
    call.present(result, lambda checked: screen.say(checked.in_words))
    if result.issued is None:
        raise typer.Exit(FINDINGS)


@command("copy", group=issued)
def copy_issued(
    call: Invocation,
    number: Annotated[str, typer.Argument(help="The document's number.")],
    revision: Annotated[str, typer.Argument(help="Its revision.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Where to write it.")],
) -> None:
    """Write again the very file that was issued."""
    copied = call.log.copy_issued(number, revision, output)
    call.present(copied, lambda one: screen.say(f"Wrote {output}, which is {one.name} as it was issued."))


def _baseline_of_a_write(call: Invocation) -> str | None:
    """--as-of then says what the report is about, but the record goes in the log as it is now."""
    as_of = call.as_of
    call.as_of = None
    return as_of


def _issued(one: "IssuedReport") -> None:
    screen.warn(one.warnings)
    screen.say(f"Issued {one.name} as {one.file}, from {one.state}.", f"SHA-256 {one.sha256}")


def _revisions(revisions: "Rows[IssuedReport]") -> None:
    rows = []
    for one in revisions:
        about = " ".join([one.report, *one.subjects])
        rows.append([one.number, one.revision, about, one.status, one.date, one.issued_by, one.state, one.file])
    if rows:
        screen.table(["Number", "Revision", "Report", "Status", "Date", "Issued by", "From", "File"], rows)
    else:
        screen.say("No report has been issued. Issue one with: haztrace report NAME -o FILE --issue")


def _list(kinds: "Rows[ReportKind]") -> None:
    rows = ([kind.name, kind.summary, kind.subject, ", ".join(kind.formats)] for kind in kinds)
    screen.table(["Name", "Contents", "Subject", "Formats"], rows, wrap=["Contents", "Subject"])
    screen.say("Write one with: haztrace report NAME [SUBJECT]... -o FILE")


def _written(report: "ReportFile") -> None:
    screen.warn(report.warnings)
    screen.say(f"Wrote {report.file} from entry {report.entry}, head {report.head}.")
