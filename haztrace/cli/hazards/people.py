"""Commands on people and their roles."""

from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.analysis.hazards.people import ROLES
from haztrace.cli import screen
from haztrace.cli.app import Invocation, Why, command, command_group, report

if TYPE_CHECKING:
    from haztrace.queries.hazards.people import Person
    from haztrace.queries.rows import Rows

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name that the person uses with --as, or to sign in.")]

people = command_group("people", "List and set people's roles.")


@command("list", reads=True, group=people)
def list_people(call: Invocation) -> None:
    """List the people and their roles."""

    def for_people(rows: "Rows[Person]") -> None:
        if any(person.organisation for person in rows):
            cells = ((person.name, ", ".join(person.roles), person.organisation or "") for person in rows)
            screen.table(["Name", "Roles", "Organisation"], cells)
        elif rows:
            screen.table(["Name", "Roles"], ((person.name, ", ".join(person.roles)) for person in rows))
        else:
            screen.say("Nobody is named yet, so anyone may do everything but approve. See `haztrace people set -h`.")

    call.present(call.log.people(), for_people)


@command("set", group=people)
def set_roles(
    call: Invocation,
    name: Name,
    roles: Annotated[list[str], typer.Argument(metavar="ROLE", help=f"One or more of: {', '.join(ROLES)}.")],
    organisation: Annotated[
        str | None, typer.Option("--organisation", metavar="NAME", help="Whom they work for. Default: as before.")
    ] = None,
    why: Why = "",
) -> None:
    """Give a person these roles, in place of any others. The name `anyone` means everyone who is not listed."""
    receipt = call.log.set_roles(name, *roles, organisation=organisation, why=why)
    report(call, receipt, f"{name} is {' and '.join(call.log.roles_of(name))}", "That is already so")


@command("remove", group=people)
def remove(call: Invocation, name: Name, why: Why = "") -> None:
    """Remove all of a person's roles. The history keeps what they did."""
    report(call, call.log.set_roles(name, why=why), f"{name} has no role any more")
