"""Commands that take the case of an exceedance to its final report."""

from typing import Annotated

import typer

from haztrace.cli.app import Invocation, Why, command, command_group, report

On = Annotated[str | None, typer.Option("--on", metavar="DATE", help="Leave out what happened after this day.")]
Sent = Annotated[str | None, typer.Option("--on", metavar="DATE", help="The day it was sent. Default: today.")]
CaseId = Annotated[str, typer.Argument(metavar="CASE", help="The id of the case, or of its hazard or occurrence.")]

case = command_group("case", "Follow up a rate above its threshold: countermeasures, 15-day and final reports.")


@command("list", reads=True, group=case)
def list_cases(call: Invocation, on: On = None) -> None:
    """List the cases, the open ones first."""
    from haztrace.cli.monitoring.views import print_cases

    call.present(call.log.cases(on), print_cases)


@command("show", reads=True, group=case)
def show_case(call: Invocation, item: CaseId) -> None:
    """Show one case, and what is still to do."""
    from haztrace.cli.monitoring.views import print_case

    call.present(call.log.case(item), print_case)


@command("countermeasure", group=case)
def countermeasure(
    call: Invocation,
    item: CaseId,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="What is being done.")],
    time: Annotated[
        str, typer.Option("--time-to-correct", metavar="TEXT", help="How long it will take.", show_default=False)
    ] = "",
    why: Why = "",
) -> None:
    """Record a countermeasure."""
    receipt = call.log.add_countermeasure(item, text, time_to_correct=time, why=why)
    report(call, receipt, "Recorded the countermeasure", "The case already has it")


@command("report", group=case)
def report_case(
    call: Invocation,
    item: CaseId,
    on: Sent = None,
    reference: Annotated[
        str, typer.Option("--reference", metavar="TEXT", help="The letter's number.", show_default=False)
    ] = "",
    vendor: Annotated[bool, typer.Option("--vendor", help="Record the notice to the vendor instead.")] = False,
    why: Why = "",
) -> None:
    """Record that the written report was sent."""
    receipt = call.log.report_case(item, on=on, reference=reference, vendor=vendor, why=why)
    report(
        call, receipt, f"Recorded that the {'vendor was told' if vendor else 'report was sent'}", "That is on record"
    )


@command("close", group=case)
def close_case(
    call: Invocation,
    item: CaseId,
    resolution: Annotated[str, typer.Argument(metavar="TEXT", help="How it was resolved.")],
    on: Sent = None,
    why: Why = "",
) -> None:
    """Record the final report, which closes the case."""
    report(call, call.log.close_case(item, resolution, on=on, why=why), "Closed the case")


@command("withdraw", group=case)
def withdraw_case(
    call: Invocation,
    item: CaseId,
    why: Annotated[str, typer.Option("--why", metavar="TEXT", help="What was wrong with the data.")],
) -> None:
    """Withdraw a case that was opened on wrong data, after you have corrected the data."""
    report(call, call.log.withdraw_case(item, why=why), "Withdrew the case")


@command("deadlines", group=case)
def deadlines(
    call: Invocation,
    roll_over: Annotated[
        bool,
        typer.Option("--roll-over/--no-roll-over", help="Move deadlines off weekends and US federal holidays."),
    ],
    holidays: Annotated[
        list[str] | None, typer.Option("--holiday", metavar="DATE", help="Another holiday. Repeatable.")
    ] = None,
    why: Why = "",
) -> None:
    """Choose whether a deadline on a weekend or holiday moves (49 CFR 236.1023) or stays (236.917)."""
    receipt = call.log.set_deadlines(roll_over=roll_over, holidays=holidays or (), why=why)
    report(call, receipt, f"Deadlines {'now' if roll_over else 'no longer'} roll over", "The log already says that")
