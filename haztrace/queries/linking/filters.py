"""Choosing the items at one end of a link by FIELD=VALUE."""

import fnmatch
import re
from collections.abc import Iterable, Mapping, Sequence

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.kinds import KINDS, kind_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key

Filters = Mapping[str, str | float | Sequence[str]]

_FOR_THE_DOCUMENT = ("document", "source", "source_document", "source_file", "file")


def filtered(nodes: Sequence[Node], filters: Filters) -> list[Node]:
    """The items that have, in every field that is named, one of the values given for it."""
    chosen = list(nodes)
    for typed, given in filters.items():
        name = key(typed)
        wanted = [str(value) for value in given] if isinstance(given, list | tuple) else [str(given)]
        if name == "kind":
            kinds = {kind_named(value).name for value in wanted}
            chosen = [node for node in chosen if node.kind in kinds]
            continue
        pattern = re.compile("|".join(map(_pattern, wanted)), re.IGNORECASE)
        spellings = [] if name == "id" else _spellings(nodes, typed)
        chosen = [node for node in chosen if any(map(pattern.match, _values(node, name, spellings)))]
    return chosen


def document_of(node: Node) -> str:
    """The specification that holds an item, or else the file that last wrote it."""
    return str(node.fields.get("reqif_document", node.source_file))


def _pattern(value: str) -> str:
    """Only * and ? are wildcards: brackets are common in ids and names."""
    return fnmatch.translate(value.strip().replace("[", "[[]"))


def _spellings(nodes: Iterable[Node], typed: str) -> list[str]:
    """The names under which items keep this field."""
    names: set[str] = set()
    for node in nodes:
        names.update(node.fields)
    for kind in {node.kind for node in nodes}:
        names.update(KINDS[kind].fields)
    spellings = [name for name in names if key(name) == key(typed)]
    if names and not spellings and key(typed) not in _FOR_THE_DOCUMENT:
        hint = did_you_mean(typed, sorted(names)) or " Use kind, id, document or the name of a field."
        raise InputError(f"No item at that end of the link has a field '{typed}'.{hint}")
    return spellings


def _values(node: Node, name: str, spellings: Sequence[str]) -> list[str]:
    if name == "id":
        return [node.id]
    values = []
    for spelling in spellings:
        value = node.fields.get(spelling)
        if isinstance(value, float):
            values.append(str(value).removesuffix(".0"))
        if value is not None:
            values.append(str(value))
    if name in _FOR_THE_DOCUMENT:
        values += filter(None, (document_of(node), node.source_file, node.source_sheet))
    return values or [""]
