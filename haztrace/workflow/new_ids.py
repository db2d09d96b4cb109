"""Automatic ids, which continue the pattern that the log already uses for a kind."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher

_NUMBERED = re.compile(r"(?P<prefix>|.*[^0-9])(?P<number>[0-9]{1,9})")
_MADE_BY_IMPORT = re.compile(r"[.-][0-9a-f]{8,}$")  # a digest of the item's words
_FIRST_PREFIXES = {
    "Hazard": "H-",
    "Cause": "C-",
    "Mitigation": "M-",
    "Requirement": "R-",
    "Test": "T-",
    "Change": "ECN-",
}


class IdPattern(NamedTuple):
    """How the ids of a kind are written, and the next free number."""

    prefix: str
    digits: int  # a shorter number gets leading zeros
    number: int

    def __str__(self) -> str:
        return f"{self.prefix}{self.number:0{self.digits}}"


def next_id(transaction: Transaction, kind: str) -> IdPattern:
    """The id for the next item of a kind. The number of a retired item, or of another kind's, is never used again."""
    ids: list[str] = []
    for retired in (False, True):
        ids += (row["id"] for row in transaction.graph.query(cypher("browsing/titles"), kind=kind, retired=retired))
    prefix, digits = _usual_pattern(kind, ids)
    highest = 0
    for row in transaction.graph.query(cypher("ids_beginning"), beginning=prefix.lower()):
        match = _NUMBERED.fullmatch(row["id"])
        if match and match["prefix"].lower() == prefix.lower():
            highest = max(highest, int(match["number"]))
    return IdPattern(prefix, digits, highest + 1)


class NewIds:
    """Gives out the ids for one change set. `reserved` holds the ids that its author chose for other new items."""

    def __init__(self, transaction: Transaction, reserved: Iterable[str] = ()) -> None:
        self._transaction = transaction
        self._taken = {item.lower() for item in reserved}
        self._next: dict[str, IdPattern] = {}

    def take(self, kind: str) -> str:
        """An id that neither the log nor this change set holds."""
        pattern = self._next.get(kind) or next_id(self._transaction, kind)
        while str(pattern).lower() in self._taken:
            pattern = pattern._replace(number=pattern.number + 1)
        self._next[kind] = pattern
        self._taken.add(str(pattern).lower())
        return str(pattern)


def _usual_pattern(kind: str, ids: Iterable[str]) -> tuple[str, int]:
    """The commonest prefix, and the number of digits that follow it."""
    numbers: dict[str, list[str]] = defaultdict(list)
    for item in ids:
        match = _NUMBERED.fullmatch(item)
        if match and not _MADE_BY_IMPORT.search(item):
            numbers[match["prefix"]].append(match["number"])
    if not numbers:
        return _first_prefix(kind), 1
    prefix = min(numbers, key=lambda prefix: (-len(numbers[prefix]), len(prefix), prefix))
    padded = [len(number) for number in numbers[prefix] if number.startswith("0")]
    return prefix, max(padded, default=1)


def _first_prefix(kind: str) -> str:
    """For a kind with no numbered id yet: H- for Hazard, SYS- for System, and FE- for FaultEvent."""
    if kind in _FIRST_PREFIXES:
        return _FIRST_PREFIXES[kind]
    capitals = re.sub("[^A-Z]", "", kind)
    return f"{capitals if len(capitals) > 1 else kind[:3].upper()}-"
