"""Commands that change items and links."""

from pathlib import Path
from typing import Annotated, cast

import typer

from haztrace.cli import screen, views
from haztrace.cli.app import Invocation, ItemId, Why, command
from haztrace.errors import InputError
from haztrace.graph_schema.dates import DateOrder
from haztrace.graph_schema.matrices import DEFAULT_MATRIX
from haztrace.queries.results import Receipt

FromId = Annotated[str, typer.Argument(metavar="FROM", help="The id that the link starts at.")]
LinkType = Annotated[str, typer.Argument(metavar="TYPE", help="MITIGATES, VERIFIES, ...")]
ToId = Annotated[str, typer.Argument(metavar="TO", help="The id that it points to.")]
BasedOn = Annotated[
    int | None,
    typer.Option("--based-on", metavar="ENTRY", help="Refuse if someone changed this after that entry."),
]


@command("import")
def import_files(
    call: Invocation,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="CSV or XLSX files, in any order.")],
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet of each workbook.")] = None,
    kind: Annotated[
        str | None, typer.Option("--kind", metavar="KIND", help="For an id,title table with no kinds.")
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="TEXT", help="Put this before a worksheet's ids, such as RBC-.", show_default=False)
    ] = "",
    date_order: Annotated[str | None, typer.Option(metavar="dmy|mdy", help="How to read 03/04/2025.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="A CSV file's encoding, such as cp1250.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Let the files win over the log.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would change, and write nothing.")] = False,
    why: Why = "",
) -> None:
    """Import worksheets and tables: all of them, or nothing."""
    is_new = not call.log.exists()
    report = call.log.import_files(
        *files,
        sheet=sheet,
        kind=kind,
        prefix=prefix,
        date_order=cast(DateOrder | None, date_order),
        encoding=encoding,
        overwrite=overwrite,
        dry_run=dry_run,
        why=why,
    )
    if is_new and not dry_run:
        screen.note(f"Started a new log at {call.log.location} with the {DEFAULT_MATRIX.name} risk matrix.")
    call.present(report, lambda _: views.print_import(report, dry_run))


@command("set")
def set_fields(
    call: Invocation,
    item: ItemId,
    assignments: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE", help="An empty value clears a field.")],
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Change an item's fields."""
    fields: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"'{assignment}' is not FIELD=VALUE. Put quotes round a value with spaces in it.")
        if name in fields:
            raise InputError(f"The field {name} is given twice. Give it once.")
        fields[name] = value
    _report(call, call.log.set(item, fields, why=why, based_on=based_on), f"Changed {item}", "It already says that")


@command("link")
def link(call: Invocation, start: FromId, link_type: LinkType, end: ToId, why: Why = "") -> None:
    """Link two items."""
    _report(call, call.log.link(start, link_type, end, why=why), f"Linked {start} to {end}", "They are already linked")


@command("unlink")
def unlink(call: Invocation, start: FromId, link_type: LinkType, end: ToId, why: Why = "") -> None:
    """Remove a link. The history keeps it."""
    _report(call, call.log.unlink(start, link_type, end, why=why), f"Unlinked {start} from {end}")


@command("review")
def review(
    call: Invocation,
    item: ItemId,
    other: Annotated[str | None, typer.Argument(metavar="OTHER", help="Only the links with this item.")] = None,
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Confirm that an item's suspect links still hold."""
    receipt = call.log.review(item, other, why=why, based_on=based_on)
    _report(
        call,
        receipt,
        f"Reviewed the suspect links of {item}" + (f" with {other}" if other else ""),
        "No link is suspect",
    )


@command("retire")
def retire(call: Invocation, item: ItemId, why: Why = "") -> None:
    """Take an item out of use. Nothing is deleted."""
    _report(call, call.log.retire(item, why=why), f"Retired {item}", "It is already retired")


@command("reinstate")
def reinstate(call: Invocation, item: ItemId, why: Why = "") -> None:
    """Bring a retired item back, with its links."""
    _report(call, call.log.reinstate(item, why=why), f"Reinstated {item}", "It is not retired")


def _report(call: Invocation, receipt: Receipt, done: str, needless: str = "") -> None:
    def for_people(_: Receipt) -> None:
        screen.warn(receipt.warnings)
        screen.say(f"{done} (entry {receipt.entry})." if receipt.written else f"{needless}; nothing was written.")

    call.present(receipt, for_people)
