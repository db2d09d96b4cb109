"""The elements of an argument, in the words of gsn2x."""

from collections.abc import Collection
from typing import Any

from haztrace.analysis.argument.claims import is_generated
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.areas.argument import GOAL, STRATEGY
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import clean
from haztrace.ingest.argument import gsn_format
from haztrace.queries.argument.results import Argument, ArgumentElement

_WRITTEN_AFRESH = ("text", "supportedBy", "inContextOf", "challenges", "nodeType")


class GsnElements:
    """`keys` gives each element's id in the files. It is the one that it was imported with, unless that is taken."""

    def __init__(self, argument: Argument, graph: Subgraph) -> None:
        self._graph = graph
        self._elements = argument.by_id()
        self.keys = {element.id: element.id for element in argument}
        taken = {*self.keys, gsn_format.HEADING}
        for element in argument:
            node = self.node_of(element)
            original = str(node.fields.get("gsn_id", "")) if node else ""
            if element.id == gsn_format.HEADING:
                self.keys[element.id] = f"own:{element.id}"
            elif original and original not in taken and not is_generated(original):
                self.keys[element.id] = original
                taken.add(original)

    def node_of(self, element: ArgumentElement) -> Node | None:
        """The item that a person's element is."""
        return None if element.generated else self._graph.nodes[str(element.item)]

    def module_of(self, element: ArgumentElement) -> str:
        """Empty for the main module. A person's element is in the one that it names itself."""
        node = self.node_of(element)
        return str(node.fields.get("module", "")) if node else element.module or ""

    def attributes(self, element: ArgumentElement, developed_by: Collection[str] = ()) -> dict[str, Any]:
        """`developed_by` are supports that the heading of their own module gives."""
        node = self.node_of(element)
        kept = gsn_format.kept_attributes(node) if node else {}
        text = node.title if node else element.text
        attributes: dict[str, Any] = {}
        if text or "text" in kept:
            attributes["text"] = kept["text"] if clean(str(kept.get("text"))) == text and "text" in kept else text
        if "nodeType" in kept or gsn_format.type_by_prefix(self.keys[element.id]) != element.type:
            attributes["nodeType"] = gsn_format.NODE_TYPES.get(element.type, "Goal")
        supports = [key for key in self._keys_of(element.supported_by) if key not in developed_by]
        if supports:
            attributes["supportedBy"] = supports
        if element.in_context_of:
            attributes["inContextOf"] = self._keys_of(element.in_context_of)
        attributes |= self._challenges(element, str(kept.get("challenges", "")))
        attributes |= {name: value for name, value in kept.items() if name not in _WRITTEN_AFRESH}
        evidence = in_order(self._graph.ends(node.id, ("CITES",))) if node else ()
        if evidence:
            attributes[gsn_format.EVIDENCE] = ", ".join(evidence)
        elif element.type in (GOAL, STRATEGY) and not supports:
            attributes["undeveloped"] = True
        if self._is_marked_defeated(element, node):
            attributes["defeated"] = True
        attributes[gsn_format.STATE] = element.state
        if element.generated and element.item:
            attributes[gsn_format.ITEM] = element.item
        return attributes

    def _challenges(self, element: ArgumentElement, relation: str) -> dict[str, str]:
        """gsn2x allows one target, which may be a relation."""
        targets = self._keys_of(element.challenges)
        if not targets:
            return {}
        ends = [end.strip() for end in relation.split(gsn_format.RELATION)]
        attributes = {"challenges": relation if targets[0] in ends else targets[0]}
        if targets[1:]:
            attributes[gsn_format.FURTHER_TARGETS] = "\n".join(targets[1:])
        return attributes

    def _is_marked_defeated(self, element: ArgumentElement, node: Node | None) -> bool:
        """A person's element has only its own mark, or importing the file would make today's state permanent."""
        if node:
            return node.fields.get("defeated") == "yes"
        return any(self._elements[challenge].state == "defeated" for challenge in element.challenged_by)

    def _keys_of(self, ids: Collection[str]) -> list[str]:
        return [self.keys[element] for element in ids]
