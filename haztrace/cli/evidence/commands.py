"""The command for evidence that is kept in documents."""

from pathlib import Path
from typing import Annotated, Any

import typer

from haztrace.cli.app import Invocation, Why, command, report


def _option(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, show_default=False)


@command("evidence")
def evidence(
    call: Invocation,
    document: Annotated[str, typer.Argument(metavar="DOCUMENT", help="The document's id, such as its number.")],
    revision: Annotated[str, _option("--revision", "TEXT", "Its revision or issue.")],
    items: Annotated[list[str] | None, typer.Argument(metavar="ID", help="The items that it is evidence for.")] = None,
    file: Annotated[Path | None, _option("--file", "FILE", "A copy to take the checksum from.")] = None,
    sha256: Annotated[str, _option("--sha256", "HEX", "Its checksum, if you do not have the file.")] = "",
    location: Annotated[str, _option("--location", "TEXT", "Where it is kept. Default: the file's path.")] = "",
    title: Annotated[str, _option("--title", "TEXT", "Its title. Default: the file's name.")] = "",
    outcome: Annotated[str, _option("--outcome", "pass|fail|error|skip", "The result that it records.")] = "",
    date: Annotated[str, _option("--date", "DATE", "The date of that result.")] = "",
    method: Annotated[str, _option("--method", "TEXT", "Such as analysis or inspection. Default: review.")] = "",
    ran_on: Annotated[list[str] | None, _option("--ran-on", "ID", "The configuration item examined.")] = None,
    why: Why = "",
) -> None:
    """Record a document as evidence, with its revision, location and checksum."""
    receipt = call.log.record_evidence(
        document,
        *items or (),
        revision=revision,
        file=file,
        sha256=sha256,
        location=location,
        title=title,
        outcome=outcome,
        date=date,
        method=method,
        ran_on=ran_on or (),
        why=why,
    )
    report(call, receipt, f"Recorded revision {revision} of {document}", "The log already has exactly this")
