"""Commands that only read."""

from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import FINDINGS, Invocation, ItemId, command
from haztrace.platform.collector import collector_paused

if TYPE_CHECKING:
    from haztrace.queries.results import Finding, Trace
    from haztrace.queries.rows import Rows


@command("list", reads=True)
def list_items(
    call: Invocation,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="Hazard, Requirement, Test, ...")],
    retired: Annotated[bool, typer.Option("--retired", help="List the retired ones instead.")] = False,
) -> None:
    """List the items of one kind."""
    from haztrace.cli import views

    call.present(call.log.list(kind, retired=retired), views.print_items)


@command("show", reads=True)
def show(call: Invocation, item: ItemId) -> None:
    """Show one item's fields and links."""
    from haztrace.cli import views

    call.present(call.log.show(item), views.print_details)


@command("search", reads=True)
def search(
    call: Invocation,
    words: Annotated[
        list[str], typer.Argument(metavar="WORD", help="Only items that contain all these words are found.")
    ],
    kind: Annotated[str | None, typer.Option("--kind", metavar="KIND", help="Only items of this kind.")] = None,
) -> None:
    """Find items by the text in any field."""
    from haztrace.cli import views

    call.present(call.log.search(" ".join(words), kind=kind), views.print_items)


@command("trace", reads=True)
def trace(call: Invocation, item: ItemId) -> None:
    """Trace an item down to its evidence and up to its hazards."""
    call.present(call.log.trace(item), _print_trace)


@command("check", reads=True)
def check(call: Invocation) -> None:
    """List the findings, such as a hazard with no mitigation. Exits with 1 if there are any."""
    call.cleanup.enter_context(collector_paused())
    findings = call.log.check()
    call.present(findings, _print_findings)
    if findings:
        raise typer.Exit(FINDINGS)


def _print_findings(findings: "Rows[Finding]") -> None:
    from haztrace.cli import views

    views.print_findings(findings)


@command("history", reads=True)
def history(
    call: Invocation,
    item: Annotated[str | None, typer.Argument(metavar="ID", help="Leave out for the whole log.")] = None,
) -> None:
    """Show who changed what, when and why."""
    from haztrace.cli import views

    call.present(call.log.history(item), views.print_history)


@command("cypher", reads=True)
def cypher(
    call: Invocation,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One query that only reads.")],
    timeout: Annotated[float, typer.Option("--timeout", metavar="SECONDS", help="Stop it after this long.")] = 10,
) -> None:
    """Run a read-only Cypher query."""
    from haztrace.cli import views

    result = call.log.cypher(query, timeout=timeout)
    screen.warn(result.warnings)
    call.present(result, views.print_query)


def _print_trace(result: "Trace") -> None:
    """Loads rich only if there is something to draw."""
    from haztrace.cli.evidence.trace_view import print_trace

    print_trace(result)
