"""The links that must be made and removed, so that the log says what the edited rows say."""

from collections import defaultdict
from collections.abc import Sequence

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import LinkKey
from haztrace.workflow.worksheet.drafts import RowEdit
from haztrace.workflow.worksheet.layouts import Part
from haztrace.workflow.worksheet.rows import Row, links_in, rows_of


def links_dropped(graph: Subgraph, parts: Sequence[Part], edits: Sequence[RowEdit]) -> list[LinkKey]:
    """The links that an edited row stated, and that no row of the same first item still states.

    A cause that is taken off a hazard keeps its own controls, because it may cause other hazards too.
    """
    by_first: dict[str, list[RowEdit]] = defaultdict(list)
    for edit in edits:
        by_first[edit.was[0] if edit.was else edit.now[0]].append(edit)
    added = {link for edit in edits for link in links_added(parts, edit)}
    dropped = []
    for first, own in by_first.items():
        before = [edit.was for edit in own if edit.was]
        if not before or first not in graph.nodes:
            continue
        after = [row for row in rows_of(graph, parts, first) if row not in before] + [edit.now for edit in own]
        remaining = {item for row in after for item in row}
        stated = set(_links_of(parts, after))
        for link in _links_of(parts, before):
            if link in graph.edges and link.end in remaining and link not in stated and link not in added:
                dropped.append(link)
    return list(dict.fromkeys(dropped))


def links_added(parts: Sequence[Part], edit: RowEdit) -> list[LinkKey]:
    """The links that the row states now, and did not state before."""
    before = links_in(parts, edit.was) if edit.was else []
    return [link for link in links_in(parts, edit.now) if link not in before]


def links_lost(graph: Subgraph, parts: Sequence[Part], edit: RowEdit) -> list[LinkKey]:
    """The links that the row's author kept, but that someone else has removed since."""
    before = links_in(parts, edit.was) if edit.was else []
    return [link for link in links_in(parts, edit.now) if link in before and link not in graph.edges]


def _links_of(parts: Sequence[Part], rows: Sequence[Row]) -> list[LinkKey]:
    return [link for row in rows for link in links_in(parts, row)]
