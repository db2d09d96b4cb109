"""The argument as an indented outline, which shows the worst gaps first and stays short on a large log."""

from __future__ import annotations

import heapq
from collections import Counter
from typing import TYPE_CHECKING

from haztrace.analysis.argument.states import WORST_FIRST
from haztrace.cli import screen
from haztrace.graph_schema.phrases import counted
from haztrace.graph_schema.text import excerpt, one_line

if TYPE_CHECKING:
    from rich.text import Text

    from haztrace.queries.argument.results import Argument, ArgumentElement

_MOST_ELEMENTS = 50  # past these, no further element is opened
_MOST_SIDE_BY_SIDE = 6
_MOST_REASONS = 2
_LONGEST_LINE = 220
_DEEPEST_INDENT = 20
_STYLES = {"defeated": "bold red", "undeveloped": "bold yellow", "stale": "bold magenta", "supported": "bold green"}


def print_outline(argument: Argument, everything: bool) -> None:
    """An element that is used twice is opened only once."""
    outline = _Outline(argument, everything or len(argument) <= _MOST_ELEMENTS)
    outline.print(argument.top)
    drafts = outline.roots[1:]
    if drafts:
        screen.heading("Not part of the argument yet")
        shown = drafts if outline.is_whole else drafts[:_MOST_SIDE_BY_SIDE]
        for draft in shown:
            outline.print(draft)
        if drafts[len(shown) :]:
            screen.say(f"... and {_tally(drafts[len(shown) :])}")
    goals = [element for element in argument if element.type == "goal"]
    screen.say("", f"{argument.top.id} is {argument.top.state}. {counted(len(goals), 'claim')}: {_tally(goals)}.")
    if not outline.is_whole:
        screen.say("Open one claim with --claim ID, or all of them with --all.")


class _Outline:
    def __init__(self, argument: Argument, is_whole: bool) -> None:
        self.is_whole = is_whole
        self.roots = argument.roots()
        self._elements = argument.by_id()
        self._opened = set(self._elements) if is_whole else self._worth_opening()
        self._printed: set[str] = set()

    def print(self, root: ArgumentElement) -> None:
        lines = []
        waiting: list[tuple[int, ArgumentElement | str]] = [(0, root)]
        while waiting:
            depth, element = waiting.pop()
            indent = "  " * min(depth, _DEEPEST_INDENT)
            if isinstance(element, str):
                lines.append(screen.text("").append(indent + element))
                continue
            lines.append(screen.text("").append(indent).append(self._line(element)))
            if element.id not in self._printed:
                self._printed.add(element.id)
                waiting += [(depth + 1, entry) for entry in reversed(self._entries_under(element))]
        screen.say(screen.text("").append("\n").join(lines))

    def _line(self, element: ArgumentElement) -> Text:
        is_challenge = bool(element.challenges)
        label = element.type
        if is_challenge:
            label = "defeater" if element.state == "defeated" else "answered challenge"
        line = screen.text(label.capitalize(), _STYLES[element.state] if is_challenge else "bold")
        is_plain_context = element.type in ("context", "assumption", "justification") and not element.reasons
        if not is_challenge and not is_plain_context:
            line.append(", ").append(element.state, _STYLES[element.state])
        words = "see above" if element.id in self._printed else self._cut(element.text)
        return line.append(f": {words} " if words else " ").append(f"[{element.id}]", "dim")

    def _entries_under(self, element: ArgumentElement) -> list[ArgumentElement | str]:
        """Its reasons that no element shown beneath it gives, then those elements, then a count of the rest."""
        shown: list[ArgumentElement] = []
        folded: list[ArgumentElement] = []
        if element.id in self._opened:
            shown, folded = self._children(element)
        given_below = {element.text} | {reason for child in shown for reason in child.reasons}
        given_below.update(reason for child in folded for reason in child.reasons)
        reasons = [reason for reason in element.reasons if reason not in given_below]
        if not self.is_whole:
            reasons = reasons[:_MOST_REASONS]
        entries: list[ArgumentElement | str] = [f"- {self._cut(reason)}" for reason in reasons]
        entries += shown
        if folded:
            entries.append(f"... and {len(folded):,} more: {_tally(folded)}")
        return entries

    def _children(self, element: ArgumentElement) -> tuple[list[ArgumentElement], list[ArgumentElement]]:
        shown = []
        folded = []
        for ids in (element.in_context_of, element.challenged_by, element.supported_by):
            children = [self._elements[child] for child in ids]
            if self.is_whole or len(children) <= _MOST_SIDE_BY_SIDE:
                shown += children
            else:
                children.sort(key=lambda child: WORST_FIRST.index(child.state))
                shown += children[:_MOST_SIDE_BY_SIDE]
                folded += children[_MOST_SIDE_BY_SIDE:]
        return shown, folded

    def _worth_opening(self) -> set[str]:
        """Level by level, the worst first, until the outline is long enough."""
        opened = set()
        count = 0
        waiting = [(0, 0, place, root.id) for place, root in enumerate(self.roots[:_MOST_SIDE_BY_SIDE])]
        while waiting and count < _MOST_ELEMENTS:
            depth, _, _, element = heapq.heappop(waiting)
            if element in opened:
                continue
            opened.add(element)
            for child in self._children(self._elements[element])[0]:
                count += 1
                heapq.heappush(waiting, (depth + 1, WORST_FIRST.index(child.state), count, child.id))
        return opened

    def _cut(self, text: str) -> str:
        return one_line(text) if self.is_whole else excerpt(text, _LONGEST_LINE)


def _tally(elements: list[ArgumentElement]) -> str:
    counts = Counter(element.state for element in elements)
    return ", ".join(f"{counts[state]:,} {state}" for state in WORST_FIRST if counts[state]) or "none"
