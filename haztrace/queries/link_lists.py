"""The lists of link types in the .cypher files, derived from the roles of the link types.

A comment such as `// links: impact + ARISES_IN - RESULT_OF` says what the next line of the query follows: the link
types with a role (lower case), with single types (upper case) added or taken away.
"""

import re
from typing import get_args

from haztrace.graph_schema.declarations import Role
from haztrace.graph_schema.links import LINK_TYPES, links_with

_COMMENTED_LIST = re.compile(r"(?P<before>// links: (?P<formula>.+)\n.*?\[\w*:)[A-Z_|]+")
_ROLES: dict[str, Role] = {role: role for role in get_args(Role)}


def with_derived_lists(query: str) -> str:
    """The query, with the list under each `// links:` comment written afresh."""

    def rewritten(match: re.Match[str]) -> str:
        return match["before"] + "|".join(sorted(_link_types(match["formula"])))

    return _COMMENTED_LIST.sub(rewritten, query)


def underived_lists(query: str) -> list[str]:
    """The lists of two or more link types that have no `// links:` comment."""
    return re.findall(r"[A-Z_]+(?:\s*\|\s*:?[A-Z_]+)+", _COMMENTED_LIST.sub("", query))


def _link_types(formula: str) -> set[str]:
    found: set[str] = set()
    for sign, word in re.findall(r"([+-]?) *(\w+)", formula):
        named = links_with(_ROLES[word]) if word in _ROLES else {LINK_TYPES[word].name}
        if sign == "-":
            found -= named
        else:
            found |= named
    return found
