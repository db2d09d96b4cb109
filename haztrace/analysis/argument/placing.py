"""Which elements of the argument a finding belongs to."""

from collections.abc import Collection, Mapping

from haztrace.analysis.argument.structure import Element, Structure
from haztrace.analysis.argument.top_claims import ALL_HAZARDS, GENERAL_CLAIMS, THE_LOG, general_claim
from haztrace.analysis.evidence.verdict_rules import RESTS_ON
from haztrace.analysis.rules import Rule
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.areas.argument import ELEMENT
from haztrace.graph_schema.links import LINK_TYPES, links_with

# By area, the id of the element beneath a hazard's claim that takes the findings on the hazard itself.
_PARTS_OF_A_HAZARD = {"hazards": "G:acceptance:", "fault_trees": "G:trees:", "monitoring": "Sn:service:"}
_UPWARDS = links_with("approval")


class Places:
    """`by_item` gives the element that stands for an item. Equipment, events and records have none."""

    def __init__(self, graph: Subgraph, structure: Structure, top: Element, by_item: Mapping[str, Element]) -> None:
        self._graph = graph
        self._structure = structure
        self._top = top
        self._by_item = by_item

    def of_evidence(self, item: str) -> list[Element]:
        """The nearest claims whose verdict a gap in the item lowers."""
        return self._nearest(item, RESTS_ON, passing=("Document", "Assumption", "System", "FaultEvent"))

    def of_item(self, item: str) -> list[Element]:
        """Its own element, or else the nearest above it, or else those of the items that it is a record about."""
        if item not in self._graph.nodes:
            return []
        elements = self._nearest(item, _UPWARDS)
        if not elements and self._graph.nodes[item].kind != ELEMENT:
            for subject in sorted(self._graph.ends(item, LINK_TYPES)):
                elements += self._nearest(subject, _UPWARDS)
        return elements

    def of_finding(self, rule: Rule, item: str) -> list[Element]:
        """Never empty, so a rule that is added later has a place."""
        if rule.name == "no-hazards":
            return [self._structure.elements[ALL_HAZARDS]]
        elements = self.of_item(item)
        if rule.area in _PARTS_OF_A_HAZARD and item in self._graph.nodes and self._graph.nodes[item].kind == "Hazard":
            part = self._structure.elements.get(_PARTS_OF_A_HAZARD[rule.area] + item)
            elements = [part] if part else elements
        if rule.area in GENERAL_CLAIMS:
            elements.append(general_claim(self._structure, self._top, rule.area))
        return elements or [self.general()]

    def general(self) -> Element:
        """The place of whatever belongs to no claim."""
        return general_claim(self._structure, self._top, THE_LOG)

    def _nearest(self, item: str, upwards: Collection[str], passing: Collection[str] = ()) -> list[Element]:
        """Climb from the item until each path meets an element. Those of the kinds in `passing` do not count."""

        def has_element(candidate: str) -> bool:
            return candidate in self._by_item and self._graph.nodes[candidate].kind not in passing

        reached = reach([item], lambda current: [] if has_element(current) else self._graph.ends(current, upwards))
        return [self._by_item[candidate] for candidate in sorted(reached) if has_element(candidate)]
