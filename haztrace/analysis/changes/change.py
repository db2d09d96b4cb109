"""A change with its targets, its proposed edits and the steps taken. Its status follows from those."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from haztrace.analysis.changes.edits import Attachment, Edit, record_of, spelling, text_of
from haztrace.analysis.changes.statuses import APPROVED, ASSESSED, IMPLEMENTED, OPEN, PROPOSED, REJECTED, TO_BE_MADE
from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.ordering import natural
from haztrace.graph_schema.areas.changes import CHANGED_UNDER, PROBLEM_REPORT, SUPPLIER_NOTICE, change_type_in
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node

TYPE_FIELDS = ("change_type", "type")  # a plain table of items keeps the second as a custom field


@dataclass
class Change(ABC):
    """The abstract members are facts that are seldom needed. queries/changes/loading.py fetches them on demand."""

    node: Node
    targets: dict[str, Node]  # retired ones too
    proposals: dict[str, Edit]  # by the id of the ProposedEdit
    attachment: Attachment
    steps: list[Node]  # oldest first

    @property
    @abstractmethod
    def matrix(self) -> Matrix:
        """The log's risk matrix."""

    @abstractmethod
    def earlier_types(self) -> list[str]:
        """The texts that its `TYPE_FIELDS` have held before."""

    @abstractmethod
    def authors(self, before: int) -> set[str]:
        """Who entered it, or gave it its words, targets, edits or files, before that entry of the journal."""

    @abstractmethod
    def import_conflict(self) -> str | None:
        """Why the import of its attached files no longer fits the log, if so."""

    @property
    def id(self) -> str:
        """The id of the Change item."""
        return self.node.id

    @property
    def change_type(self) -> str | None:
        """Its type as it is now, if it states one that is known."""
        for field in TYPE_FIELDS:
            change_type = change_type_in(written(self.node, field))
            if change_type:
                return change_type
        return None

    @property
    def is_supplier_notice(self) -> bool:
        """Whether it is one or ever was, since any editor can give it another type."""
        return self._has_had_type(SUPPLIER_NOTICE)

    @property
    def is_problem_report(self) -> bool:
        """Whether it is one or ever was."""
        return self._has_had_type(PROBLEM_REPORT)

    def _has_had_type(self, name: str) -> bool:
        return self.change_type == name or any(change_type_in(text) == name for text in self.earlier_types())

    def is_authored_by(self, who: str, before: int) -> bool:
        """Whether this person is among its `authors`, however the name is spelt."""
        return any(identity(author) == identity(who) for author in self.authors(before))

    @property
    def is_significant(self) -> bool:
        """Whether the assessment in force says so."""
        return self.assessment is not None and text_of(self.assessment, "significant") == "yes"

    @property
    def approval(self) -> Node | None:
        """The approval in force, or the one under which it was implemented."""
        return None if self.status in (PROPOSED, ASSESSED, REJECTED) else self.step(APPROVED)

    @property
    def is_empty(self) -> bool:
        """Whether it has no target, no edit and no file."""
        return not (self.targets or self.proposals or self.attachment.step)

    @property
    def live_targets(self) -> list[Node]:
        """The targets that are not retired."""
        return [node for node in self.targets.values() if not node.retired]

    def target_ids(self, linked: Iterable[str]) -> set[str]:
        """Once it is implemented, its targets are those that it changed, whatever is linked to it later."""
        if self.step(IMPLEMENTED):
            return {edit.item for edit in self.edits}.union(self.attachment.reshaped)
        return {edit.item for edit in self.proposals.values()}.union(linked, self.attachment.brought)

    @cached_property
    def basis(self) -> str:
        """A digest of what an assessment and an approval are about."""
        content = [self.node.fingerprint, sorted(self.targets), sorted(self.proposals.values())]
        if self.attachment.step:
            content.append(self.attachment.step)
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()

    @cached_property
    def status(self) -> str:
        """The name of its last step. Altering it after an assessment or an approval makes it proposed again."""
        if not self.steps:
            return PROPOSED
        last = self.steps[-1].fields
        if last["step"] in TO_BE_MADE and last["basis"] != self.basis:
            return PROPOSED
        return str(last["step"])

    @property
    def is_open(self) -> bool:
        """Whether it is neither verified nor rejected."""
        return self.status in OPEN

    def step(self, name: str) -> Node | None:
        """The last step of that name."""
        for step in reversed(self.steps):
            if step.fields["step"] == name:
                return step
        return None

    def has_lapsed(self, step: Node) -> bool:
        """Whether the step is an assessment or an approval, and the change was altered after it."""
        implemented = self.step(IMPLEMENTED)
        basis = text_of(implemented, "basis") if implemented else self.basis
        return step.fields["step"] in TO_BE_MADE and text_of(step, "basis") != basis

    @property
    def assessment(self) -> Node | None:
        """The assessment in force."""
        return None if self.status == PROPOSED else self.step(ASSESSED)

    @property
    def implemented_on(self) -> str | None:
        """The day of the work, once it is implemented."""
        step = self.step(IMPLEMENTED)
        return str(record_of(step)["on"]) if step else None

    @cached_property
    def edits(self) -> list[Edit]:
        """What implementing it writes, or wrote. A target with no proposed edit is marked as changed."""
        implemented = self.step(IMPLEMENTED)
        if implemented:
            return [Edit(*edit) for edit in record_of(implemented)["edits"]]
        edits = [*self.proposals.values(), *self.attachment.edits]
        edited = {edit.item for edit in edits}
        for item in self.targets.keys() - self.attachment.brought - edited:
            edits.append(Edit(item, CHANGED_UNDER, text_of(self.targets[item], CHANGED_UNDER), self.id))
        return sorted(edits, key=lambda edit: (natural(edit.item), edit))

    def own_edits(self) -> list[Edit]:
        """The edits that do not come from an attached file."""
        return [edit for edit in self.edits if edit not in self.attachment.edits]

    def live_edits(self) -> list[Edit]:
        """The edits of targets that are not retired."""
        return [edit for edit in self.edits if edit.item in self.targets and not self.targets[edit.item].retired]

    def material_edits(self) -> list[Edit]:
        """The live edits that change the meaning of their target."""
        return [edit for edit in self.live_edits() if edit.is_material(self.targets[edit.item].kind)]

    def edits_in_force(self) -> list[Edit]:
        """Of an implemented change, the material edits that nobody has set back to the old value."""
        return [edit for edit in self.material_edits() if text_of(self.targets[edit.item], edit.field) != edit.old]

    def changed_items(self) -> list[Node]:
        """The live targets whose meaning or links it changes."""
        changed = {edit.item for edit in self.material_edits()}.union(self.attachment.reshaped)
        return [node for node in self.live_targets if node.id in changed]

    @property
    def is_undone(self) -> bool:
        """Whether it is implemented, and all its material edits have been set back."""
        return self.status == IMPLEMENTED and bool(self.material_edits()) and not self.edits_in_force()

    def is_overtaken(self, edit: Edit) -> bool:
        """Whether someone has since given the field a value that is neither the old one nor the new one."""
        node = self.targets.get(edit.item)
        if node is None or text_of(node, edit.field) == edit.old:
            return False
        return node.fields.get(spelling(node, edit.field)) != edit.value(node.kind, self.matrix)
