"""Commands that change items and links."""

from typing import Annotated

import typer

from haztrace.cli.app import BasedOn, Invocation, ItemId, Why, command, report
from haztrace.errors import InputError

FromId = Annotated[str, typer.Argument(metavar="FROM", help="The id that the link starts at.")]
LinkType = Annotated[str, typer.Argument(metavar="TYPE", help="MITIGATES, VERIFIES, ...")]
ToId = Annotated[str, typer.Argument(metavar="TO", help="The id that it points to.")]


@command("add")
def add(
    call: Invocation,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="Hazard, Requirement, Test, ...")],
    words: Annotated[
        list[str],
        typer.Argument(metavar="[ID] FIELD=VALUE", help="At least title=... With no id, it gets the next free one."),
    ],
    why: Why = "",
) -> None:
    """Enter a new item."""
    from haztrace.graph_schema.kinds import kind_named
    from haztrace.graph_schema.text import key

    name, equals, _ = words[0].partition("=")
    if equals and key(name) in kind_named(kind).fields:  # an id may hold an equals sign too
        receipt = call.log.add(kind, None, parse_assignments(words), why=why)
    else:
        receipt = call.log.add(kind, words[0], parse_assignments(words[1:]), why=why)
    report(call, receipt, f"Added {receipt.item or words[0]}")


@command("set")
def set_fields(
    call: Invocation,
    item: ItemId,
    assignments: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE", help="An empty value clears a field.")],
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Change an item's fields."""
    fields = parse_assignments(assignments)
    report(call, call.log.set(item, fields, why=why, based_on=based_on), f"Changed {item}", "It already says that")


@command("link")
def link(call: Invocation, start: FromId, link_type: LinkType, end: ToId, why: Why = "") -> None:
    """Link two items."""
    report(call, call.log.link(start, link_type, end, why=why), f"Linked {start} to {end}", "They are already linked")


@command("unlink")
def unlink(call: Invocation, start: FromId, link_type: LinkType, end: ToId, why: Why = "") -> None:
    """Remove a link. The history keeps it."""
    report(call, call.log.unlink(start, link_type, end, why=why), f"Unlinked {start} from {end}")


@command("review")
def review(
    call: Invocation,
    item: ItemId,
    other: Annotated[str | None, typer.Argument(metavar="OTHER", help="Only the links with this item.")] = None,
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Confirm that an item's suspect links are still correct after an edit."""
    receipt = call.log.review(item, other, why=why, based_on=based_on)
    report(
        call,
        receipt,
        f"Reviewed the suspect links of {item}" + (f" with {other}" if other else ""),
        "No link is suspect",
    )


@command("retire")
def retire(call: Invocation, item: ItemId, why: Why = "") -> None:
    """Take an item out of use. Nothing is deleted."""
    report(call, call.log.retire(item, why=why), f"Retired {item}", "It is already retired")


@command("reinstate")
def reinstate(call: Invocation, item: ItemId, why: Why = "") -> None:
    """Put a retired item back in use, with its links."""
    report(call, call.log.reinstate(item, why=why), f"Reinstated {item}", "It is not retired")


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
