"""What a pass depends on. Verdicts, impact analysis and the verification of a change all use this one definition."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node

_EQUIPMENT_KINDS = ("Component", "ConfigItem")
_EQUIPMENT_LINKS = links_with("equipment")


class PassDependencies:
    """Tells which of some changed items a pass depends on. The changes may be past ones or planned ones.

    A pass depends on its test, on what the test verifies and on the units that it ran on. It also depends on the
    equipment behind what the test verifies, and behind the designs of those units.
    """

    def __init__(self, graph: Subgraph, changed: Iterable[Node]) -> None:
        self._graph = graph
        self._changed = {node.id: node for node in changed}
        self._equipment_behind = _last_changed_equipment(graph, self._changed.values())

    def changes_behind(self, test: str, run: Node) -> list[Node]:
        """The changed items that this pass of the test depends on, the most direct first."""
        if not self._changed:
            return []
        verified = sorted(self._graph.ends(test, ("VERIFIES",)))
        units = sorted(self._graph.ends(run.id, ("RAN_ON",)))
        designs = sorted(units_by_design(self._graph, run))
        direct = [self._changed[item] for item in (test, *verified, *units) if item in self._changed]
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


def units_by_design(graph: Subgraph, run: Node) -> dict[str, list[Node]]:
    """The units that the run used, sorted by id, under each of their designs."""
    units = defaultdict(list)
    for unit in sorted(graph.ends(run.id, ("RAN_ON",))):
        for design in graph.ends(unit, ("INSTANCE_OF",)):
            units[design].append(graph.nodes[unit])
    return dict(units)


def outdated_unit(graph: Subgraph, run: Node) -> tuple[Node, Node] | None:
    """A unit and its design, where the design has changed and the run used only units at other versions."""
    for design_id, units in sorted(units_by_design(graph, run).items()):
        design = graph.nodes[design_id]
        wanted = design.fields.get("version")
        used = [unit.fields.get("version") for unit in units]
        if design.changed_seq and wanted and all(used) and wanted not in used:
            return units[0], design
    return None


def _last_changed_equipment(graph: Subgraph, changed: Iterable[Node]) -> dict[str, Node]:
    """For each item, the equipment behind it that changed last: down to a component's parts, then up from those."""
    equipment = [node for node in changed if node.kind in _EQUIPMENT_KINDS]
    newest_first = sorted(equipment, key=lambda node: (-node.changed_seq, node.id))
    last_changed: dict[str, Node] = {}
    known_parts: set[str] = set()
    for node in newest_first:
        parts = reach([node.id], lambda item: graph.starts(item, ("PART_OF",)), skip=known_parts)
        known_parts |= parts
        for item in reach(parts, lambda item: graph.ends(item, _EQUIPMENT_LINKS), skip=last_changed):
            last_changed[item] = node
    return last_changed
