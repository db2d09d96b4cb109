"""Commands on the log as a whole."""

from pathlib import Path
from typing import Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import FINDINGS, Invocation, command
from haztrace.graph_schema.matrices import DEFAULT_MATRIX, MATRICES
from haztrace.queries.results import Receipt, Verification

BackupFile = Annotated[Path, typer.Argument(metavar="FILE", help="The backup, a plain text file.")]


@command("init")
def init(
    call: Invocation,
    matrix: Annotated[
        str, typer.Option(metavar="|".join([*MATRICES, "FILE"]), help="The risk matrix.")
    ] = DEFAULT_MATRIX.name,
) -> None:
    """Start an empty log."""
    started = f"Started a log at {call.log.location} with the {matrix} risk matrix. Next: haztrace import FILE"
    receipt = call.log.init(matrix)
    screen.warn(receipt.warnings)
    call.present(receipt, lambda _: screen.say(started))


@command("verify")
def verify(
    call: Invocation,
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="First rebuild the items and links from the history.")
    ] = False,
    head: Annotated[
        str | None,
        typer.Option(
            "--head", metavar="HASH", help="The journal head printed on a report, to check that it came from this log."
        ),
    ] = None,
) -> None:
    """Check that the log is not damaged or altered. Exits with 1 if it is."""

    def for_people(result: Verification) -> None:
        screen.say(*result.problems or [f"The log is intact up to entry {result.entries}, head {result.head}."])
        if head and result.ok:
            screen.say(f"It contains the head {head}.")

    verification = call.log.verify(rebuild=rebuild, head=head)
    call.present(verification, for_people)
    if not verification.ok:
        raise typer.Exit(FINDINGS)


@command("backup")
def backup(
    call: Invocation,
    file: BackupFile,
    force: Annotated[
        bool, typer.Option("--force", help="Replace the backup in FILE even if it holds history that this log lacks.")
    ] = False,
) -> None:
    """Write the whole log, with its history, to a text file."""
    call.present(call.log.backup(file, force=force), lambda receipt: _say_copied(f"Backed up to {file}", receipt))


@command("restore")
def restore(call: Invocation, file: BackupFile) -> None:
    """Load a backup into a new file or an empty database. If that is interrupted, run it again."""
    call.present(call.log.restore(file), lambda receipt: _say_copied(f"Restored into {call.log.location}", receipt))


def _say_copied(done: str, receipt: Receipt) -> None:
    screen.say(f"{done}: everything up to entry {receipt.entry}, head {receipt.head}.")
