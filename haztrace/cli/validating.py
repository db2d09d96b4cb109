"""Evidence about haztrace itself."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import FINDINGS, Invocation, command

if TYPE_CHECKING:
    from haztrace.validation.results import Validation


@command("validate")
def validate(
    call: Invocation,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the report: .pdf, .docx, .html or .xlsx."),
    ] = None,
) -> None:
    """Check this installation against reference cases. Exits with 1 on a miss.

    The cases run in scratch logs. Your own log is not opened.
    """
    from haztrace.validation import report, results  # here, because `haztrace --help` loads this module

    validation = report.validate_to(output) if output else results.validate()
    screen.warn(validation.warnings)
    call.present(validation, lambda _: _print_summary(validation, output))
    if not validation.passed:
        raise typer.Exit(FINDINGS)


def _print_summary(validation: "Validation", output: Path | None) -> None:
    from haztrace.validation.report import what_missed

    rows = []
    for group, outcomes in validation.by_group():
        rows.append((group.title, len(outcomes), sum(not outcome.passed for outcome in outcomes)))
    screen.table(("Group", "Cases", "Missed"), rows)
    for case in validation.misses:
        screen.say("", screen.text(f"{case.id} missed: {case.title}", "bold red"), f"  {what_missed(case)}")
    where = f"The report is in {output}." if output else "To write the report, add -o validation.pdf."
    screen.say("", validation.conclusion, where)
