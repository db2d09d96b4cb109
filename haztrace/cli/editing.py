"""Commands that change items and links."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import BasedOn, Invocation, ItemId, Why, command, report
from haztrace.errors import InputError

if TYPE_CHECKING:
    from haztrace.log import HazardLog
    from haztrace.log.dry_runs import DryRun
    from haztrace.queries.results import Receipt

FromId = Annotated[str, typer.Argument(metavar="FROM", help="The id that the link starts at.")]
LinkType = Annotated[str, typer.Argument(metavar="TYPE", help="MITIGATES, VERIFIES, ...")]
ToId = Annotated[str, typer.Argument(metavar="TO", help="The id that it points to.")]
IsDryRun = Annotated[bool, typer.Option("--dry-run", help="Write nothing, and say which approvals would lapse.")]


@command("add")
def add(
    call: Invocation,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="Hazard, Requirement, Test, ...")],
    words: Annotated[
        list[str],
        typer.Argument(metavar="[ID] FIELD=VALUE", help="At least title=... With no id, it gets the next free one."),
    ],
    why: Why = "",
    dry_run: IsDryRun = False,
) -> None:
    """Enter a new item."""
    from haztrace.graph_schema.kinds import kind_named
    from haztrace.graph_schema.text import key

    name, equals, _ = words[0].partition("=")
    has_no_id = equals and key(name) in kind_named(kind).fields  # an id may hold an equals sign too
    item = None if has_no_id else words[0]
    fields = parse_assignments(words if has_no_id else words[1:])
    if dry_run:
        _try(call, lambda log: log.add(kind, item, fields, why=why))
        return
    receipt = call.log.add(kind, item, fields, why=why)
    report(call, receipt, f"Added {receipt.item or words[0]}")


@command("set")
def set_fields(
    call: Invocation,
    item: ItemId,
    assignments: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE", help="An empty value clears a field.")],
    why: Why = "",
    based_on: BasedOn = None,
    dry_run: IsDryRun = False,
) -> None:
    """Change an item's fields."""
    fields = parse_assignments(assignments)
    _edit(
        call,
        dry_run,
        lambda log: log.set(item, fields, why=why, based_on=based_on),
        f"Changed {item}",
        "It already says that",
    )


@command("link")
def link(
    call: Invocation, start: FromId, link_type: LinkType, end: ToId, why: Why = "", dry_run: IsDryRun = False
) -> None:
    """Link two items."""
    _edit(
        call,
        dry_run,
        lambda log: log.link(start, link_type, end, why=why),
        f"Linked {start} to {end}",
        "They are already linked",
    )


@command("unlink")
def unlink(
    call: Invocation, start: FromId, link_type: LinkType, end: ToId, why: Why = "", dry_run: IsDryRun = False
) -> None:
    """Remove a link. The history keeps it."""
    _edit(call, dry_run, lambda log: log.unlink(start, link_type, end, why=why), f"Unlinked {start} from {end}")


@command("review")
def review(
    call: Invocation,
    item: ItemId,
    other: Annotated[str | None, typer.Argument(metavar="OTHER", help="Only the links with this item.")] = None,
    why: Why = "",
    based_on: BasedOn = None,
    dry_run: IsDryRun = False,
) -> None:
    """Confirm that an item's suspect links are still correct after an edit."""
    done = f"Reviewed the suspect links of {item}" + (f" with {other}" if other else "")
    _edit(call, dry_run, lambda log: log.review(item, other, why=why, based_on=based_on), done, "No link is suspect")


@command("retire")
def retire(call: Invocation, item: ItemId, why: Why = "", dry_run: IsDryRun = False) -> None:
    """Take an item out of use. Nothing is deleted."""
    _edit(call, dry_run, lambda log: log.retire(item, why=why), f"Retired {item}", "It is already retired")


@command("reinstate")
def reinstate(call: Invocation, item: ItemId, why: Why = "", dry_run: IsDryRun = False) -> None:
    """Put a retired item back in use, with its links."""
    _edit(call, dry_run, lambda log: log.reinstate(item, why=why), f"Reinstated {item}", "It is not retired")


def _edit(
    call: Invocation, is_dry_run: bool, edit: Callable[["HazardLog"], "Receipt"], done: str, unchanged: str = ""
) -> None:
    if is_dry_run:
        _try(call, edit)
    else:
        report(call, edit(call.log), done, unchanged)


def _try(call: Invocation, edit: Callable[["HazardLog"], "Receipt"]) -> None:
    from haztrace.log.dry_runs import dry_run

    call.present(dry_run(call.log, edit), _print_dry_run)


def _print_dry_run(result: "DryRun") -> None:
    screen.warn(result.warnings)
    for lapse in result.lapses:
        screen.say(str(lapse))
    if not result.lapses:
        screen.say("No approval would lapse." if result.would_write else "This would change nothing.")
    screen.say("This was a dry run, so nothing was written.")


def parse_assignments(assignments: list[str]) -> dict[str, str]:
    fields: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"'{assignment}' is not FIELD=VALUE. Put quotes round a value with spaces in it.")
        if name in fields:
            raise InputError(f"The field {name} is given twice. Give it once.")
        fields[name] = value
    return fields
