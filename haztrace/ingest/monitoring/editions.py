"""What a table of occurrences said when it was last imported, and whether a new row corrects one of those."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection

from haztrace.graph_schema.records import Node
from haztrace.ingest.monitoring.occurrence_matching import Values, day_in, wording
from haztrace.ingest.provenance import table_of
from haztrace.platform.change_sets import Source
from haztrace.platform.graph import Graph
from haztrace.queries.library import find_nodes
from haztrace.queries.views import by_id


class EarlierEdition:
    """The occurrences that the log has from this table, or from one of another name that it mostly repeats."""

    def __init__(self, graph: Graph, table: Source, repeated: Collection[Node]) -> None:
        kept = Counter(map(table_of, repeated))
        found = find_nodes(graph, "items_from_files", files=sorted({one.file for one in (table, *kept)}))
        occurrences = [node for node in by_id(found) if node.kind == "Occurrence"]
        sizes = Counter(map(table_of, occurrences))
        self.tables = {table} | {other for other in kept if other.file and 2 * kept[other] >= sizes[other]}
        self.nodes = [node for node in occurrences if table_of(node) in self.tables]
        rest = [node.fields for node in repeated if table_of(node) in self.tables]
        self._days = sorted(map(day_in, rest))
        self._wordings = set(map(wording, rest))

    def is_corrected(self, old: Values, new: Values) -> bool:
        """Whether a new row may correct a lost one. It cannot if the file is a new extract, or a rolling list."""
        days = self._days
        was = day_in(old)
        now = day_in(new)
        if not days:
            return False
        place = bisect_right if was < now else bisect_left
        keeps_its_place = place(days, was) == place(days, now)
        is_usual = not old.get("description") or wording(old) in self._wordings
        signs_of_another = (was <= days[0]) + (now >= days[-1]) + is_usual
        return keeps_its_place or signs_of_another < 2
