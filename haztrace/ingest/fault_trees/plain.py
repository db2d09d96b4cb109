"""The plain fault-tree table: a row for each event under each of its parents."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from haztrace.errors import did_you_mean
from haztrace.graph_schema.areas.fault_trees import FAULT_EVENT
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.text import key, one_line, parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.fault_trees.merging import merge_trees
from haztrace.ingest.tables.columns import FieldColumn, read_fields
from haztrace.ingest.tables.table import Row, Table
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction

_LINKING = ("id", "parent", "models", "hazard")
_BESIDE_ITS_NAMESAKE = "FT."
_MODELLED_BY = LINK_TYPES["MODELLED_BY"]
_GATE_SPELLINGS = dict.fromkeys(("event", "basic", "basic_event", "undeveloped", "house", "house_event"), "")
_GATE_SPELLINGS |= dict.fromkeys(("at_least", "k_of_n", "vote", "voting"), "atleast")
_NOT_APPLICABLE = re.compile(r"[-\u2013\u2014]+|n/a|n\.a\.", re.IGNORECASE)


class PlainTrees:
    """All such tables of one import, since a gate and its inputs may be on different sheets."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self.events: dict[str, Draft] = {}
        self.parents: dict[tuple[str, str], Source] = {}  # by event and parent
        self.hazards: dict[str, str] = {}
        self._subjects: dict[tuple[str, str], Source] = {}

    def read(self, table: Table, names: Sequence[str]) -> None:
        batch = self._batch
        rows = list(table.rows(self._batch))
        header = table.sheet.at(table.last_header_row)
        columns = []
        for at, (name, heading) in enumerate(zip(names, table.column_names(), strict=False)):
            if name and names.index(name) != at:
                batch.problem(header, f"two columns are headed '{name}'. Rename one.")
            elif name not in _LINKING:
                is_known = name in FAULT_EVENT.fields
                columns.append(FieldColumn(batch, "FaultEvent", name if is_known else heading, heading, at, rows))
                if not is_known and columns[-1].is_used:
                    hint = did_you_mean(name, FAULT_EVENT.fields)
                    batch.warn(header, f"column '{heading}' is kept as text and plays no part in the figures.{hint}")
        for row in rows:
            _tidy(row.cells, names)
            with batch.noting(row.source):
                self._read_row(row, dict(zip(names, row.cells, strict=False)), columns)

    def _read_row(self, row: Row, cells: Mapping[str, str], columns: Sequence[FieldColumn]) -> None:
        item = parse_name(cells["id"], "id")
        values = read_fields(columns, row)
        first = self.events.setdefault(item, Draft(item, "FaultEvent", values, row.source))
        for name, value in values.items():
            if first.values.get(name) is None:
                first.values[name] = value
            elif value not in (None, first.values[name]):
                problem = f"{item} has another {name} in {first.source}. A repeated event is one event: "
                self._batch.problem(row.source, problem + "leave its cells empty here, or give it an id of its own.")
        parent = one_line(cells["parent"])
        if parent and self.parents.setdefault((item, parent), row.source) != row.source:
            self._batch.problem(row.source, f"{item} is under {parent} twice. Give each input an id of its own.")
        for subject in filter(None, map(one_line, re.split(r"[;,\n]", cells.get("models", "")))):
            self._subjects[subject, item] = row.source
        if cells.get("hazard"):
            self.hazards[item] = one_line(cells["hazard"])

    def __call__(self, transaction: Transaction) -> None:
        """Enter the events and their links, now that the log can say what the other ids stand for."""
        kinds = self._known_kinds(transaction)
        ids = {item: _event_id(item, kinds.get(item, "")) for item in self.events}
        gates = ids.keys() | {item for item, kind in kinds.items() if kind == "FaultEvent"}
        inputs = {item for item, parent in self.parents if parent in gates}
        for item in self.events:
            self._enter_event(item, ids[item], kinds.get(item, ""), is_top=item not in inputs)
        for (item, parent), source in self.parents.items():
            if parent in gates:
                self._batch.link(ids[item], "INPUT_OF", ids.get(parent, parent), source)
            elif kinds.get(parent) == "Hazard":
                self._batch.link(ids[item], "TOP_EVENT_OF", parent, source)
            else:
                self._batch.problem(source, self.undefined_parent(item, parent))
        for (subject, item), source in self._subjects.items():
            self._batch.link(subject, "MODELLED_BY", ids[item], source)
        places = {ids[item]: str(draft.source) for item, draft in self.events.items()}
        merge_trees(transaction, self._batch, list(ids.values()), places)
        if not self._batch.problems:
            self._refuse_loose_rows(transaction, ids)

    def _refuse_loose_rows(self, transaction: Transaction, ids: Mapping[str, str]) -> None:
        """An empty parent cuts an event or a whole branch out of its tree, which then looks better than it is."""
        batch = self._batch
        in_log = transaction.graph.edges_from(ids.values())
        links = [link for link in (*batch.links, *in_log) if link not in batch.unlinks]
        placed = {link.start for link in links}
        modelling = {link.end for link in links if link.type == "MODELLED_BY"}
        gates = {link.end for link in links if link.type == "INPUT_OF"}
        tops = {link.start for link in links if link.type == "TOP_EVENT_OF"}
        with_gates = {draft.source[:2] for item, draft in self.events.items() if ids[item] in gates}
        with_tops = {draft.source[:2] for item, draft in self.events.items() if ids[item] in tops}
        for item, draft in self.events.items():
            event = ids[item]
            if event in placed:
                continue
            if event in gates and draft.source[:2] in with_tops and event not in modelling:
                batch.problem(
                    draft.source, self.no_parent(item) + " If it is the top of another tree, name its hazard."
                )
            elif event not in gates and draft.source[:2] in with_gates:
                batch.problem(draft.source, self.no_parent(item))

    def no_parent(self, item: str) -> str:
        """The refusal of a row that no gate has as its input."""
        return f"{item} has no parent, so it would be left out. Give it one."

    def _known_kinds(self, transaction: Transaction) -> dict[str, str]:
        """What the ids already stand for, in the log or else in the other files."""
        named = {*self.events, *(parent for _, parent in self.parents)}
        in_files = {draft.id: draft.kind for draft in (*self._batch.citations, *self._batch.items.values())}
        return in_files | {item: node.kind for item, node in transaction.graph.nodes(named).items()}

    def _enter_event(self, item: str, event: str, kind_of_namesake: str, is_top: bool) -> None:
        draft = self.events[item]
        values = {name: value for name, value in draft.values.items() if name != "title" or value}
        self._batch.add(replace(draft, id=event, values=values))
        if event != item:
            if kind_of_namesake == "Hazard" and is_top:
                self._batch.link(event, "TOP_EVENT_OF", item, draft.source)
            else:
                self._batch.link(item, "MODELLED_BY", event, draft.source)
        if is_top and item in self.hazards:
            self._batch.link(event, "TOP_EVENT_OF", self.hazards[item], draft.source)

    def undefined_parent(self, item: str, parent: str) -> str:
        hint = did_you_mean(parent, self.events) or " Correct it, or add a row for it."
        return f"the parent {parent} of {item} is undefined: it is neither an event nor a hazard.{hint}"


def _event_id(item: str, kind_of_namesake: str) -> str:
    """A row with the id of a hazard or cause models that item, so the event needs an id of its own."""
    return _BESIDE_ITS_NAMESAKE + item if _MODELLED_BY.allows(kind_of_namesake, "FaultEvent") else item


def _tidy(cells: list[str], names: Sequence[str]) -> None:
    """People put a dash in the cells that a gate, or an event, does not need."""
    for at, name in enumerate(names):
        if name != "id" and _NOT_APPLICABLE.fullmatch(cells[at]):
            cells[at] = ""
        elif name == "gate":
            cells[at] = _GATE_SPELLINGS.get(key(cells[at]), cells[at])


def plain_trees(batch: Batch) -> PlainTrees:
    trees = next((step for step in batch.with_log if isinstance(step, PlainTrees)), None)
    if trees is None:
        trees = PlainTrees(batch)
        batch.with_log.append(trees)
    return trees
