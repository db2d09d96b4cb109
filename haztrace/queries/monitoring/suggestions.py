"""The occurrences that match no hazard, and the hazards that they may belong to."""

import heapq
from collections import defaultdict
from collections.abc import Collection

from haztrace.analysis.hazards.scope import TOWARDS_HAZARDS
from haztrace.analysis.monitoring.incident_codes import code_of
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.subgraph import reach
from haztrace.analysis.text_similarity import Likeness
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.linking.suggesting import text_of
from haztrace.queries.monitoring.case_views import case_views
from haztrace.queries.monitoring.cases import all_cases
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.monitoring.results import Suggestion, Unclassified
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import natural

_SUGGESTIONS, _WORDS_SHOWN = 3, 4
_SUGGESTED_FOR_A_CODE = 3
_SUGGESTED_FOR_A_FILE = 200
_FOR_EQUIPMENT = 0.3  # added to a cosine
_FROM_UNITS = TOWARDS_HAZARDS | {"INSTANCE_OF"}


def unclassified(transaction: Transaction) -> Rows[Unclassified]:
    record = WholeRecord(transaction)
    if not record.unmatched:
        return Rows()
    cases = {case.occurrence: case for case in case_views(transaction, all_cases(record)) if case.is_open}
    for occurrence, shared in list(cases.items()):
        for node in record.sharing_a_case.get(occurrence or "", ()):
            cases.setdefault(node.id, shared)
    suggester = _Suggester(transaction, record.hazards, [node for node, _ in record.unmatched])
    return Rows(
        Unclassified(
            node.id,
            node.title,
            iso(occurrence.day),
            **{name: str(node.fields.get(name, "")) for name in ("description", "location", "equipment")},
            case=case.id if (case := cases.get(node.id)) else None,
            report_due=case.report_due if case else None,
            suggestions=suggester.suggest(node) if _is_next_in_line(node, record) else Rows(),
        )
        for node, occurrence in record.unmatched
    )


def _is_next_in_line(occurrence: Node, record: WholeRecord) -> bool:
    """Suggestions take time, so of the many that share a case only the oldest get them."""
    most = _SUGGESTED_FOR_A_CODE if code_of(occurrence) else _SUGGESTED_FOR_A_FILE
    return any(node is occurrence for node in record.sharing_a_case[occurrence.id][:most])


class _Suggester:
    def __init__(self, transaction: Transaction, hazards: Collection[Node], occurrences: Collection[Node]) -> None:
        self._hazards = {hazard.id: hazard for hazard in hazards}
        self._traversal = traversal = Traversal(transaction, hazards)
        texts = {hazard.id: text_of(hazard) for hazard in hazards}
        for link in traversal.step("monitoring/precursors", self._hazards):
            texts[link.end] += f" {text_of(traversal.found.nodes[link.start])}"
        self._likeness = Likeness(texts | {node.id: text_of(node) for node in occurrences})
        self._equipment = self._find_equipment(transaction, occurrences)
        self._reached: dict[str, list[str]] = {}

    def suggest(self, occurrence: Node) -> Rows[Suggestion]:
        scores, reasons = defaultdict[str, float](float), defaultdict(list)
        by_stem, by_letters = self._likeness.cosines(occurrence.id)
        for place in by_stem[: len(self._hazards)].nonzero()[0]:  # the hazards come first in the index
            scores[self._likeness.names[place]] = float(by_stem[place] + by_letters[place]) / 2
        linked = {hazard: unit for unit in sorted(self._equipment[occurrence.id]) for hazard in self._hazards_of(unit)}
        for hazard, unit in linked.items():
            scores[hazard] += _FOR_EQUIPMENT
            reasons[hazard].append(f"depends on {unit}")
        best = heapq.nsmallest(_SUGGESTIONS, scores, key=lambda hazard: (-round(scores[hazard], 3), natural(hazard)))
        for hazard in best:
            words = self._likeness.shared_words(occurrence.id, hazard)
            if words:
                reasons[hazard].insert(0, f"shares {', '.join(words[:_WORDS_SHOWN])}")
        return Rows(
            Suggestion(hazard, self._hazards[hazard].title, round(scores[hazard], 3), "; ".join(reasons[hazard]))
            for hazard in best
        )

    def _find_equipment(self, transaction: Transaction, occurrences: Collection[Node]) -> dict[str, set[str]]:
        """The units that each involves, and the unit or component that it names."""
        graph, traversal = transaction.graph, self._traversal
        things = {node.id: node for kind in ("Component", "ConfigItem") for node in nodes_of_kind(graph, kind)}
        named = {key(text): item for item in sorted(things) for text in (things[item].title, item) if key(text)}
        equipment = defaultdict(set)
        for link in graph.edges_from(node.id for node in occurrences):
            if link.type == "INVOLVES" and link.end in things:
                equipment[link.start].add(link.end)
        for node in occurrences:
            equipment[node.id].update(filter(None, [named.get(key(str(node.fields.get("equipment", ""))))]))
        used = set().union(*equipment.values())
        traversal.found.nodes |= {item: things[item] for item in used}
        traversal.walk("above", used)
        traversal.step("hazards_of_functions", traversal.of_kind(traversal.found.nodes, "Function"))
        return equipment

    def _hazards_of(self, unit: str) -> list[str]:
        graph = self._traversal.found

        def onwards(item: str) -> list[str]:
            if graph.nodes[item].kind == "Function":
                return graph.starts(item, ("ARISES_IN",))
            return [] if item in self._hazards else graph.ends(item, _FROM_UNITS)

        if unit not in self._reached:
            self._reached[unit] = [item for item in reach([unit], onwards) if item in self._hazards]
        return self._reached[unit]
