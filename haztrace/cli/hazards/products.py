"""Commands on systems as products: safety class, identification methods and application conditions."""

from typing import Annotated

import typer

from haztrace.analysis.hazards.terms import METHODS, SAFETY_CLASSES, TOPICS
from haztrace.cli.app import Invocation, Why, command, command_group, report
from haztrace.cli.editing import parse_assignments
from haztrace.cli.hazards import views
from haztrace.cli.hazards.options import OneSystem, Reason, Reference

SracId = Annotated[str, typer.Argument(metavar="ID", help="The id of the Assumption.")]
Giver = Annotated[str, typer.Option("--from", metavar="SYSTEM", help="The system whose safety case has it now.")]
Receivers = Annotated[list[str], typer.Option("--to", metavar="SYSTEM", help="A system to receive it. Repeatable.")]
Holder = Annotated[str, typer.Option("--system", metavar="ID", help="The system that received the condition.")]

srac = command_group("srac", "Export, accept and pass on safety-related application conditions (SRACs).")


@command("safety-class")
def safety_class(
    call: Invocation,
    system: Annotated[str, typer.Argument(metavar="SYSTEM", help="The product's id.")],
    name: Annotated[str, typer.Argument(metavar="CLASS", help=f"One of: {SAFETY_CLASSES}.")],
    why: Annotated[str, typer.Option("--why", metavar="TEXT", help="The justification.")],
    topics: Annotated[
        list[str] | None, typer.Option("--topic", metavar="TOPIC=ANSWER", help=f"Repeatable, for: {TOPICS}.")
    ] = None,
) -> None:
    """Give a product its safety class, with the justification."""
    receipt = call.log.set_safety_class(system, name, why=why, topics=parse_assignments(topics or []))
    report(call, receipt, f"{system} is {name}", "It already says that")


@command("identification")
def identification(
    call: Invocation,
    item: Annotated[str, typer.Argument(metavar="ID", help="An id for the record, such as HAZID-1.")],
    method: Annotated[str, typer.Argument(metavar="METHOD", help=f"One of: {METHODS}.")],
    title: Annotated[str, typer.Option("--title", metavar="TEXT", help="The record's title.", show_default=False)] = "",
    date: Annotated[
        str, typer.Option("--date", metavar="DATE", help="When it was done. Default: today.", show_default=False)
    ] = "",
    attendees: Annotated[
        list[str] | None, typer.Option("--attendee", metavar="NAME", help="Who took part. Repeatable.")
    ] = None,
    systems: Annotated[
        list[str] | None, typer.Option("--system", metavar="ID", help="A system examined. Repeatable.")
    ] = None,
    hazards: Annotated[
        list[str] | None, typer.Option("--hazard", metavar="ID", help="A hazard found. Repeatable.")
    ] = None,
    why: Why = "",
) -> None:
    """Record a hazard identification, such as a workshop, and the hazards that it found."""
    receipt = call.log.record_identification(
        item,
        method,
        title=title,
        date=date,
        attendees=attendees or (),
        systems=systems or (),
        hazards=hazards or (),
        why=why,
    )
    report(call, receipt, f"Recorded {item}")


@command("list", reads=True, group=srac)
def list_sracs(
    call: Invocation,
    system: OneSystem = None,
    unaccepted: Annotated[bool, typer.Option("--unaccepted", help="Only those that are not accepted.")] = False,
) -> None:
    """List the conditions, and the system that must meet each."""
    call.present(call.log.sracs(system, unaccepted=unaccepted), views.print_sracs)


@command("export", group=srac)
def export_srac(call: Invocation, item: SracId, giver: Giver, to: Receivers, why: Why = "") -> None:
    """Export an assumption of one safety case as a condition that another must meet."""
    report(call, call.log.export_srac(item, giver, *to, why=why), f"Exported {item} to {', '.join(to)}")


@command("pass", group=srac)
def pass_srac(call: Invocation, item: SracId, giver: Giver, to: Receivers, why: Why = "") -> None:
    """Pass a condition on to the next safety case."""
    report(call, call.log.pass_srac(item, giver, *to, why=why), f"Passed {item} on to {', '.join(to)}")


@command("accept", group=srac)
def accept_srac(call: Invocation, item: SracId, system: Holder, reference: Reference, why: Why = "") -> None:
    """Accept a condition as met by a system's safety case."""
    receipt = call.log.accept_srac(item, system, reference=reference, why=why)
    report(call, receipt, f"Accepted {item} for {system}", "It is already accepted")


@command("withdraw", group=srac)
def withdraw_srac(call: Invocation, item: SracId, system: Holder, why: Reason) -> None:
    """Take a condition back from a system that should not have it."""
    report(call, call.log.withdraw_srac(item, system, why=why), f"Withdrew {item} from {system}")
