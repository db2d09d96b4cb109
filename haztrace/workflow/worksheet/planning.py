"""Turning a draft into the operations of one change set, by the same rules as any other edit."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES, require_allowed
from haztrace.graph_schema.phrases import link_phrase, listing
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import excerpt, is_filler, one_line, parse_name
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.workflow import edits
from haztrace.workflow.new_ids import NewIds
from haztrace.workflow.worksheet import clashes, row_links
from haztrace.workflow.worksheet.drafts import CellEdit, Draft, Refusal, RowEdit
from haztrace.workflow.worksheet.layouts import ID, Layout, Links
from haztrace.workflow.worksheet.link_cells import ItemFinder
from haztrace.workflow.worksheet.rows import field_spelling, linked_items


class DraftPlan:
    """The operations of a draft, and every cell that is refused. Nothing may be written while there is a refusal."""

    def __init__(self, transaction: Transaction, layout: Layout, draft: Draft) -> None:
        self.refusals: list[Refusal] = []
        self.warnings: list[str] = []
        self._transaction = transaction
        self._layout = layout
        self._graph = kept_graph(transaction)
        self._on_items: list[Operation] = []
        self._on_links: dict[LinkKey, Operation] = {}
        self._ids: dict[str, str] = {}  # of the new items, by their temporary names
        self._new_kinds: dict[str, str] = {}  # by id
        self._cells: dict[str, dict[str, CellEdit]] = defaultdict(dict)
        for cell in draft.cells:
            self._cells[cell.item][cell.name] = cell
        self._new_ids = NewIds(transaction, (one_line(cell.new) for cell in draft.cells if cell.name == ID))

        for item, kind in draft.new.items():
            self._add(item, kind)
        for item in list(self._cells):
            if item not in draft.new:
                self._edit(item)
        for item in list(self._cells):
            self._link_cells(item)
        for row in draft.rows:
            self._link_row(row)
        for link in row_links.links_dropped(self._graph, layout.parts, draft.rows):
            self._unlink(link)

    @property
    def operations(self) -> list[Operation]:
        """The links come last, so that an edit in the same draft does not make a new link suspect."""
        return [*self._on_items, *self._on_links.values()]

    @cached_property
    def _finder(self) -> ItemFinder:
        return ItemFinder(self._graph, self._create)

    @contextmanager
    def _refusing(self, item: str, name: str, row: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.refusals.append(Refusal(item, problem.field or name, problem, row))

    def _add(self, item: str, kind: str) -> None:
        cells = self._cells[item]
        refused_before = len(self.refusals)
        texts = self._valid_texts(item, kind)
        chosen = one_line(cells[ID].new) if ID in cells else ""
        self._ids[item] = new_id = chosen or self._new_ids.take(kind)
        with self._refusing(item, ID):
            if parse_name(new_id, "id") in self._new_kinds:
                raise InputError(f"Two new items have the id {new_id}. Change one.")
        self._new_kinds[new_id] = kind
        title = texts.get("title", "")
        with self._refusing(item, "title"):
            if one_line(title) and is_filler(title):
                raise InputError(f"'{excerpt(title)}' is not a title. Type one, or clear the cell.")
        if len(self.refusals) == refused_before:
            with self._refusing(item, ID if chosen and title else "title"):
                self._take(edits.add_item(self._transaction, KINDS[kind], new_id, texts), kind)
                self._warn_of_namesakes(new_id, kind, title)
        self._finder.know(new_id, kind, title)

    def _create(self, kind: str, title: str) -> str:
        """Add an item that a cell of links names."""
        new_id = self._new_ids.take(kind)
        self._take(edits.add_item(self._transaction, KINDS[kind], new_id, {"title": title}), kind)
        self._new_kinds[new_id] = kind
        self._finder.know(new_id, kind, title)
        return new_id

    def _warn_of_namesakes(self, item: str, kind: str, title: str) -> None:
        namesakes = self._finder.titled(kind, title) if one_line(title) else []
        if namesakes and kind != "Cause":  # the same words under another hazard are another cause
            self.warnings.append(f"The new {item} has the same title as {listing(namesakes)}.")

    def _edit(self, item: str) -> None:
        node = self._graph.nodes.get(item)
        if node is None:
            for name in self._cells.pop(item):
                with self._refusing(item, name):
                    edits.live_node(self._transaction, item)
            return
        for cell in list(self._cells[item].values()):
            clash = clashes.in_cell(self._transaction, self._graph, cell, self._layout.links_of(node.kind, cell.name))
            if clash:
                self.refusals.append(clash)
                del self._cells[item][cell.name]
        texts = {field_spelling(node, name): text for name, text in self._valid_texts(item, node.kind).items()}
        if texts:
            with self._refusing(item, "title" if "title" in texts else next(iter(self._cells[item]))):
                self._take(edits.set_fields(self._transaction, item, texts), node.kind)

    def _valid_texts(self, item: str, kind: str) -> dict[str, str]:
        """Each field is tried alone, so that every bad value is refused at once, in its own cell."""
        texts = {}
        for name, cell in self._cells[item].items():
            if name == ID or self._layout.links_of(kind, name):
                continue
            with self._refusing(item, name):
                if cell.other:
                    both = f"'{excerpt(cell.other)}' and '{excerpt(cell.new)}'"
                    raise InputError(f"The pasted rows give this item both {both}. Type the right one.")
                edits.parse_fields(self._transaction, KINDS[kind], {name: cell.new})
                texts[name] = cell.new
        return texts

    def _take(self, plan: edits.Plan, kind: str) -> None:
        """A custom field is no slip of the finger here, since it has a column."""
        self._on_items += plan.operations
        expected: list[str] = []
        for operation in plan.operations:
            expected += edits.new_custom_fields(operation.item, KINDS[kind], operation.fields)
        self.warnings += [warning for warning in plan.warnings if warning not in expected]

    def _link_cells(self, item: str) -> None:
        own_id = self._ids.get(item, item)
        for name, cell in self._cells[item].items():
            links = self._layout.links_of(self._kind_of(own_id), name)
            if links:
                with self._refusing(item, name):
                    self._relink(own_id, links, cell.new)

    def _relink(self, item: str, links: Links, text: str) -> None:
        def link_with(other: str) -> LinkKey:
            return LinkKey(item, links.type, other) if links.outwards else LinkKey(other, links.type, item)

        present = linked_items(self._graph, item, links)
        wanted = self._finder.items_in(text, links, present)
        for other in wanted:
            self._link(link_with(other))
        for other in present:
            if other not in wanted:
                self._unlink(link_with(other))

    def _link_row(self, row: RowEdit) -> None:
        parts = self._layout.parts
        if not row.now[0]:
            for item in filter(None, row.now):
                message = f"This row has no {parts[0].noun.lower()}. Type one, or remove the row."
                self.refusals.append(Refusal(item, "title", message, row.key))
            return
        for link in row_links.links_lost(self._graph, parts, row):
            self.refusals.append(clashes.in_row(self._transaction, link, row))
        for start, link_type, end in row_links.links_added(parts, row):
            with self._refusing(start, "title", row.key):
                self._link(LinkKey(self._ids.get(start, start), link_type, self._ids.get(end, end)))

    def _link(self, link: LinkKey) -> None:
        if link.start == link.end:
            raise InputError(f"This says that {link.start} {link_phrase(link.type, True)} itself. Name another item.")
        if link.start in self._new_kinds or link.end in self._new_kinds:
            start_kind = self._kind_of(link.start)
            require_allowed(LINK_TYPES[link.type], link.start, start_kind, link.end, self._kind_of(link.end))
            self._on_links[link] = Operation.on_link("link", link)
        elif link not in self._graph.edges:
            self._take_links(edits.link(self._transaction, *link))

    def _unlink(self, link: LinkKey) -> None:
        self._take_links(edits.unlink(self._transaction, *link))

    def _take_links(self, plan: edits.Plan) -> None:
        self._on_links |= {operation.link: operation for operation in plan.operations}
        self.warnings += plan.warnings

    def _kind_of(self, item: str) -> str:
        if item in self._new_kinds:
            return self._new_kinds[item]
        node = self._graph.nodes.get(item) or edits.live_node(self._transaction, item)
        return node.kind
