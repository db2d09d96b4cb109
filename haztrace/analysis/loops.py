"""Finding items that rest on themselves."""

from collections import defaultdict
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from haztrace.graph_schema.records import LinkKey


def find_loops(links: Iterable[LinkKey]) -> list[list[str]]:
    """Each group of items that all lead to one another, sorted."""
    successors = defaultdict(list)
    links = list(links)
    midway = {link.start for link in links} & {link.end for link in links}
    for link in links:
        if link.start in midway and link.end in midway:
            successors[link.start].append(link.end)
    try:
        TopologicalSorter(successors).prepare()
    except CycleError:
        import networkx  # slow to import, and most logs have no loop

        graph = networkx.DiGraph(successors)
        groups = map(sorted, networkx.strongly_connected_components(graph))
        return sorted(group for group in groups if len(group) > 1 or graph.has_edge(group[0], group[0]))
    return []
