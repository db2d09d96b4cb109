"""Comparing a batch with the log: the operations that would bring the log in line, or every reason why not."""

from collections import Counter

from haztrace.errors import InputError
from haztrace.graph_schema.kinds import PLACEHOLDER
from haztrace.graph_schema.links import LINK_TYPES, require_allowed
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import MAY_BE, Batch, Draft
from haztrace.ingest.provenance import Provenance
from haztrace.ingest.report import ImportReport
from haztrace.ingest.revisions import check_reused_ids, find_dropped
from haztrace.platform.changes import FieldChanges, Operation, Source
from haztrace.platform.store import Transaction
from haztrace.queries.library import items_of
from haztrace.workflow.field_rules import changed_fields, differences, new_fields


def plan_import(transaction: Transaction, batch: Batch) -> tuple[list[Operation], ImportReport]:
    """Adds to the batch, so a second plan needs the files read afresh."""
    for step in batch.with_log:
        step(transaction)
    return _Planner(transaction, batch).plan()


class _Planner:
    def __init__(self, transaction: Transaction, batch: Batch) -> None:
        self._transaction, self._batch = transaction, batch
        self._nodes = transaction.graph.nodes(batch.items.keys() | items_of(batch.links))
        self._edges = transaction.graph.edges_from(link.start for link in batch.links if link.start in self._nodes)
        self._operations: list[Operation] = []
        self._added, self._changed = Counter[str](), Counter[str]()
        differing = {item for item, draft in batch.items.items() if self._differs(draft)}
        relinked = {link.start for link in batch.links if link.start in self._nodes and link not in self._edges}
        self._provenance = Provenance(transaction, differing | relinked)

    def plan(self) -> tuple[list[Operation], ImportReport]:
        batch = self._batch
        self._enter_citations()
        revised = check_reused_ids(batch, self._nodes, self._edges, self._provenance)
        for draft in batch.items.values():
            with batch.noting(draft.source):
                self._plan_item(draft)
        items = len(self._operations)
        for link, source in batch.links.items():
            with batch.noting(source):
                self._plan_link(link, source)
        for link, source in batch.repeated_links:
            with batch.noting(source):
                self._require_valid(link)
        batch.raise_problems()
        links = len(self._operations) - items
        self._plan_unlinks()
        absent = find_dropped(self._transaction.graph, batch, revised)
        return self._operations, ImportReport(
            added=dict(sorted(self._added.items())),
            changed=dict(sorted(self._changed.items())),
            absent=tuple(absent),
            links=links,
            warnings=tuple(dict.fromkeys(batch.warnings)),
            tables=tuple(f"{source}: {shape}" for source, shape in batch.tables.items()),
        )

    def _differs(self, draft: Draft) -> bool:
        node = self._nodes.get(draft.id)
        return node is not None and bool(differences(node, draft.values))

    def _enter_citations(self) -> None:
        for draft in self._batch.citations:
            kind = self._kind_of(draft.id)
            if kind is None:
                self._batch.items[draft.id] = draft
                if PLACEHOLDER in draft.values:
                    self._batch.warn(draft.source, f"{draft.id} is a placeholder until that {draft.kind} is imported.")
            elif kind != draft.kind and kind not in MAY_BE.get(draft.kind, ()):
                self._batch.problem(draft.source, f"{draft.id} is cited as a {draft.kind} but is a {kind}. Correct it.")

    def _plan_item(self, draft: Draft) -> None:
        node = self._nodes.get(draft.id)
        if node is None:
            fields = new_fields(draft.id, draft.kind, draft.values)
            self._operations.append(Operation("add", draft.id, draft.kind, fields, source=draft.source))
            self._added[draft.kind] += 1
        elif node.kind != draft.kind and not (node.is_placeholder and draft.kind in MAY_BE.get(node.kind, ())):
            remedy = "Import the worksheet with a --prefix." if draft.from_worksheet else "Give it an id of its own."
            raise InputError(f"duplicate id {draft.id}: it is a {node.kind} in the log, not a {draft.kind}. {remedy}")
        elif node.retired:
            self._batch.warn(draft.source, f"{draft.id} is retired and stays so. `haztrace reinstate` brings it back.")
        elif node.is_placeholder:
            fields = changed_fields(node, draft.values | {PLACEHOLDER: None})
            self._operations.append(Operation("edit", draft.id, draft.kind, fields, source=draft.source))
            self._added[draft.kind] += 1
        elif fields := self._sparing_edits(draft, changed_fields(node, draft.values)):
            self._operations.append(Operation("edit", draft.id, fields=fields, source=draft.source))
            self._changed[draft.kind] += 1

    def _sparing_edits(self, draft: Draft, changes: FieldChanges) -> FieldChanges:
        allowed = {}
        for name, (current, new) in changes.items():
            overtaken = self._provenance.overtaken(draft.source.file, draft.id, name)
            if overtaken is None or self._batch.options.overwrite:
                allowed[name] = (current, new)
                continue
            edit = f"{name} of {draft.id} was set to '{excerpt(str(current or ''))}' by {overtaken.by}"
            if new == overtaken.files_value:
                self._batch.warn(draft.source, f"{edit}. That edit is kept; the file still has the old value.")
            else:
                self._batch.problem(
                    draft.source,
                    f"conflict: {edit}, but the file now says '{excerpt(str(new or ''))}'. "
                    "Make the two agree, or add --overwrite to take the file's value.",
                )
        return allowed

    def _plan_link(self, link: LinkKey, source: Source) -> None:
        self._require_valid(link)
        if link in self._edges:
            return
        if retired := [item for item in (link.start, link.end) if item in self._nodes and self._nodes[item].retired]:
            raise InputError(f"{retired[0]} is retired and cannot be linked. Reinstate it, or remove it from the file.")
        remover = self._provenance.unlinked_by.get(link)
        if remover and not self._batch.options.overwrite:
            self._batch.warn(source, f"the link {link} was removed by {remover} and stays so. --overwrite restores it.")
        else:
            self._operations.append(Operation.on_link("link", link, source))

    def _plan_unlinks(self) -> None:
        unlinks = self._batch.unlinks
        counted = {operation.item for operation in self._operations if not operation.is_on_link}
        for node in self._transaction.graph.nodes({link.start for link in unlinks} - counted).values():
            self._changed[node.kind] += 1
        self._operations += (Operation.on_link("unlink", link, source) for link, source in unlinks.items())

    def _require_valid(self, link: LinkKey) -> None:
        start, end = self._kind_of(link.start), self._kind_of(link.end)
        if start is None or end is None:
            unknown = " and ".join(item for item in dict.fromkeys((link.start, link.end)) if not self._kind_of(item))
            raise InputError(f"unknown id {unknown}: not in the log or in these files. Correct it, or import it too.")
        require_allowed(LINK_TYPES[link.type], link.start, start, link.end, end)

    def _kind_of(self, item: str) -> str | None:
        known = self._batch.items.get(item) or self._nodes.get(item)
        return known.kind if known else None
