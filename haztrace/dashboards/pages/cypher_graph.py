"""Drawing the paths and links that a query returned."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from haztrace.analysis.subgraph import reach
from haztrace.dashboards.parts.graphs import Box, draw_graph, item_box, side
from haztrace.dashboards.parts.layout import Side
from haztrace.dashboards.visit import Visit
from haztrace.queries.adhoc import is_path
from haztrace.queries.results import Link
from haztrace.queries.rows import Json

Step = tuple[str, str, str]  # an id, a link type and an id, in either direction


def steps_in(rows: Sequence[Json]) -> frozenset[Step]:
    """The links on each path, and those that a row names in the columns from_id, type and to_id."""
    steps = set()
    for row in rows:
        named = (row.get("from_id"), row.get("type"), row.get("to_id"))
        if all(isinstance(part, str) for part in named):
            steps.add((row["from_id"], row["type"], row["to_id"]))
        for path in filter(is_path, row.values()):
            for (near, far), link in zip(pairwise(path["nodes"]), path["relationships"], strict=True):
                steps.add((near["id"], link["type"], far["id"]))
    return frozenset(steps)


def draw_links(visit: Visit, links: Sequence[Link]) -> None:
    """The arrows point to the right. A drawing that must be cut short keeps the side with fewer items."""
    onwards = side((link.from_id, link.to_id) for link in links)
    backwards = side((link.to_id, link.from_id) for link in links)
    starts = [item for item in onwards if item not in backwards]
    ends = [item for item in backwards if item not in onwards]

    def boxes(ids: Collection[str]) -> list[Box]:
        return [item_box(item) for item in visit.items(ids).values()]

    if len(ends) <= len(starts):
        draw_graph("", boxes, links, _with_roots(backwards, ends), {})
    else:
        draw_graph("", boxes, links, {}, _with_roots(onwards, starts))


def _with_roots(way: Side, first: Sequence[str]) -> Side:
    """Join the first items to the hidden root, and also one item of each loop that they do not lead to."""
    roots = []
    reached: set[str] = set()
    for item in [*first, *way]:
        if item not in reached:
            roots.append(item)
            reached |= reach([item], lambda near: way.get(near, ()), skip=reached)
    return {**way, "": roots}
