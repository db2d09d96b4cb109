"""A workbook whose numbers the log holds without their format, as release 0.1 read them, is still read that way."""

from collections.abc import Sequence

from haztrace.ingest.files.sheet import Sheet
from haztrace.ingest.files.spreadsheets.cells import Padded
from haztrace.platform.graph import Graph
from haztrace.queries.library import find_nodes


def keep_bare_numbers(sheets: Sequence[Sheet], graph: Graph) -> None:
    """Otherwise hazard 7 would come in a second time as 007."""
    rows = [row for sheet in sheets for row in sheet.rows if Padded in map(type, row)]
    if not rows:
        return
    numbers = [cell for row in rows for cell in row if isinstance(cell, Padded)]
    texts = {cell for row in rows for cell in row}
    named = graph.nodes({*map(str, numbers), *(str(number.bare) for number in numbers)})
    own = find_nodes(graph, "items_from_files", files=[sheets[0].file])
    own += (node for node in named.values() if node.title in texts)  # the file may have been renamed
    known = {text for node in own for text in (node.id, *node.fields.values())}
    if known.isdisjoint(numbers) and any(number.bare in known for number in numbers):
        for row in rows:
            row[:] = [cell.bare if isinstance(cell, Padded) else cell for cell in row]
