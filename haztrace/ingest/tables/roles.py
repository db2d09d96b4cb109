"""Giving the columns of a table their roles, from lists of headings."""

import re
from collections.abc import Mapping, Sequence

from haztrace.graph_schema.text import key


def bare(heading: str) -> str:
    """A heading in a form fit for comparing, without its remarks in brackets."""
    words = key(re.sub(r"\([^()]*\)", " ", heading[:200]).replace("#", " no"))
    return re.sub(r"(^|_)(number|nr)$", r"\1no", words)


def columns_of(headings: Sequence[str], roles: Mapping[str, str]) -> dict[str, int]:
    """The column of each role that has one. `roles` gives the headings of each, the most telling first."""
    free = {bare(heading): column for column, heading in reversed(list(enumerate(headings)))}
    found = {}
    for role, spellings in roles.items():
        spelling = next((spelling for spelling in spellings.split() if spelling in free), None)
        if spelling:
            found[role] = free.pop(spelling)
    return found
