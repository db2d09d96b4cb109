"""The command that adopts the requirements of the safety programme."""

from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, command, report
from haztrace.errors import InputError

if TYPE_CHECKING:
    from haztrace.queries.adoption import ProgrammeRequirement
    from haztrace.queries.rows import Rows


@command("require", reads=True)
def require(
    call: Invocation,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Requirements, or all. Leave out to list them.")
    ] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Stop requiring them. This takes a reason.")] = False,
    why: Annotated[
        str, typer.Option("--reason", "--why", metavar="TEXT", help="Kept in the history.", show_default=False)
    ] = "",
) -> None:
    """Adopt requirements of the safety programme, so that their gaps block service. With no name, list them."""
    if not (names or withdraw or why):
        return call.present(call.log.programme(), _print_requirements)
    if call.as_of is not None:
        raise InputError("The past cannot be changed. Leave out --as-of, or name no requirement to see the list.")
    before = call.log.programme()
    receipt = call.log.require(*names or (), withdraw=withdraw, why=why)
    changed = [now.name for now in call.log.programme() if now not in before]
    done = "No longer required" if withdraw else "Now required"
    report(call, receipt, f"{done}: {', '.join(changed)}", "That is already so")


def _print_requirements(requirements: "Rows[ProgrammeRequirement]") -> None:
    rows = []
    for one in requirements:
        decided = f"{one.time[:10]}, {one.who}" if one.time else ""
        rows.append((one.name, one.state, one.summary, f"{decided}: {one.why}" if one.why else decided))
    screen.table(["Name", "State", "What it asks", "Decided"], rows, ["What it asks", "Decided"])
    if not all(one.required for one in requirements):
        screen.say(
            "", "The safety authority adopts one with `haztrace require NAME`, or all with `haztrace require all`."
        )
