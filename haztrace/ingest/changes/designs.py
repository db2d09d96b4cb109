"""Tying a register's units to their designs, through which a change to a unit reaches its hazards."""

from collections import defaultdict
from typing import NamedTuple

from haztrace.analysis.changes.timeline import Fields
from haztrace.errors import InputError
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import key, one_line, parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.changes.cells import names_in
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.traversal import Traversal


class RegisteredUnit(NamedTuple):
    draft: Draft
    component: str
    parts: str


def link_designs(transaction: Transaction, batch: Batch, units: list[RegisteredUnit]) -> None:
    designs = _Designs(transaction, batch)
    for unit in units:
        with batch.noting(unit.draft.source):
            designs.link_unit(unit)
    for unit in units:
        with batch.noting(unit.draft.source):
            designs.link_assembly(unit)


class _Designs:
    def __init__(self, transaction: Transaction, batch: Batch) -> None:
        self._batch = batch
        self._named: dict[str, set[str]] = defaultdict(set)
        in_log = [
            node for kind in ("Component", "ConfigItem", "System") for node in nodes_of_kind(transaction.graph, kind)
        ]
        self._kinds = {draft.id: draft.kind for draft in batch.citations} | {node.id: node.kind for node in in_log}
        self._kinds |= {draft.id: draft.kind for draft in batch.items.values()}
        described: dict[str, Fields] = {node.id: node.fields for node in in_log}
        described |= {draft.id: draft.values for draft in batch.items.values()}
        for item, fields in described.items():
            if self._kinds[item] == "Component":
                self._name(item, str(fields.get("title") or ""), str(fields.get("model") or ""))
        traversal = Traversal(transaction, in_log)
        units = [node.id for node in in_log if node.kind == "ConfigItem"]
        self._linked: dict[str, list[str]] = defaultdict(list)
        for link in sorted({*traversal.step("subjects_of_tests", units), *batch.links}):
            if link.type == "INSTANCE_OF":
                self._linked[link.start].append(link.end)

    def link_unit(self, unit: RegisteredUnit) -> None:
        """A link that is there already stands, unless the row itself names another component."""
        draft = unit.draft
        linked = self._linked[unit.draft.id]
        if unit.component:
            designs = [self._design([unit.component], draft.source)]
        else:
            names = [str(draft.values[name]) for name in ("model", "title") if draft.values.get(name)]
            designs = linked or [self._design(names or [draft.id], draft.source)]
        replaced = [LinkKey(draft.id, "INSTANCE_OF", old) for old in linked] if designs[0] not in linked else []
        self._batch.unlinks |= {link: draft.source for link in replaced if link not in self._batch.links}
        for design in designs:
            self._link(LinkKey(draft.id, "INSTANCE_OF", design), design, draft.source)
        self._linked[draft.id] = designs

    def link_assembly(self, unit: RegisteredUnit) -> None:
        """Where one unit is fitted in another, its design is a part of the other's."""
        source = unit.draft.source
        own = self._linked[unit.draft.id]
        parent = one_line(str(unit.draft.values.get("fitted_in") or ""))
        pairs = [(design, whole) for whole in (self._wholes(parent) if parent else ()) for design in own]
        for name in names_in(unit.parts, self._kinds):
            parts = self._linked[name] if self._kinds.get(name) == "ConfigItem" else [self._design([name], source)]
            pairs += [(part, design) for part in parts for design in own]
        for part, whole in pairs:
            if part != whole:
                self._link(LinkKey(part, "PART_OF", whole), part, source)

    def _wholes(self, name: str) -> list[str]:
        if self._kinds.get(name) == "ConfigItem":
            return self._linked[name]
        whole = name if self._kinds.get(name) == "System" else self._find(name)
        if whole:
            return [whole]
        raise InputError(f"it is fitted in '{name}', which is no unit, component or system. Give that one's id.")

    def _design(self, names: list[str], source: Source) -> str:
        found = next(filter(None, map(self._find, names)), None)
        if found:
            return found
        name = one_line(names[0])
        design = parse_name(f"C.{name}" if name in self._kinds else name, "component")
        self._kinds[design] = "Component"
        self._name(design, name)
        self._batch.citations.append(Draft(design, "Component", {"title": name}, source))
        self._batch.warn(
            source,
            f"no component is called '{name}', so one is entered. "
            "A change to its units reaches no hazard until it is linked to requirements, functions or an assembly.",
        )
        return design

    def _find(self, name: str) -> str | None:
        if self._kinds.get(name) == "Component":
            return name
        matches = sorted(self._named.get(key(name), ()))
        if matches[1:]:
            raise InputError(f"'{name}' could be {' or '.join(matches)}. Give the id in a column headed 'Component'.")
        return matches[0] if matches else None

    def _name(self, design: str, *names: str) -> None:
        for name in filter(None, map(key, (design, *names))):
            self._named[name].add(design)

    def _link(self, link: LinkKey, design: str, source: Source) -> None:
        self._batch.citations.append(Draft(design, "Component", {}, source))  # so that it is not reported as absent
        self._batch.link(*link, source)
