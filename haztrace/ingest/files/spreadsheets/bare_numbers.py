"""A workbook whose numbers the log holds without their format, as release 0.1 read them, is still read that way."""

from collections.abc import Sequence
from itertools import chain

from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.files.spreadsheets.cells import Padded
from haztrace.platform.graph import Graph
from haztrace.queries.library import find_nodes


def keep_bare_numbers(sheets: Sequence[Sheet], graph: Graph) -> None:
    """Read 007 as 7 if the log has it so. Otherwise that hazard would be imported a second time."""
    rows: list[list[str]] = []
    for sheet in sheets:
        rows += [row for row in sheet.rows if Padded in map(type, row)]
    if rows and _log_has_them_bare(rows, sheets[0].file, graph):
        for row in rows:
            row[:] = [cell.bare if isinstance(cell, Padded) else cell for cell in row]


def _log_has_them_bare(rows: list[list[str]], file: str, graph: Graph) -> bool:
    cells = list(chain.from_iterable(rows))
    numbers = [cell for cell in cells if isinstance(cell, Padded)]
    padded = set(map(str, numbers))
    bare = {str(number.bare) for number in numbers}
    texts = set(cells)
    own = find_nodes(graph, "items_from_files", files=[file])
    own += [node for node in graph.nodes(padded | bare).values() if node.title in texts]  # if the file was renamed
    known = {text for node in own for text in (node.id, *node.fields.values())}
    return known.isdisjoint(padded) and not known.isdisjoint(bare)
