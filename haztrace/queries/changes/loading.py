"""Loading changes with their targets, proposed edits and steps."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from haztrace.analysis.changes.change import TYPE_FIELDS, Change
from haztrace.analysis.changes.edits import ATTACHED, Edit, record_of, text_of
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key
from haztrace.platform.store import Transaction
from haztrace.queries.changes.attachments import StoredAttachment
from haztrace.queries.library import find_nodes
from haztrace.queries.results import Item
from haztrace.queries.rows import Rows
from haztrace.queries.traversal import Traversal


@dataclass
class StoredChange(Change):
    """A change in the log. Use it within its transaction."""

    attachment: StoredAttachment
    transaction: Transaction

    @cached_property
    def matrix(self) -> Matrix:
        return self.transaction.matrix()

    def earlier_types(self) -> list[str]:
        if not self.node.changed_seq:
            return []
        types = []
        for _, operation in self.transaction.history([self.id]):
            for name, (old, _) in operation.fields.items():
                if key(name) in TYPE_FIELDS:
                    types.append(str(old))
        return types

    def authors(self, before: int) -> set[str]:
        records = [self.id, *self.proposals, *filter(None, [self.attachment.step])]
        meaningless = {name for name, field in KINDS["Change"].fields.items() if not field.meaningful}
        authors = set()
        for header, operation in self.transaction.history(records):
            is_reworded = operation.verb == "edit" and not operation.fields.keys() <= meaningless
            if header.seq < before and (is_reworded or operation.verb == "add" or operation.type == "CHANGES"):
                authors.add(header.who)
        return authors

    def import_conflict(self) -> str | None:
        return self.attachment.conflict(self.transaction)


def all_changes(transaction: Transaction) -> list[StoredChange]:
    """Every change that is not retired, sorted by id."""
    return load_changes(transaction, find_nodes(transaction.graph, "changes/all_changes"))


def load_changes(transaction: Transaction, nodes: Iterable[Node]) -> list[StoredChange]:
    """The changes that these Change items stand for, sorted by id."""
    nodes = by_id(nodes)
    if not nodes:
        return []
    traversal = Traversal(transaction, nodes)
    traversal.step("changes/records", [node.id for node in nodes])
    graph = traversal.found
    changes = [_without_targets(transaction, graph, node) for node in nodes]
    targets = {change.id: change.target_ids(graph.ends(change.id, ("CHANGES",))) for change in changes}
    traversal.load(set().union(*targets.values()))
    for change in changes:
        change.targets = {item: graph.nodes[item] for item in in_order(targets[change.id]) if item in graph.nodes}
    return changes


def _without_targets(transaction: Transaction, graph: Subgraph, change: Node) -> StoredChange:
    proposals = {}
    for item in sorted(graph.starts(change.id, ("EDIT_OF",))):
        texts = [text_of(graph.nodes[item], name) for name in ("target", "field", "old_value", "new_value")]
        proposals[item] = Edit(*texts)
    steps = []
    attachment = StoredAttachment()
    records = [graph.nodes[item] for item in graph.starts(change.id, ("PROGRESS_OF",))]
    for step in sorted(records, key=lambda step: step.added_seq):
        if step.fields["step"] == ATTACHED:
            attachment = StoredAttachment(step.id, **record_of(step))
        else:
            steps.append(step)
    return StoredChange(change, {}, proposals, attachment, steps, transaction)


def with_status(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    """The same items, with the status filled in for each that is a change."""
    ids = [item.id for item in items if item.kind == "Change"]
    if not ids:
        return items
    changes = load_changes(transaction, transaction.graph.nodes(ids).values())
    statuses = {change.id: change.status for change in changes}
    return Rows(replace(item, status=statuses[item.id]) if item.id in statuses else item for item in items)
