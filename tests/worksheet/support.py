"""Drafts without a browser. A new item is named h, c or m, in lower case, and then anything."""

from haztrace.log.worksheets import Worksheets
from haztrace.workflow.worksheet.drafts import CellEdit, Draft, RowEdit
from haztrace.workflow.worksheet.layouts import layouts

KINDS = {"h": "Hazard", "c": "Cause", "m": "Mitigation", "r": "Requirement"}


def row(text):
    return tuple(item.strip("_") for item in text.split())


def review(log, rows=(), cells=(), layout="hazard-log"):
    """A row is "h c m" or "H-1 C-1 _ > H-1 C-1 m". A cell is (item, name, new) or (item, name, old, new)."""
    edits = []
    for text in rows:
        was, _, now = text.rpartition(">")
        edits.append(RowEdit(text, row(was) or None, row(now)))
    new = {item: KINDS[item[0]] for edit in edits for item in edit.now if item.islower()}
    typed = [CellEdit(*cell) if len(cell) > 3 else CellEdit(cell[0], cell[1], "", cell[2]) for cell in cells]
    return Worksheets(log).review(layouts()[layout], Draft(new, edits, typed))


def save(log, *arguments, **options):
    seen = review(log, *arguments, **options)
    assert not seen.refusals
    return Worksheets(log).save(seen, "Workshop")


def titled(**titles):
    return [(item, "title", title) for item, title in titles.items()]


def links(log):
    return {f"{link.from_id} {link.type} {link.to_id}" for link in log.network().links}


def rows(log, layout="hazard-log"):
    return [" ".join(item or "_" for item in items) for items in Worksheets(log).contents(layout).rows]


def refused(seen):
    return {(refusal.item, refusal.name): str(refusal.message) for refusal in seen.refusals}
