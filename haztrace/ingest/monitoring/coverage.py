"""Naming the occurrences that an import leaves outside any exposure."""

from collections import defaultdict

from haztrace.analysis.monitoring.exposure import measuring_systems, outside_exposure
from haztrace.analysis.monitoring.occurrences import Cells, cells_of
from haztrace.analysis.monitoring.periods import Period
from haztrace.analysis.monitoring.stored_values import period_of
from haztrace.analysis.monitoring.timeline import Timeline
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Edge, Node
from haztrace.ingest.monitoring.deferred_import import DeferredImport
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.exposure import periods_of
from haztrace.queries.monitoring.occurrences import cells_by_subject, read_occurrences
from haztrace.queries.traversal import Traversal, items_of
from haztrace.queries.views import natural


class Coverage(DeferredImport):
    """Runs once the occurrences and the exposure are in the batch."""

    def __call__(self, transaction: Transaction) -> None:
        new_cells, new_periods = self._in_the_files()
        structure = [link for link in self._batch.links if link.type in links_with("placement")]
        stored = transaction.graph.nodes({*new_cells, *new_periods, *items_of(structure)})
        traversal = Traversal(transaction, stored.values())
        within = {link.start for link in traversal.walk("monitoring/within", new_periods.keys() & stored.keys())}
        traversal.walk("monitoring/settings_above", list(traversal.found.nodes))
        periods = periods_of(transaction.graph, traversal.of_kind(traversal.found.nodes, "System"))
        for system, more in new_periods.items():
            periods[system] = periods.get(system, []) + more
        for link in structure:
            traversal.found.add_edge(Edge(link, "", ""))
        old_cells = cells_by_subject(transaction, traversal.of_kind(within, "Hazard"))
        timelines: dict[tuple[str, ...], Timeline] = {}
        for hazard in sorted({*new_cells, *old_cells}, key=natural):
            systems = measuring_systems(traversal.found, [hazard], periods)
            if systems:
                if systems not in timelines:
                    timelines[systems] = Timeline(period for system in systems for period in periods[system])
                cells = {row[0]: row for row in (*old_cells.get(hazard, ()), *new_cells.get(hazard, ()))}
                if sentence := outside_exposure(
                    read_occurrences(transaction, cells.values(), None), timelines[systems]
                ):
                    self._batch.warnings.append(f"{hazard}: {sentence}")

    def _in_the_files(self) -> tuple[dict[str, list[Cells]], dict[str, list[Period]]]:
        cells = defaultdict(list)
        periods = defaultdict(list)
        for link in self._batch.links:
            draft = self._batch.items.get(link.start) if link.type in links_with("rate") else None
            if draft is None:
                continue
            node = Node(
                draft.id, draft.kind, {name: value for name, value in draft.values.items() if value is not None}
            )
            if draft.kind == "Occurrence" and "date" in node.fields:
                cells[link.end].append(cells_of(node))
            elif period := period_of(node, link.end):
                periods[link.end].append(period)
        return dict(cells), dict(periods)
