"""What a pass depends on. Verdicts, impact analysis and the verification of a change all use this one definition."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from haztrace.analysis.evidence.configurations import unit_names
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node

_EQUIPMENT_KINDS = ("Component", "ConfigItem")
_EQUIPMENT_LINKS = links_with("equipment")


class PastChange(NamedTuple):
    """A change to `node`, which bears on the passes of `behind` and of all above that."""

    node: Node
    behind: str
    in_place_of: str = ""  # where the change is that it replaced another item


class PassDependencies:
    """Tells which of some changed items a pass depends on. The changes may be past ones or planned ones.

    A pass depends on its test, on what the test verifies and on the units that it ran on. It also depends on the
    equipment behind what the test verifies, and behind the designs of those units.
    """

    def __init__(self, graph: Subgraph, changed: Iterable[Node], past: Iterable[PastChange] = ()) -> None:
        self._graph = graph
        self._changed = {node.id: node for node in changed}
        live_equipment = [node for node in self._changed.values() if node.kind in _EQUIPMENT_KINDS and not node.retired]
        changes = [*(PastChange(node, node.id) for node in live_equipment), *past]
        self._equipment_behind = _last_changed_equipment(graph, changes)

    def changes_behind(self, test: str, run: Node) -> list[PastChange]:
        """The changed items that this pass of the test depends on, the most direct first."""
        if not self._changed and not self._equipment_behind:
            return []
        verified = sorted(self._graph.ends(test, ("VERIFIES",)))
        units = unit_names(run)
        designs = []
        for unit in units:
            designs += sorted(self._graph.ends(unit, ("INSTANCE_OF",)) + self._graph.past.ends(unit, ("INSTANCE_OF",)))
        direct = [PastChange(self._changed[item], item) for item in (test, *verified, *units) if item in self._changed]
        equipment = [self._equipment_behind[item] for item in verified + designs if item in self._equipment_behind]
        return direct + equipment

    def affected_units(self) -> set[str]:
        """The units for which `changes_behind` finds a change, whichever test ran on them."""
        units = {node.id for node in self._changed.values() if node.kind == "ConfigItem"}
        for design in self._equipment_behind:
            units.update(self._graph.starts(design, ("INSTANCE_OF",)))
        return units


def came_after(run: Node, entry: int, time: str) -> bool:
    """Whether the run was recorded after that entry of the journal, and is not dated before the entry's time."""
    return run.added_seq > entry and run.run_until >= datetime.fromisoformat(time).timestamp()


def _last_changed_equipment(graph: Subgraph, changes: Iterable[PastChange]) -> dict[str, PastChange]:
    """For each item, the equipment behind it that changed last: down to a component's parts, then up from those."""
    newest_first = sorted(changes, key=lambda change: (-change.node.changed_seq, change.node.id, change[1:]))
    last_changed: dict[str, PastChange] = {}
    known_parts: set[str] = set()
    for change in newest_first:
        parts = {change.behind}
        if change.behind == change.node.id:
            parts = reach(parts, lambda item: graph.starts(item, ("PART_OF",)), skip=known_parts)
            known_parts |= parts
        for item in reach(parts, lambda item: graph.ends(item, _EQUIPMENT_LINKS), skip=last_changed):
            last_changed[item] = change
    return last_changed
