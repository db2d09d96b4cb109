"""A change with its targets, its proposed edits and the steps taken. Its status follows from those."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from haztrace.analysis.hazards.terms import is_signed, plain, written
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.areas.changes import CHANGED_UNDER, SUPPLIER_NOTICE, change_type_in
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node, fingerprint
from haztrace.graph_schema.text import excerpt, key
from haztrace.platform.store import Transaction
from haztrace.queries.changes.edits import ATTACHED, Attachment, Edit, record_of, spelling, text_of
from haztrace.queries.items import require_node
from haztrace.queries.library import Explorer, find_nodes
from haztrace.queries.results import Item
from haztrace.queries.rows import Rows
from haztrace.queries.views import by_id, in_order, natural

PROPOSED, ASSESSED, APPROVED = "proposed", "assessed", "approved"
IMPLEMENTED, VERIFIED, REJECTED = "implemented", "verified", "rejected"
TO_BE_MADE = (PROPOSED, ASSESSED, APPROVED)
OPEN = (*TO_BE_MADE, IMPLEMENTED)
_TYPE_FIELDS = ("change_type", "type")  # a plain table of items keeps the second as a custom field


@dataclass
class Dossier:
    transaction: Transaction
    node: Node
    targets: dict[str, Node]
    proposals: dict[str, Edit]  # by the id of the ProposedEdit
    attachment: Attachment
    steps: list[Node]  # oldest first

    @cached_property
    def matrix(self) -> Matrix:
        return self.transaction.matrix()

    @property
    def id(self) -> str:
        return self.node.id

    @property
    def change_type(self) -> str | None:
        return next(filter(None, (change_type_in(written(self.node, name)) for name in _TYPE_FIELDS)), None)

    @property
    def is_supplier_notice(self) -> bool:
        """Or ever was: any editor can give it another type."""
        history = self.transaction.history([self.id]) if self.node.changed_seq else ()
        earlier = (old for _, one in history for name, (old, _) in one.fields.items() if key(name) in _TYPE_FIELDS)
        return SUPPLIER_NOTICE in (self.change_type, *(change_type_in(str(old)) for old in earlier))

    @property
    def is_empty(self) -> bool:
        return not (self.targets or self.proposals or self.attachment.step)

    @property
    def live_targets(self) -> list[Node]:
        return [node for node in self.targets.values() if not node.retired]

    @cached_property
    def basis(self) -> str:
        """A digest of what an assessment and an approval are about."""
        content = [self.node.fingerprint, sorted(self.targets), sorted(self.proposals.values())]
        content += filter(None, [self.attachment.step])
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()

    @cached_property
    def status(self) -> str:
        if not self.steps:
            return PROPOSED
        last = self.steps[-1].fields
        return str(last["step"]) if last["step"] not in TO_BE_MADE or last["basis"] == self.basis else PROPOSED

    def step(self, name: str) -> Node | None:
        return next((step for step in reversed(self.steps) if step.fields["step"] == name), None)

    @property
    def implemented_on(self) -> str | None:
        step = self.step(IMPLEMENTED)
        return str(record_of(step)["on"]) if step else None

    @cached_property
    def edits(self) -> list[Edit]:
        """What implementing it writes, or wrote. A target with no proposed edit is marked as changed."""
        if step := self.step(IMPLEMENTED):
            return [Edit(*edit) for edit in record_of(step)["edits"]]
        edits = [*self.proposals.values(), *self.attachment.edits]
        unedited = self.targets.keys() - self.attachment.brought - {edit.item for edit in edits}
        marks = [Edit(item, CHANGED_UNDER, text_of(self.targets[item], CHANGED_UNDER), self.id) for item in unedited]
        return sorted(edits + marks, key=lambda edit: (natural(edit.item), edit))

    def own_edits(self) -> list[Edit]:
        """Those that do not come from an attached file."""
        return [edit for edit in self.edits if edit not in self.attachment.edits]

    def live_edits(self) -> list[Edit]:
        return [edit for edit in self.edits if edit.item in self.targets and not self.targets[edit.item].retired]

    def material_edits(self) -> list[Edit]:
        return [edit for edit in self.live_edits() if edit.is_material(self.targets[edit.item].kind)]

    def standing_edits(self) -> list[Edit]:
        """Of an implemented change, the material edits that nobody has set back to the old value."""
        return [edit for edit in self.material_edits() if text_of(self.targets[edit.item], edit.field) != edit.old]

    @property
    def is_undone(self) -> bool:
        return self.status == IMPLEMENTED and bool(self.material_edits()) and not self.standing_edits()

    def signed_for(self) -> set[str]:
        """The targets in which it will change something that a hazard's approval covers, such as a residual risk."""
        if self.status not in TO_BE_MADE:
            return set()
        return {node.id for node in self.live_targets}.intersection(self.attachment.signed) | {
            edit.item
            for edit in self.live_edits()
            if is_signed(self.targets[edit.item].kind, edit.field)
            and plain(edit.value(self.targets[edit.item].kind, self.matrix))
            != plain(text_of(self.targets[edit.item], edit.field))
        }

    def is_overtaken(self, edit: Edit) -> bool:
        """Whether someone has since given the field a third value."""
        node = self.targets.get(edit.item)
        if node is None or text_of(node, edit.field) == edit.old:
            return False
        return node.fields.get(spelling(node, edit.field)) != edit.value(node.kind, self.matrix)

    def obstacles(self) -> list[str]:
        """Why its edits cannot be made as they were proposed."""
        if self.is_empty:
            return [f"It has no target. Name one with `haztrace change amend {self.id} ID`."]
        own = self.own_edits()
        gone = {edit.item for edit in own} - {node.id for node in self.live_targets}
        twice = {edit[:2] for edit in own} & {edit[:2] for edit in self.attachment.rows()}
        problems = [f"Its target {item} is retired or is not in the log. Drop it." for item in in_order(gone)]
        problems += [f"A file sets the {name} of {item} too. Drop one of the two." for item, name in sorted(twice)]
        problems += self.attachment.misfits(self.transaction)
        return problems + [
            f"The {edit.field} of {edit.item} was '{excerpt(edit.old)}' when '{excerpt(edit.new)}' was proposed, and "
            f"is '{excerpt(text_of(self.targets[edit.item], edit.field))}' now. Propose that edit again, or drop it."
            for edit in own
            if edit.item not in gone and self.is_overtaken(edit)
        ]

    def altered(self) -> dict[str, Node]:
        """The targets whose meaning it will change, as they will be."""
        if self.status not in TO_BE_MADE:
            return {}
        after = {item: replace(node, fields=dict(node.fields)) for item, node in self.targets.items()}
        for edit in self.live_edits():
            node = after[edit.item]
            name = spelling(node, edit.field)
            node.fields.pop(name, None)
            if (value := edit.value(node.kind, self.matrix)) is not None:
                node.fields[name] = value
            node.fingerprint = fingerprint(node.kind, node.fields)
        return {item: node for item, node in after.items() if node.fingerprint != self.targets[item].fingerprint}


def load_change(transaction: Transaction, typed: str) -> Dossier:
    node = require_node(transaction.graph, typed)
    if node.kind != "Change":
        raise InputError(f"{node.id} is a {node.kind}, not a change. `haztrace change list` names the changes.")
    return dossiers(transaction, [node])[0]


def all_dossiers(transaction: Transaction) -> list[Dossier]:
    return dossiers(transaction, find_nodes(transaction.graph, "changes/all_changes"))


def dossiers(transaction: Transaction, changes: Iterable[Node]) -> list[Dossier]:
    changes = by_id(changes)
    if not changes:
        return []
    explorer = Explorer(transaction, changes)
    explorer.step("changes/records", [change.id for change in changes])
    graph = explorer.found
    found = [_dossier(transaction, graph, change) for change in changes]
    named = {change.id: _target_ids(graph, change) for change in found}
    known = graph.nodes | transaction.graph.nodes(set().union(*named.values()) - graph.nodes.keys())
    for change in found:
        change.targets = {item: known[item] for item in in_order(named[change.id]) if item in known}
    return found


def _dossier(transaction: Transaction, graph: Subgraph, change: Node) -> Dossier:
    proposals = {
        item: Edit(*(text_of(graph.nodes[item], name) for name in ("target", "field", "old_value", "new_value")))
        for item in sorted(graph.starts(change.id, ("EDIT_OF",)))
    }
    steps, attachment = [], Attachment()
    records = (graph.nodes[item] for item in graph.starts(change.id, ("PROGRESS_OF",)))
    for step in sorted(records, key=lambda step: step.added_seq):
        if step.fields["step"] == ATTACHED:
            attachment = Attachment(step.id, **record_of(step))
        else:
            steps.append(step)
    return Dossier(transaction, change, {}, proposals, attachment, steps)


def _target_ids(graph: Subgraph, change: Dossier) -> set[str]:
    """Once it is implemented, its targets are those that it changed, whatever is linked or unlinked later."""
    if change.step(IMPLEMENTED):
        return {*change.attachment.reshaped, *(edit.item for edit in change.edits)}
    proposed = (edit.item for edit in change.proposals.values())
    return {*graph.ends(change.id, ("CHANGES",)), *proposed, *change.attachment.brought}


def with_status(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    changes = transaction.graph.nodes(item.id for item in items if item.kind == "Change")
    statuses = {change.id: change.status for change in dossiers(transaction, changes.values())}
    return Rows(replace(item, status=statuses[item.id]) if item.id in statuses else item for item in items)
