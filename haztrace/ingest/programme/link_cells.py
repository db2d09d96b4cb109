"""Cells that name other items, by their ids or their titles."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.text import excerpt, key, one_line, parse_name
from haztrace.ingest.batch import Batch
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind


class LinkCell(NamedTuple):
    """What one cell says that its row is linked to."""

    item: str
    kind: str
    link_type: str
    text: str
    source: Source


class _Candidates(NamedTuple):
    ids: set[str]
    by_title: dict[str, list[str]]


def enter_links(cells: Sequence[LinkCell], batch: Batch, transaction: Transaction) -> None:
    """Add the links to the batch. A name that is not known is left for the planner to report."""
    candidates = cache(partial(_candidates, batch, transaction))
    for cell in cells:
        with batch.noting(cell.source):
            for other in _named(cell.text, candidates(cell.kind, cell.link_type)):
                batch.link(cell.item, cell.link_type, other, cell.source)


def _candidates(batch: Batch, transaction: Transaction, kind: str, link_type: str) -> _Candidates:
    """The items at which such a link may end, as this import leaves them."""
    kinds = [end for end in KINDS if LINK_TYPES[link_type].allows(kind, end)]
    titles: dict[str, str] = {}
    for end in kinds:
        titles |= {node.id: node.title for node in nodes_of_kind(transaction.graph, end)}
    for draft in batch.items.values():
        if draft.kind in kinds:
            titles[draft.id] = str(draft.values.get("title") or titles.get(draft.id, ""))
    by_title = defaultdict(list)
    for item, title in titles.items():
        if key(title):
            by_title[key(title)].append(item)
    return _Candidates(set(titles), by_title)


def _named(text: str, candidates: _Candidates, separators: Sequence[str] = (r"[;\n]", ",")) -> list[str]:
    """A title may hold a comma, so the text is divided only where it names nothing as a whole."""
    name = one_line(text)
    if not name:
        return []
    if name in candidates.ids:
        return [name]
    titled = candidates.by_title.get(key(name), [])
    if len(titled) > 1:
        raise InputError(f"'{excerpt(name)}' is the title of {listing(sorted(titled))}. Give the id instead.")
    if titled:
        return titled
    if not separators:
        return [parse_name(name, "id")]
    found = []
    for part in re.split(separators[0], text):
        found += _named(part, candidates, separators[1:])
    return found
