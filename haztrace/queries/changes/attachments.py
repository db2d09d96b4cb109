"""Reading the import that is attached to a change from the operations that the journal holds for it."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from haztrace.analysis.changes.edits import Attachment, Edit
from haztrace.errors import ConflictError
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.journal import seal
from haztrace.platform.projection import Projection
from haztrace.platform.store import Transaction


class StoredAttachment(Attachment):
    """A file may have thousands of rows, so its operations are read only when they are needed."""

    @cached_property
    def operations(self) -> list[Operation]:
        """What implementing the change will write."""
        return [Operation.from_line(line) for line in self.lines]

    @cached_property
    def edits(self) -> frozenset[Edit]:
        edited = set(self.edited)
        edits: set[Edit] = set()
        for operation in self.operations:
            if operation.item in edited:
                edits.update(edits_in(operation))
        return frozenset(edits)

    def rows(self) -> Iterator[Edit]:
        for operation in self.operations:
            item = operation.item
            if operation.verb == "unlink":
                yield Edit(item, operation.type, operation.to, "")
            elif operation.is_on_link:
                yield Edit(item, operation.type, "", operation.to)
            elif operation.kind:
                _, title = operation.fields.get("title", ("", ""))
                yield Edit(item, f"new {operation.kind}", "", str(title))
            elif operation.verb == "edit":
                yield from edits_in(operation)
            elif operation.verb == "retire":
                yield Edit(item, "retired", "no", "yes")
            else:
                yield Edit(item, "retired", "yes", "no")

    def conflict(self, transaction: Transaction) -> str | None:
        """Try the operations without writing them, and return the cause if the log refuses them."""
        if not self.lines:
            return None
        nodes = transaction.graph.nodes(items_named(self.operations))
        edges = transaction.graph.edges_from(operation.item for operation in self.operations if operation.is_on_link)
        entry = seal(ChangeSet("", "", self.operations, 0), transaction.head, transaction.now())
        try:
            Projection(nodes, edges).apply(entry)
        except ConflictError as error:
            return str(error).rsplit(". ", 1)[0]  # without the remedy, which is the last sentence
        return None


def edits_in(operation: Operation) -> Iterator[Edit]:
    """An edit for each field that the operation sets."""
    for name, (old, new) in operation.fields.items():
        yield Edit(operation.item, name, "" if old is None else str(old), "" if new is None else str(new))


def items_named(operations: Iterable[Operation]) -> Iterator[str]:
    """The item of each operation, and the far end of each link."""
    for operation in operations:
        yield operation.item
        if operation.to:
            yield operation.to
