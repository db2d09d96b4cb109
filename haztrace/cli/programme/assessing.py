"""The command with which an assessor signs an opinion."""

from typing import Annotated

import typer

from haztrace.cli.app import Invocation, Why, command, report


@command("assess")
def assess(
    call: Invocation,
    baseline: Annotated[str, typer.Argument(metavar="BASELINE", help="The baseline that you assessed.")],
    opinion: Annotated[str, typer.Option("--opinion", metavar="favourable|adverse", help="Your opinion.")],
    scope: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID]...", help="The systems, functions or hazards assessed. Default: the whole log."),
    ] = None,
    conditions: Annotated[
        str, typer.Option("--conditions", metavar="TEXT", help="The conditions of your opinion.", show_default=False)
    ] = "",
    date: Annotated[str, typer.Option("--date", metavar="DATE", help="Default: today.", show_default=False)] = "",
    reference: Annotated[str, typer.Option("--reference", metavar="TEXT", help="The report.", show_default=False)] = "",
    why: Why = "",
) -> None:
    """Sign an opinion of a baseline, as an independent assessor."""
    receipt = call.log.assess(
        baseline, *scope or (), opinion=opinion, conditions=conditions, date=date, reference=reference, why=why
    )
    report(call, receipt, f"Signed your opinion of {baseline}")
