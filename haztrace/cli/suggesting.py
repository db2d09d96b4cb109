"""The command that suggests links."""

from collections import defaultdict
from typing import Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, command
from haztrace.cli.editing import parse_assignments
from haztrace.graph_schema.text import key
from haztrace.queries.linking.results import LinkSuggestion
from haztrace.queries.rows import Rows

_WORDS_SHOWN = 6
_FILTER = "Only items with this value at the {} of the link. FIELD may also be kind, id or document; * is a wildcard."


@command("suggest", reads=True)
def suggest(
    call: Invocation,
    link_type: Annotated[str, typer.Argument(metavar="TYPE", help="REFINES, VERIFIES, MITIGATES, ...")],
    starts: Annotated[
        list[str] | None, typer.Option("--from", metavar="FIELD=VALUE", help=_FILTER.format("start"))
    ] = None,
    ends: Annotated[list[str] | None, typer.Option("--to", metavar="FIELD=VALUE", help=_FILTER.format("end"))] = None,
    top: Annotated[int, typer.Option("--top", metavar="N", help="The number of suggestions for each item.")] = 5,
) -> None:
    """Suggest links that may be missing. Nothing is linked."""
    call.present(call.log.suggest(link_type, _filters(starts or []), _filters(ends or []), top), _print)


def _filters(assignments: list[str]) -> dict[str, list[str]]:
    filters = defaultdict(list)
    for assignment in assignments:
        for name, value in parse_assignments([assignment]).items():
            filters[key(name)].append(value)
    return filters


def _print(suggestions: Rows[LinkSuggestion]) -> None:
    if not suggestions:
        screen.say("There is nothing to suggest. No pair of items fits the filters, or all are linked or rejected.")
        return
    rows = []
    for one in suggestions:
        rows.append((one.from_id, one.type, one.to_id, f"{one.score:.1f}", ", ".join(one.words[:_WORDS_SHOWN])))
    screen.table(["from", "type", "to", "score", "shared words"], rows, wrap=["shared words"])
    screen.say("These are only suggestions. Read both items before you link them.")
