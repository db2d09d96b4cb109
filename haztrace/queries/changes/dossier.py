"""A change with its targets, its proposed edits and the steps taken. Its status follows from those."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from haztrace.analysis.hazards.terms import is_signed, plain
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.areas.configuration import CHANGED_UNDER, SUPPLIER_NOTICE
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node, fingerprint
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import Value, parse_value
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.queries.library import Explorer, find_nodes
from haztrace.queries.results import Item, Rows
from haztrace.queries.views import by_id, in_order, natural

PROPOSED, ASSESSED, APPROVED = "proposed", "assessed", "approved"
IMPLEMENTED, VERIFIED, REJECTED = "implemented", "verified", "rejected"
TO_BE_MADE = (PROPOSED, ASSESSED, APPROVED)
OPEN = (*TO_BE_MADE, IMPLEMENTED)


class Edit(NamedTuple):
    """Values are text, and empty where the field is."""

    item: str
    field: str
    old: str
    new: str

    def value(self, kind: str, matrix: Matrix) -> Value | None:
        """The new value. Text that the field refuses is left for the implementation to report."""
        with suppress(InputError):
            return parse_value(field_named(kind, self.field), self.new, matrix)
        return self.new

    def is_material(self, kind: str) -> bool:
        return fingerprint(kind, {self.field: self.old}) != fingerprint(kind, {self.field: self.new})


def spelling(node: Node, field: str) -> str:
    return next((name for name in node.fields if name.casefold() == field.casefold()), field)


def text_of(node: Node, field: str) -> str:
    return str(node.fields.get(spelling(node, field), ""))


def record_of(step: Node) -> dict[str, Any]:
    record: dict[str, Any] = json.loads(text_of(step, "record") or "{}")
    return record


@dataclass
class Dossier:
    node: Node
    targets: dict[str, Node]
    proposals: dict[str, Edit]  # by the id of the ProposedEdit
    steps: list[Node]  # oldest first
    transaction: Transaction

    @cached_property
    def matrix(self) -> Matrix:
        return self.transaction.matrix()

    @property
    def id(self) -> str:
        return self.node.id

    @property
    def is_supplier_notice(self) -> bool:
        """Or ever was: any editor can give it another type."""
        history = self.transaction.history([self.id]) if self.node.changed_seq else ()
        earlier = (operation.fields.get("change_type", ()) for _, operation in history)
        return SUPPLIER_NOTICE in (self.node.fields.get("change_type"), *chain.from_iterable(earlier))

    @property
    def live_targets(self) -> list[Node]:
        return [node for node in self.targets.values() if not node.retired]

    @cached_property
    def basis(self) -> str:
        """A digest of what an assessment and an approval are about."""
        content = [self.node.fingerprint, sorted(self.targets), sorted(self.proposals.values())]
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
        unedited = self.targets.keys() - {edit.item for edit in self.proposals.values()}
        marks = [Edit(item, CHANGED_UNDER, text_of(self.targets[item], CHANGED_UNDER), self.id) for item in unedited]
        return sorted([*self.proposals.values(), *marks], key=lambda edit: (natural(edit.item), edit))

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
        return {
            edit.item
            for edit in (self.live_edits() if self.status in TO_BE_MADE else ())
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
        gone = {edit.item for edit in self.edits} - {node.id for node in self.live_targets}
        problems = [f"Its target {item} is retired or is not in the log. Drop it." for item in in_order(gone)]
        return problems + [
            f"The {edit.field} of {edit.item} was '{excerpt(edit.old)}' when '{excerpt(edit.new)}' was proposed, and "
            f"is '{excerpt(text_of(self.targets[edit.item], edit.field))}' now. Propose that edit again, or drop it."
            for edit in filter(self.is_overtaken, self.live_edits())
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
    contents = [_contents(graph, change.id) for change in changes]
    known = graph.nodes | transaction.graph.nodes(
        {item for named, *_ in contents for item in named} - graph.nodes.keys()
    )
    return [
        Dossier(change, {item: known[item] for item in in_order(named) if item in known}, *records, transaction)
        for change, (named, *records) in zip(changes, contents, strict=True)
    ]


def _contents(graph: Subgraph, change: str) -> tuple[set[str], dict[str, Edit], list[Node]]:
    """Once it is implemented, its targets are those that it changed, whatever is linked or unlinked later."""
    proposals = {
        item: Edit(*(text_of(graph.nodes[item], name) for name in ("target", "field", "old_value", "new_value")))
        for item in sorted(graph.starts(change, ("EDIT_OF",)))
    }
    steps = sorted(
        map(graph.nodes.__getitem__, graph.starts(change, ("PROGRESS_OF",))), key=lambda step: step.added_seq
    )
    made = {edit[0] for step in steps if step.fields["step"] == IMPLEMENTED for edit in record_of(step)["edits"]}
    return made or {*graph.ends(change, ("CHANGES",)), *(edit.item for edit in proposals.values())}, proposals, steps


def with_status(transaction: Transaction, items: Rows[Item]) -> Rows[Item]:
    changes = transaction.graph.nodes(item.id for item in items if item.kind == "Change")
    statuses = {change.id: change.status for change in dossiers(transaction, changes.values())}
    return Rows(replace(item, status=statuses[item.id]) if item.id in statuses else item for item in items)
