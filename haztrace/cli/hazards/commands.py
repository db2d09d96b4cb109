"""Commands on sheets, readiness, waivers and baselines."""

from typing import Annotated

import typer

from haztrace.cli.app import FINDINGS, Invocation, Why, command, report
from haztrace.cli.hazards import views
from haztrace.cli.hazards.options import HazardId, OneSystem, Reason
from haztrace.errors import InputError

RuleName = Annotated[str, typer.Argument(metavar="RULE", help="The rule, as `check` or `readiness` names it.")]
Found = Annotated[list[str] | None, typer.Argument(metavar="ID", help="The items that the finding is about.")]


@command("sheet", reads=True)
def sheet(call: Invocation, hazard: HazardId) -> None:
    """Show a hazard's sheet, and what it still needs to be closed."""
    from haztrace.cli.hazards.sheet_view import print_sheet
    from haztrace.log.browser import Browser

    call.present(call.log.sheet(hazard), lambda found: print_sheet(found, Browser(call.log).matrix()))


@command("todo", reads=True)
def todo(
    call: Invocation,
    person: Annotated[str | None, typer.Argument(metavar="NAME", help="Leave out for yourself.")] = None,
) -> None:
    """List the hazards on which you must take the next step."""
    call.present(call.log.waiting_for(person), views.print_tasks)


@command("matrix", reads=True)
def matrix(call: Invocation) -> None:
    """Show the log's risk matrix."""
    call.present(call.log.matrix(), views.print_matrix)


@command("readiness", reads=True)
def readiness(
    call: Invocation,
    named: Annotated[str | None, typer.Argument(metavar="SYSTEM", help="Leave out for the whole log.")] = None,
    system: OneSystem = None,
) -> None:
    """Say whether the project, or one system, is ready for service. Exits with 1 if it is not."""
    if named and system and named != system:
        raise InputError(f"Both {named} and {system} are named. Ask about one system at a time.")
    result = call.log.readiness(system if named is None else named)
    call.present(result, views.print_readiness)
    if not result.ready:
        raise typer.Exit(FINDINGS)


@command("waive")
def waive(
    call: Invocation,
    rule: RuleName,
    why: Reason,
    items: Found = None,
    until: Annotated[str | None, typer.Option("--until", metavar="DATE", help="The waiver's last day.")] = None,
) -> None:
    """Accept a finding, with a reason."""
    report(call, call.log.waive(rule, *items or (), why=why, until=until), f"Waived {rule}")


@command("unwaive")
def unwaive(call: Invocation, rule: RuleName, items: Found = None, why: Why = "") -> None:
    """Withdraw a waiver."""
    receipt = call.log.unwaive(rule, *items or (), why=why)
    report(call, receipt, f"Withdrew the waiver of {rule}", "There is no such waiver")


@command("waivers", reads=True)
def waivers(call: Invocation) -> None:
    """List the waivers."""
    call.present(call.log.waivers(), views.print_waivers)


@command("changelog", reads=True)
def changelog(
    call: Invocation,
    hazard: Annotated[str | None, typer.Argument(metavar="ID", help="Leave out for every hazard.")] = None,
) -> None:
    """Show the change log of a hazard, or of all."""
    call.present(call.log.changelog(hazard), views.print_changelog)


@command("baseline")
def baseline(
    call: Invocation,
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as 'Design review'.")],
    why: Why = "",
) -> None:
    """Give the present state of the log a name, to use later with --as-of and `diff`."""
    report(call, call.log.baseline(name, why=why), f"Named the baseline {name}")


@command("baselines", reads=True)
def baselines(call: Invocation) -> None:
    """List the baselines."""
    call.present(call.log.baselines(), views.print_baselines)


@command("diff", reads=True)
def diff(
    call: Invocation,
    start: Annotated[str, typer.Argument(metavar="FROM", help="A baseline, date or entry.")],
    end: Annotated[str | None, typer.Argument(metavar="TO", help="A later one. Leave out for now.")] = None,
) -> None:
    """Show what changed between two baselines, field by field."""
    call.present(call.log.diff(start, end), views.print_diff)
