"""Ids that stand inside the titles, as in 'H-1: Overrun', where a sheet has no column for them."""

import re
from collections.abc import Sequence

from haztrace.ingest.hazards.worksheets.layout import Layout
from haztrace.ingest.hazards.worksheets.listed_items import ListedItem
from haztrace.ingest.hazards.worksheets.log_view import LogView
from haztrace.ingest.tables.mentions import Mention, mention

_BRACKETED = re.compile(r"(\S+) \(([^()]+)\)")


def take_ids_from_titles(items: Sequence[ListedItem], layout: Layout, log: LogView) -> None:
    """Only if most titles have one, and no two the same: 'CP10:' before several texts is an equipment tag."""
    if "id" in layout.columns or layout.kind == "Cause":
        return
    labelled = [item for item in items if _named(item).id]
    ids = {_named(item).id for item in labelled}
    if len(ids) < len(labelled) or len(labelled) * 2 <= len(items):
        return
    if any(log.titled(layout.kind, item.title) for item in labelled):  # an earlier release made ids from the titles
        return
    for item in labelled:
        named = _named(item)
        item.id = named.id
        item.title = named.text
        item.has_own_id = True


def _named(item: ListedItem) -> Mention:
    """'H-1 (Overrun)' is the same as 'H-1: Overrun'."""
    bracketed = _BRACKETED.fullmatch(item.title)
    return mention(f"{bracketed[1]}: {bracketed[2]}" if bracketed else item.title)
