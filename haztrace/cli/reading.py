"""Commands that only read."""

from types import ModuleType
from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import FINDINGS, Invocation, ItemId, command

if TYPE_CHECKING:
    from haztrace.queries.results import Trace


@command("list", reads=True)
def list_items(
    call: Invocation,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="Hazard, Requirement, Test, ...")],
    retired: Annotated[bool, typer.Option("--retired", help="List the retired ones instead.")] = False,
) -> None:
    """List the items of one kind."""
    call.present(call.log.list(kind, retired=retired), lambda result: _views().print_items(result))


@command("show", reads=True)
def show(call: Invocation, item: ItemId) -> None:
    """Show one item's fields and links."""
    call.present(call.log.show(item), lambda result: _views().print_details(result))


@command("search", reads=True)
def search(
    call: Invocation,
    words: Annotated[list[str], typer.Argument(metavar="WORD", help="Words that must all occur.")],
    kind: Annotated[str | None, typer.Option("--kind", metavar="KIND", help="Only items of this kind.")] = None,
) -> None:
    """Find items by the text in any field."""
    call.present(call.log.search(" ".join(words), kind=kind), lambda result: _views().print_items(result))


@command("trace", reads=True)
def trace(call: Invocation, item: ItemId) -> None:
    """Trace an item down to its evidence and up to its hazards."""
    call.present(call.log.trace(item), _print_trace)


@command("check", reads=True)
def check(call: Invocation) -> None:
    """List every gap in the log. Exits with 1 if there is one."""
    findings = call.log.check()
    call.present(findings, lambda result: _views().print_findings(result))
    if findings:
        raise typer.Exit(FINDINGS)


@command("history", reads=True)
def history(
    call: Invocation,
    item: Annotated[str | None, typer.Argument(metavar="ID", help="Leave out for the whole log.")] = None,
) -> None:
    """Show who changed what, when and why."""
    call.present(call.log.history(item), lambda result: _views().print_history(result))


@command("cypher", reads=True)
def cypher(
    call: Invocation,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One query that only reads.")],
    timeout: Annotated[float, typer.Option("--timeout", metavar="SECONDS", help="Stop it after this long.")] = 10,
) -> None:
    """Run a read-only Cypher query."""
    result = call.log.cypher(query, timeout=timeout)
    screen.warn(result.warnings)
    call.present(result, lambda result: _views().print_query(result))


def _views() -> ModuleType:
    """They load rich, which --json has no use for."""
    from haztrace.cli import views

    return views


def _print_trace(result: "Trace") -> None:
    from haztrace.cli.trace_view import print_trace

    print_trace(result)
