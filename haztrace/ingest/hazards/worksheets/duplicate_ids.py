"""Telling apart the rows of an FMEA that would have the same id, in a way that survives sorting and new rows."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.ingest.batch import Batch, digest
from haztrace.ingest.hazards.worksheets.id_styles import unprefixed
from haztrace.ingest.hazards.worksheets.listed_items import ListedItem

_MOST_COMPARISONS = 10_000
_SUFFIXED = re.compile(r"(.+)\.([0-9a-f]{8})")


def separate_duplicates(entries: list[ListedItem], earlier: Sequence[Node], batch: Batch) -> list[ListedItem]:
    """A twin gets a suffix made from its other cells. One that the log knows without a suffix stays so."""
    families = defaultdict(list)
    for entry in entries:
        families[entry.id].append(entry)
    known = _by_plain_id(earlier, families.keys())
    for item, twins in families.items():
        if len(twins) > 1 or known[item].keys() - {""}:
            _name(twins, known[item], batch)
    distinct: dict[str, ListedItem] = {}
    for entry in entries:
        if (first := distinct.setdefault(entry.id, entry)) is not entry:
            batch.warn(entry.rows[0].source, f"counted once: it is the same as row {first.rows[0].source.row}.")
            first.rows += entry.rows
    return list(distinct.values())


def _by_plain_id(nodes: Sequence[Node], ids: Collection[str]) -> dict[str, dict[str, Node]]:
    """The log's items for each id, by their suffix, whatever prefix they were given."""
    known: dict[str, dict[str, Node]] = defaultdict(dict)
    for node in (node for node in nodes if node.kind == "Cause"):
        suffixed = _SUFFIXED.fullmatch(node.id)
        for item, suffix in [(node.id, ""), *([(suffixed[1], suffixed[2])] if suffixed else [])]:
            if plain := next((rest for _, rest in unprefixed(item) if rest in ids), None):
                known[plain][suffix] = node
    return known


def _name(twins: list[ListedItem], known: dict[str, Node], batch: Batch) -> None:
    item = twins[0].id
    if twins[0].is_typed and len({twin.title.casefold() for twin in twins}) > 1:
        rows = ", ".join(str(twin.rows[0].source.row) for twin in twins)
        batch.warn(twins[0].rows[0].source, f"rows {rows} share the id {item}, so a suffix tells them apart.")
    suffixes = _suffixes(twins)
    unknown = [at for at, suffix in enumerate(suffixes) if suffix not in known]
    # A twin whose wording changed takes over the id that no row has any more, if its cells are mostly the same.
    free = {suffix: node for suffix, node in known.items() if suffix not in suffixes}
    free = free if len(free) * len(unknown) <= _MOST_COMPARISONS else {}
    likeness = [(_likeness(twins[at], node), suffixes[at], at, old) for at in unknown for old, node in free.items()]
    for alike, _, at, old in sorted(likeness, reverse=True):
        if at in unknown and old in free and (alike > 0.5 or (not old and not twins[at].is_typed)):
            unknown.remove(at)
            del free[old]
            suffixes = [old if suffix == suffixes[at] else suffix for suffix in suffixes]
    for twin, suffix in zip(twins, suffixes, strict=True):
        twin.id = f"{item}.{suffix}" if suffix else item


def _suffixes(twins: list[ListedItem]) -> list[str]:
    if twins[0].is_typed:
        return [digest(twin.title) for twin in twins]
    return [digest(*sorted(filter(None, twin.rows[0].cells))) for twin in twins]


def _likeness(entry: ListedItem, node: Node) -> float:
    cells = {one_line(cell).casefold() for row in entry.rows for cell in row.cells}
    values = [one_line(str(value)).casefold() for value in node.fields.values()]
    return sum(value in cells for value in values) / len(values) if values else 0
