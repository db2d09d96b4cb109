"""Commands that move a hazard through its life cycle."""

from typing import Annotated

import typer

from haztrace.cli.app import BasedOn, Invocation, ItemId, Why, command, command_group, report
from haztrace.cli.hazards.options import HazardId, Party, Reason, Reference

transfer = command_group("transfer", "Transfer a hazard to another organisation.")


@command("assign")
def assign(
    call: Invocation,
    hazard: HazardId,
    people: Annotated[list[str], typer.Argument(metavar="NAME", help="The assignee, then any co-assignees.")],
    why: Why = "",
) -> None:
    """Assign a hazard to someone, who then accepts or declines it."""
    report(call, call.log.assign(hazard, *people, why=why), f"Assigned {hazard} to {people[0]}", "That is already so")


@command("accept")
def accept(call: Invocation, hazard: HazardId, why: Why = "") -> None:
    """Accept responsibility for a hazard that is assigned to you."""
    report(call, call.log.accept(hazard, why=why), f"Accepted {hazard}", "You have already accepted it")


@command("decline")
def decline(call: Invocation, hazard: HazardId, why: Reason) -> None:
    """Decline a hazard that is assigned to you, with a reason."""
    report(call, call.log.decline(hazard, why=why), f"Declined {hazard}")


@command("submit")
def submit(call: Invocation, hazard: HazardId, why: Why = "") -> None:
    """Submit a hazard's mitigation for review."""
    report(call, call.log.submit(hazard, why=why), f"Submitted {hazard} for review", "It is already submitted")


@command("control")
def control(call: Invocation, hazard: HazardId, reference: Reference, why: Why = "") -> None:
    """Record that a pending mitigation is under configuration control."""
    receipt = call.log.control(hazard, reference=reference, why=why)
    report(call, receipt, f"{hazard} is controlled", "It is already controlled")


@command("comment")
def comment(
    call: Invocation, hazard: HazardId, text: Annotated[str, typer.Argument(metavar="TEXT", help="The comment.")]
) -> None:
    """Add a comment to a hazard's sheet."""
    report(call, call.log.comment(hazard, text), f"Commented on {hazard}")


@command("agree")
def agree(
    call: Invocation,
    items: Annotated[list[str], typer.Argument(metavar="ID", help="Hazards, or what the railway approves.")],
    party: Party,
    reference: Reference,
    date: Annotated[
        str, typer.Option(metavar="DATE", help="When a test procedure was approved, if earlier.", show_default=False)
    ] = "",
    why: Why = "",
) -> None:
    """Record the railway's agreement to a residual risk, or its approval of a procedure, training or plan."""
    receipt = call.log.agree(*items, party=party, reference=reference, date=date, why=why)
    report(call, receipt, f"Recorded the agreement of {party}")


@command("notify")
def notify(
    call: Invocation,
    hazards: Annotated[list[str], typer.Argument(metavar="ID", help="The hazards that the notice names.")],
    party: Party,
    reference: Reference,
    why: Why = "",
) -> None:
    """Record that the customer was told of a risk in writing. Nothing is sent."""
    receipt = call.log.notify(*hazards, party=party, reference=reference, why=why)
    report(call, receipt, f"Recorded the notice to {party}")


@command("approve")
def approve(
    call: Invocation,
    hazard: HazardId,
    role: Annotated[
        str | None, typer.Option("--role", metavar="ROLE", help="Your role, if you have both approving roles.")
    ] = None,
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Sign that a hazard's mitigation is adequate and really implemented."""
    receipt = call.log.approve(hazard, role=role, why=why, based_on=based_on)
    report(call, receipt, f"Approved {hazard}", "It is already approved in your role")


@command("reject")
def reject(call: Invocation, hazard: HazardId, why: Reason) -> None:
    """Send a hazard's mitigation back to its assignee."""
    report(call, call.log.reject(hazard, why=why), f"Rejected the mitigation of {hazard}")


@command("close")
def close(call: Invocation, hazard: ItemId, why: Why = "") -> None:
    """Close an approved hazard, or list everything that is missing. An assessor closes a finding with it too."""
    report(call, call.log.close(hazard, why=why), f"Closed {hazard}", "It is already closed")


@command("reopen")
def reopen(call: Invocation, hazard: ItemId, why: Reason) -> None:
    """Reopen a closed hazard, which cancels its approvals, or an assessor's finding."""
    report(call, call.log.reopen(hazard, why=why), f"Reopened {hazard}")


@command("offer", group=transfer)
def offer_transfer(
    call: Invocation,
    hazard: HazardId,
    to: Annotated[str, typer.Option("--to", metavar="ORGANISATION", help="Who is to take it over.")],
    concerned: Annotated[
        list[str] | None,
        typer.Option("--concerned", metavar="ORGANISATION", help="Another party that must agree. Repeatable."),
    ] = None,
    why: Why = "",
) -> None:
    """Offer a hazard to another organisation."""
    report(call, call.log.offer_transfer(hazard, to, concerned=concerned or (), why=why), f"Offered {hazard} to {to}")


@command("evaluate", group=transfer)
def evaluate_transfer(call: Invocation, hazard: HazardId, reference: Reference, why: Why = "") -> None:
    """Record that the receiving organisation has evaluated the hazard."""
    receipt = call.log.evaluate_transfer(hazard, reference=reference, why=why)
    report(call, receipt, f"Recorded the evaluation of {hazard}", "Its evaluation is already on record")


@command("agree", group=transfer)
def agree_transfer(call: Invocation, hazard: HazardId, party: Party, reference: Reference, why: Why = "") -> None:
    """Record one party's agreement. When all have agreed, the hazard is controlled."""
    receipt = call.log.agree_transfer(hazard, party, reference=reference, why=why)
    report(call, receipt, f"Recorded the agreement of {party}", "Their agreement is already on record")


@command("withdraw", group=transfer)
def withdraw_transfer(call: Invocation, hazard: HazardId, why: Reason) -> None:
    """Withdraw an offer that is not yet agreed."""
    report(call, call.log.withdraw_transfer(hazard, why=why), f"Withdrew the offer of {hazard}")
