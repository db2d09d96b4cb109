"""Which items' derived properties a write can change. It is the inverse of `Traversal.load_evidence`.

It may name too many, but never too few. So it follows retired items and removed links like any others.
"""

from collections.abc import Collection, Iterable, Sequence

from haztrace.analysis.evidence.standing_runs import UNDATED
from haztrace.graph_schema.item_history import removed_links
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.derived.unit_runs import tests_run_on
from haztrace.queries.library import cypher

_EVIDENCE = links_with("evidence")
_EQUIPMENT = links_with("equipment")
_TO_A_STATUS = ("STEP_OF", "CASE_OF")
# The closing rules see items of these kinds only below the hazard that they judge.
_SEEN_ONLY_FROM_ABOVE = ("Test", "TestRun", "Step", "Change", "ChangeStep", "ProposedEdit")


def affected_by(transaction: Transaction, operations: Sequence[Operation]) -> set[str]:
    """The ids of the items to derive again. The graph holds the result of the operations already."""
    return _Affected(transaction, operations).with_derived_properties() if operations else set()


def evidence_affected_by(transaction: Transaction, operations: Sequence[Operation]) -> set[str]:
    """The items of any kind for which `Traversal.load_evidence` would load something that the operations changed."""
    return _Affected(transaction, operations).by_evidence() if operations else set()


class _Affected:
    def __init__(self, transaction: Transaction, operations: Sequence[Operation]) -> None:
        self._transaction = transaction
        self._graph = transaction.graph
        named = {operation.item for operation in operations}
        named.update(operation.item + UNDATED for operation in operations if operation.kind == "TestRun")
        self._nodes = self._graph.nodes(named)  # of those reached later, only the kind and the removed links
        self._changed: set[str] = set()  # these, and all that rests on them, are affected
        self._reworded: set[str] = set()  # so are the tests that verify these
        self._come_or_gone: set[str] = set()  # and all directly below these
        self._equipment: set[str] = set()  # and the tests of all that has these behind it
        self._wholes: set[str] = set()  # components whose parts count as changed equipment
        self._records: set[str] = set()  # runs, rows of the register and cases: each is about another item
        self._hazards: set[str] = set()  # whose status alone may have changed
        self._is_new_matrix = False
        self._may_unsettle = False  # an approval that was given under earlier closing rules
        for operation in operations:
            self._note(operation)

    def _note(self, operation: Operation) -> None:
        if operation.verb == "configure":
            self._is_new_matrix |= "matrix" in operation.fields
            self._may_unsettle |= not operation.is_aside
            return
        node = self._nodes[operation.item]
        self._may_unsettle |= node.kind not in _SEEN_ONLY_FROM_ABOVE
        if node.kind in ("TestRun", "Installation", "Exceedance"):
            self._records.update(item for item in (node.id, node.id + UNDATED) if item in self._nodes)
        if operation.is_on_link:
            self._note_link(operation, node)
        else:
            self._note_item(operation, node)

    def by_evidence(self) -> set[str]:
        self._follow_records()
        self._changed |= self._step("derived/into", self._come_or_gone, _EVIDENCE)
        equipment = self._equipment | self._walk("derived/into", self._wholes, ("PART_OF",))
        equipment = self._walk("derived/out_of", equipment, _EQUIPMENT)
        tests = self._step("derived/into", equipment | self._reworded, ("VERIFIES",)) | self._tests_run_on(equipment)
        return self._walk("derived/out_of", self._changed | equipment | tests, _EVIDENCE)

    def with_derived_properties(self) -> set[str]:
        items = {item for item in self.by_evidence() if KINDS[self._nodes[item].kind].has_verdict}
        items |= self._hazards | self._come_or_gone  # a placeholder may have turned out to be a kind with no verdict
        if self._is_new_matrix:
            items.update(row["id"] for row in self._graph.query(cypher("derived/hazards")))
        elif self._may_unsettle:
            items.update(row["id"] for row in self._graph.query(cypher("derived/old_approvals")))
        return items

    def _note_link(self, link: Operation, start: Node) -> None:
        if link.type in _TO_A_STATUS:
            self._hazards.add(link.to)
        elif link.type == "RESULT_OF":
            self._changed.add(link.to)
        elif link.type == "INSTALLATION_OF":
            self._equipment.add(link.to)
        elif link.type in _EVIDENCE and link.verb == "review":
            self._changed.add(link.to)
        elif link.type in _EVIDENCE:
            self._changed.update((link.item, link.to))
            if link.type in _EQUIPMENT:
                self._equipment.add(link.to)
            if link.type == "INSTANCE_OF":
                self._equipment.add(link.item)
            if link.type == "PART_OF" and start.kind == "Component":
                self._wholes.add(link.item)

    def _note_item(self, operation: Operation, node: Node) -> None:
        if node.kind == "Waiver":
            self._changed.update(str(item) for item in operation.fields.get("item", ()) if item)
            self._changed.add(str(node.fields.get("item", "")))
            return
        self._changed.add(node.id)
        self._reworded.add(node.id)
        has_come_or_gone = operation.verb in ("retire", "reinstate") or PLACEHOLDER in operation.fields
        if has_come_or_gone:
            self._come_or_gone.add(node.id)
        if node.kind == "Component":
            self._wholes.add(node.id)
        elif node.kind == "ConfigItem" or has_come_or_gone:
            self._equipment.add(node.id)

    def _follow_records(self) -> None:
        self._changed |= self._step("derived/out_of", self._records, ("RESULT_OF",))
        rows = [item for item in self._records if self._nodes[item].kind == "Installation"]
        self._equipment |= self._step("derived/out_of", rows, ("INSTALLATION_OF",))
        cases = [item for item in self._records if self._nodes[item].kind == "Exceedance"]
        self._hazards |= self._step("derived/out_of", cases, ("CASE_OF",))

    def _tests_run_on(self, equipment: Collection[str]) -> set[str]:
        units = {item for item in equipment if self._nodes[item].kind == "ConfigItem"}
        designs = [item for item in equipment if self._nodes[item].kind == "Component"]
        units |= self._step("derived/into", designs, ("INSTANCE_OF",))
        return tests_run_on(self._transaction, units) if units else set()

    def _walk(self, query: str, ids: Iterable[str], types: Collection[str]) -> set[str]:
        """Those of the items that exist, and all that the step leads to."""
        found = self._load(ids)
        frontier = set(found)
        while frontier:
            frontier = self._step(query, frontier, types) - found
            found |= frontier
        return found

    def _step(self, query: str, ids: Iterable[str], types: Collection[str]) -> set[str]:
        """The items at the other end of the links of these types, present or removed."""
        near = self._load(ids)
        far = set()
        for batch in batches(near):
            for row in self._graph.query(cypher(query), ids=batch, types=list(types)):
                far.add(row["id"])
                self._nodes.setdefault(row["id"], Node(row["id"], row["kind"], {}, unlinked=row["unlinked"] or ""))
        for item in near:
            for link in removed_links(self._nodes[item]):
                here, there = (link.end, link.start) if query == "derived/into" else (link.start, link.end)
                if here == item and link.type in types:
                    far.add(there)
        return self._load(far)

    def _load(self, ids: Iterable[str]) -> set[str]:
        wanted = set(ids)
        self._nodes.update(self._graph.nodes(item for item in wanted if item not in self._nodes))
        return {item for item in wanted if item in self._nodes}
