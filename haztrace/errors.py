"""The errors haztrace raises on purpose. Each message names the cause and the remedy."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, Self

RESTORE_ADVICE = "Restore the log from a backup."


class Term(NamedTuple):
    """Something in a message that each front end calls by its own name."""

    kind: Literal["command", "option", "field", "terminal"]
    name: str
    text: str  # as the command line words it


class Message(str):
    """Text in the command line's words that remembers its terms, so that a page can word them for itself.

    Join messages with `+`, which keeps the terms. An f-string or `str.join` gives plain text.
    """

    parts: tuple[str | Term, ...]

    def __new__(cls, *pieces: str | Term) -> Self:
        parts: list[str | Term] = []
        for piece in pieces:
            parts.extend(piece.parts if isinstance(piece, Message) else [piece])
        message = super().__new__(cls, "".join(part.text if isinstance(part, Term) else part for part in parts))
        message.parts = tuple(parts)
        return message

    def __add__(self, after: str) -> "Message":
        return Message(self, after)

    def __radd__(self, before: str) -> "Message":
        return Message(before, self)


class Problem(Message):
    """What is wrong and how to put it right. `field` names the field or argument at fault, if there is one."""

    cause: str
    remedy: str
    field: str

    def __new__(cls, cause: str, remedy: str = "", *, field: str = "") -> Self:
        problem = super().__new__(cls, cause, " " if remedy else "", remedy)
        problem.cause = cause
        problem.remedy = remedy
        problem.field = field
        return problem

    def __radd__(self, before: str) -> "Problem":
        return Problem(before + self.cause, self.remedy, field=self.field)


def command(name: str, *arguments: str) -> Message:
    """A command, such as `command("case show", "EX-1")`. A page names the button or page that does the same."""
    return Message(Term("command", name, f"`{' '.join(['haztrace', name, *arguments])}`"))


def option(name: str, value: str = "") -> Message:
    """An option, such as `option("date-order", "dmy")`. A page names the box that does the same."""
    return Message(Term("option", name, f"--{name} {value}".rstrip()))


def field_name(name: str) -> Message:
    """A field of an item, such as `field_name("rate_source")`. A page writes it without underscores."""
    return Message(Term("field", name, name))


def in_terminal(text: str, elsewhere: str = "") -> Message:
    """Words that only help on the command line. A page says `elsewhere` in their place."""
    return Message(Term("terminal", elsewhere, text))


def joined(separator: str, messages: Iterable[str]) -> Message:
    """Like `separator.join(messages)`, but it keeps the terms."""
    pieces: list[str] = []
    for message in messages:
        pieces += [separator, message]
    return Message(*pieces[1:])


class HaztraceError(Exception):
    """Something a user can put right."""

    @property
    def message(self) -> str:
        """The same text as `str(error)`, with its terms."""
        return self.args[0] if len(self.args) == 1 and isinstance(self.args[0], str) else str(self)


class InputError(HaztraceError):
    """Bad input or a refused request. Nothing was written. `problems` holds one string for each thing that is wrong."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(one if isinstance(one, Problem) else Problem(one) for one in problems)
        if len(problems) == 1:
            super().__init__(self.problems[0])
        else:
            super().__init__(joined("\n  ", [f"{len(problems)} problems:", *problems]))


class ConflictError(HaztraceError):
    """Someone else changed the same thing first. Nothing was written."""


class StoreError(HaztraceError):
    """The log cannot be reached, read or written."""


class DamagedLogError(StoreError):
    """The journal is not what haztrace wrote."""


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """A sentence offering the nearest choices, with a leading space, or nothing."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in sorted(choices)}
    nearest = [by_lower[match] for match in get_close_matches(typed.lower(), by_lower, n=3, cutoff=0.7)]
    return f" Did you mean {' or '.join(nearest)}?" if nearest else ""
