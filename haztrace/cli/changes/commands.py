"""Commands on impact and the configuration register."""

from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli.app import Invocation, command

if TYPE_CHECKING:
    from haztrace.queries.changes.impact_results import Impact


@command("impact", reads=True)
def impact(
    call: Invocation,
    ids: Annotated[list[str], typer.Argument(metavar="ID", help="A change, or the items that would change.")],
) -> None:
    """Show which items a change affects, why, and which tests and approvals must be repeated."""

    def for_people(result: "Impact") -> None:
        from haztrace.cli.changes.impact_view import print_impact

        print_impact(result)

    call.present(call.log.impact(*ids), for_people)


@command("register", reads=True)
def register(
    call: Invocation,
    item: Annotated[str | None, typer.Argument(metavar="ID", help="Only this unit, component or system.")] = None,
    version: Annotated[
        str | None, typer.Option("--version", metavar="VERSION", help="Only this software or hardware version.")
    ] = None,
    location: Annotated[str | None, typer.Option("--location", metavar="PLACE", help="Only this location.")] = None,
    on: Annotated[str | None, typer.Option("--on", metavar="DATE", help="What was installed on that day.")] = None,
    history: Annotated[
        bool, typer.Option("--history", help="Also list the units that were installed in the past.")
    ] = False,
) -> None:
    """Show which version is installed where, today or on a date."""
    from haztrace.cli.changes.views import print_register

    fittings = call.log.register(item, version=version, location=location, on=on, history=history)
    call.present(fittings, lambda _: print_register(fittings, dated=on is not None))
