"""Printing for people. Users' text goes out as text: never as markup or terminal codes."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from haztrace.graph_schema.text import clean

if TYPE_CHECKING:  # rich is slow to import, and --json has no use for it
    from rich.console import Console
    from rich.text import Text

VERDICT_STYLES = {"failed": "bold red", "incomplete": "bold yellow", "stale": "bold magenta", "verified": "bold green"}
_WIDTH_IN_A_FILE = 160
_MOST_ROWS_IN_A_GRID = 2000  # longer tables are printed with tabs, which is much quicker


def console() -> Console:
    from rich.console import Console

    width = None if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    return Console(width=width, markup=False, highlight=False, emoji=False)


def say(*lines: str | Text) -> None:
    out = console()
    for line in lines:
        out.print(_as_text(line), soft_wrap=True)


def heading(title: str) -> None:
    say("", text(title, "bold"))


def text(value: object, style: str = "") -> Text:
    from rich.text import Text

    if value is None:
        return Text("", style)
    return Text(clean(f"{value:.15g}" if isinstance(value, float) else str(value)), style)


def _as_text(value: object) -> Text:
    from rich.text import Text

    return value if isinstance(value, Text) else text(value)


def verdict(name: str | None) -> Text:
    return text(name, VERDICT_STYLES.get(name or "", ""))


def note(message: str) -> None:
    print(clean(message), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        note(f"Warning: {warning}")


def error(message: str) -> None:
    note(f"Error: {message}")


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], wrap: Sequence[str] | None = None) -> None:
    """Only the columns in `wrap` are wrapped on a narrow screen. Nothing is ever cut off."""
    from rich import box
    from rich.table import Table

    cells = [[_as_text(cell) for cell in row] for row in rows]
    if len(cells) > _MOST_ROWS_IN_A_GRID:
        for line in (headings, *cells):
            print(*(" ".join(str(cell).split()) for cell in line), sep="\t")
        return
    out = console()
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    widths = {
        at: max(len(heading), *(row[at].cell_len for row in cells), 0)
        for at, heading in enumerate(headings)
        if wrap is not None and heading not in wrap
    }
    leaves_room = sum(widths.values()) + 2 * len(headings) + 20 <= out.width
    for at, heading in enumerate(headings):
        grid.add_column(text(heading), overflow="fold", no_wrap=leaves_room and at in widths)
    for row in cells:
        grid.add_row(*row)
    out.print(grid)
