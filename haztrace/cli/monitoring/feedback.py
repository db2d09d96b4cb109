"""Commands that bring the record in service back into the safety case."""

from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.cli import screen
from haztrace.cli.app import FINDINGS, Invocation, Why, command, report
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
    from haztrace.queries.monitoring.results import OverdueTask, RateUpdate


@command("feedback", reads=True)
def feedback(
    call: Invocation,
    item: Annotated[
        str, typer.Argument(metavar="ID", help="A basic event, or a cause that is linked to basic events.")
    ],
    units: Annotated[
        float | None,
        typer.Option("--units", metavar="N", help="How many such units work in the system at the same time."),
    ] = None,
    since: Annotated[
        str | None, typer.Option("--since", metavar="DATE", help="Use only the data from this day on.")
    ] = None,
    change: Annotated[
        str | None, typer.Option("--propose", metavar="ID", help="Propose it as a change with this id.")
    ] = None,
    why: Why = "",
) -> None:
    """Update a basic event's rate from its occurrences, and re-quantify its fault trees."""
    if change is None:
        call.present(call.log.rate_update(item, units=units, since=since), _print_update)
    else:
        receipt = call.log.propose_rate(item, change, units=units, since=since, why=why)
        report(call, receipt, f"Proposed {change}. The rate changes once that is assessed, approved and implemented")


@command("overdue", reads=True)
def overdue(call: Invocation) -> None:
    """List overdue reports, actions, periodic tests and re-quantifications. Exits with 1 if there is one."""
    rows = call.log.overdue()
    call.present(rows, _print_overdue)
    if rows:
        raise typer.Exit(FINDINGS)


def _print_update(update: "RateUpdate") -> None:
    from haztrace.cli.monitoring.views import figure

    screen.warn(update.warnings)
    screen.say(
        screen.text(
            f"{', '.join(update.events)}: from {figure(update.current_rate)} to {figure(update.rate)} per hour", "bold"
        ),
        f"90% of the updated distribution lies between {figure(update.lower)} and {figure(update.upper)}.",
        f"The prediction of {figure(update.prior_rate)} weighs as much as {figure(update.prior_shape)} occurrences.",
        update.citation,
        "",
    )
    screen.table(
        ["Hazard", "Tree", "Before", "After", "Target", "Which is", "Standing"],
        (
            [
                tree.hazard,
                tree.top,
                *map(figure, (tree.before, tree.after, tree.target)),
                limit_phrase(tree.limit),
                tree.problem or tree.standing,
            ]
            for tree in update.trees
        ),
        wrap=["Standing"],
    )
    screen.say("", "Nothing was written. Add --propose ID to enter this as a change.")


def _print_overdue(rows: "Rows[OverdueTask]") -> None:
    if rows:
        screen.table(
            ["Due", "Task", "Item", "Title"], ((row.due, row.task, row.item, row.title) for row in rows), ["Title"]
        )
    else:
        screen.say("Nothing is overdue.")
