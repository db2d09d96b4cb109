"""The order in which ids are shown, which is the same on every store."""

import re
from collections.abc import Iterable
from functools import lru_cache

from haztrace.graph_schema.records import Node

_DIGITS = re.compile(r"[0-9]+")
_DIGEST = re.compile(r"[A-Z]\.[0-9a-f]{8}$")


@lru_cache(maxsize=20_000)
def natural(text: str) -> tuple[str, str]:
    """A sort key that puts H-2 before H-10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), text.casefold()), text


def is_generated(item: str) -> bool:
    """Whether an import made this id, such as HAZ.6592129a, for a row that had none."""
    return bool(_DIGEST.search(item))


def in_order(ids: Iterable[str]) -> tuple[str, ...]:
    """The ids in natural order."""
    return tuple(sorted(ids, key=natural))


def by_id(nodes: Iterable[Node]) -> list[Node]:
    """The items in the natural order of their ids."""
    return sorted(nodes, key=lambda node: natural(node.id))
