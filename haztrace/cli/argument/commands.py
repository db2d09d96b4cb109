"""The command `argument`."""

from typing import Annotated

import typer

from haztrace.cli.app import Invocation, command
from haztrace.cli.argument.outline import print_outline
from haztrace.cli.hazards.options import OneSystem
from haztrace.errors import InputError


@command("argument", reads=True)
def argument(
    call: Invocation,
    named: Annotated[str | None, typer.Argument(metavar="SYSTEM", help="Leave out for the whole log.")] = None,
    system: OneSystem = None,
    claim: Annotated[
        str | None, typer.Option("--claim", metavar="ID", help="Only this claim, or the claim about this item.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Fold nothing away.")] = False,
) -> None:
    """Show the safety argument (GSN) that the log supports, and where it has gaps."""
    if named and system and named != system:
        raise InputError(f"Both {named} and {system} are named. Ask about one system at a time.")
    result = call.log.argument(system if named is None else named)
    if claim is not None:
        result = result.beneath(claim)
    call.present(result, lambda _: print_outline(result, everything))
