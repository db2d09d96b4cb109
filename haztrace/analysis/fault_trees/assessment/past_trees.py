"""Fault trees as they stood at an earlier entry of the journal."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from haztrace.analysis.fault_trees.assessment.revisits import Edit
from haztrace.analysis.fault_trees.forest import Fields, Forest
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.declarations import Value
from haztrace.graph_schema.matrices import Matrix

TREE_LINKS = ("INPUT_OF", "TOP_EVENT_OF", "MODELLED_BY")


@dataclass
class PastTrees:
    """Events, hazards and the links between them. It starts empty, and follows the edits that it is given."""

    hazards: frozenset[str]
    matrix: Matrix
    parameters: dict[str, Fields]
    fields: dict[str, dict[str, Value]] = field(default_factory=dict)
    retired: set[str] = field(default_factory=set)
    links: dict[str, set[tuple[str, str]]] = field(default_factory=lambda: defaultdict(set))  # by end: type and start

    def copy(self) -> "PastTrees":
        """One that can be edited apart."""
        links = defaultdict(set, {end: set(starts) for end, starts in self.links.items()})
        return PastTrees(self.hazards, self.matrix, self.parameters, dict(self.fields), set(self.retired), links)

    def apply(self, edit: Edit) -> None:
        """Make one edit."""
        if edit.verb == "link" and edit.type in TREE_LINKS:
            self.links[edit.to].add((edit.type, edit.item))
        elif edit.verb == "unlink":
            self.links[edit.to].discard((edit.type, edit.item))
        elif edit.verb == "retire":
            self.retired.add(edit.item)
        elif edit.verb == "reinstate":
            self.retired.discard(edit.item)
        elif edit.verb in ("add", "edit"):
            self.fields.setdefault(edit.item, {})
            for name, (_, value) in edit.fields.items():
                self.set(edit.item, name, value)

    def set(self, item: str, name: str, value: Value | None) -> None:
        """Change one field. Studies that were made earlier keep the old fields."""
        fields = dict(self.fields.get(item, {}))
        fields.pop(name, None)
        if value is not None:
            fields[name] = value
        self.fields[item] = fields

    def starts(self, item: str, link_types: Iterable[str] = TREE_LINKS) -> list[str]:
        """The live events and hazards that are linked to this one."""
        found = [start for link_type, start in self.links.get(item, ()) if link_type in link_types]
        return list(in_order(start for start in found if start in self.fields and start not in self.retired))

    def below(self, item: str) -> frozenset[str]:
        """An event or a hazard, with all that its rate depends on."""
        return frozenset(reach([item], self.starts))

    def study(self, item: str) -> Study | None:
        """The tree of a hazard or a top event, if it has one now."""
        if item in self.retired or item not in self.fields:
            return None
        forest = Forest(parameters=self.parameters)
        for name in in_order(self.below(item) - self.hazards):
            forest.events[name] = self.fields[name]
            if self.starts(name, ["INPUT_OF"]):
                forest.inputs[name] = self.starts(name, ["INPUT_OF"])
            for hazard in self.starts(name, ["MODELLED_BY"]):
                if self.starts(hazard, ["TOP_EVENT_OF"]):
                    forest.sub_hazards.setdefault(name, {})[hazard] = self.starts(hazard, ["TOP_EVENT_OF"])
        if item not in self.hazards:
            return Study(forest, item, matrix=self.matrix)
        tops = self.starts(item, ["TOP_EVENT_OF"])
        if not tops:
            return None
        if len(tops) == 1:
            return Study(forest, tops[0], {item: self.fields[item]}, self.matrix)
        return Study(forest.joining(item, tops), item, {item: self.fields[item]}, self.matrix)
