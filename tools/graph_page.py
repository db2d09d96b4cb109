"""Writes the tables of kinds and link types in docs/graph.md from the declarations in haztrace/graph_schema/areas.

Usage: python tools/graph_page.py
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import get_args

from haztrace.graph_schema.declarations import Role
from haztrace.graph_schema.declared import KINDS, LINK_TYPES

PAGE = Path(__file__).parents[1] / "docs" / "graph.md"


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _kinds() -> list[str]:
    rows = []
    for kind in KINDS.values():
        remark = ". Only its own commands write it." if kind.managed else ""
        rows.append(f"| `{kind.name}` | {kind.summary}{remark} | {_names(field.name for field in kind.own_fields)} |")
    return rows


def _link_types() -> list[str]:
    rows = []
    for link_type in LINK_TYPES.values():
        roles = ", ".join(role for role in get_args(Role) if role in link_type.roles)
        rows.append(f"| `{link_type.name}` | {link_type.describe()} | {roles} |")
    return rows


def _with_rows(page: str, first_heading: str, rows: list[str]) -> str:
    table = re.compile(rf"^(\| {first_heading} \|.*\n.*\n)(\|.*\n)*", re.MULTILINE)
    return table.sub(lambda match: match[1] + "\n".join(rows) + "\n", page)


def graph_page() -> str:
    """The page as it stands, with the rows of the two tables written afresh."""
    page = _with_rows(PAGE.read_text(encoding="utf-8"), "kind", _kinds())
    return _with_rows(page, "link type", _link_types())


if __name__ == "__main__":
    PAGE.write_text(graph_page(), encoding="utf-8", newline="\n")
