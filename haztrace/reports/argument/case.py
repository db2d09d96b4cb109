"""What the parts of a safety case are made from."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from haztrace.analysis.hazards.scope import is_in_scope
from haztrace.graph_schema.records import Node
from haztrace.queries.argument.argument import argument_of
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.queries.hazards.readiness import readiness_of, snapshot_for
from haztrace.queries.hazards.sracs import sracs
from haztrace.reports.document import Block, Table
from haztrace.reports.source import Source


@dataclass
class Part:
    """One of the six parts."""

    blocks: list[Block]
    missing: list[str] = field(default_factory=list)  # each ends the sentence "Missing: ..."
    needs_a_document: bool = False  # since the log's records alone cannot fill it


class Case:
    """One system, or the whole log, with its argument and its readiness."""

    def __init__(self, source: Source, system: str | None) -> None:
        transaction = source.transaction
        self.source = Source(transaction) if source.names else source  # a safety case never names a trainee
        self.log = source.log if system is None else snapshot_for(transaction, system)
        self.product = source.named(self.log.system) or "every system in the log"
        self.readiness = readiness_of(transaction, self.log)
        self.argument = Argument(map(self._without_names, argument_of(transaction, self.log)))
        self.elements = self.argument.by_id()
        self.conditions = [one for one in sracs(transaction, None, False) if self.covers(one.id)]
        self.hazard_claims = {}
        for hazard in source.hazards:
            if f"G:hazard:{hazard}" in self.elements and self.covers(hazard):
                self.hazard_claims[hazard] = self.elements[f"G:hazard:{hazard}"]

    def covers(self, item: str) -> bool:
        """Whether the item counts for the system. One that belongs to no system counts for every one."""
        return is_in_scope(self.log, item)

    def of_kind(self, kind: str) -> list[Node]:
        """The live items of a kind that count for the system, in the order of the lists."""
        return self.source.in_order([node for node in self.log.of_kind(kind) if self.covers(node.id)])

    def names(self, items: Iterable[str]) -> str:
        """Ids with their titles, one to a line."""
        return "\n".join(sorted(map(self.source.named, items)))

    def _without_names(self, element: ArgumentElement) -> ArgumentElement:
        text = self.source.without_names(element.text) if element.generated else element.text
        return element if text == element.text else replace(element, text=text)


def without_empty_columns(table: Table) -> Table:
    """For a table of fields that many logs never fill in."""
    kept = [at for at in range(len(table.columns)) if any(row[at] not in (None, "") for row in table.rows)]
    rows = []
    for row in table.rows:
        rows.append([row[at] for at in kept])
    return replace(table, columns=[table.columns[at] for at in kept], rows=rows) if rows else table
