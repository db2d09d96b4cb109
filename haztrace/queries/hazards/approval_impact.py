"""Which operations change something that an approval covers, and which hazards they reach."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from haztrace.analysis.hazards.terms import is_signed, plain
from haztrace.analysis.subgraph import reach
from haztrace.errors import field_name, joined
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.violations import violations_in
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal, items_of

_COVERED_LINKS = links_with("approval")
_DESIGN_LINKS = _COVERED_LINKS - {"INSTANCE_OF"}  # fitting or removing a unit is no change to an approved design
_CONTEXT_LINKS = links_with("context")
_RELEVANT_LINKS = _COVERED_LINKS | _CONTEXT_LINKS | links_with("run")
_CONTEXT_KINDS = ("Accident", "Function", "System")
_EQUIPMENT_KINDS = ("Component", "ConfigItem")
_UNCOVERED_KINDS = ("Change", "Occurrence", "Exposure")


def may_affect_approval(operation: Operation) -> bool:
    """A quick first test. A new item affects nothing until it is linked."""
    if operation.is_on_link:
        return operation.verb != "review" and operation.type in _RELEVANT_LINKS
    return operation.verb not in ("add", "configure")


class ApprovalImpact:
    """Found by walking up from what changed, so the cost follows the size of the change and not of the log."""

    def __init__(self, transaction: Transaction, operations: Sequence[Operation]) -> None:
        self._transaction = transaction
        self._traversal = Traversal(transaction)
        self._nodes = self._traversal.found.nodes
        self._sentences: dict[str, list[str]] = defaultdict(list)  # what changed, by the item that it changed
        self._edited: set[str] = set()
        self._relinked: set[str] = set()
        self.runs: set[str] = set()  # that were entered, linked, retired or brought back

        relevant = list(filter(may_affect_approval, operations))
        self._traversal.load(operation.item for operation in relevant)
        self._traversal.load(operation.to for operation in relevant if operation.to)
        for operation in operations:
            if operation.verb == "add" and operation.item not in self._nodes:  # it may not be written yet
                self._nodes[operation.item] = Node(operation.item, operation.kind, {})
        for operation in relevant:
            self._note(operation)
        for hazard, assumptions in violations_in(self._traversal, operations).items():
            self._sentences[hazard] += [f"The assumption {item} was found violated" for item in assumptions]

    def changes_under(self) -> dict[str, Iterator[str]]:
        """For each hazard that is changed or rests on a change, what changed, worked out only when read."""
        context = self._traversal.of_kind(self._sentences, *_CONTEXT_KINDS)
        for link in sorted(self._traversal.step("hazards/hazards_beside", context)):
            self._sentences[link.start] += self._sentences[link.end]
        hazards = self.hazards_above(self._sentences.keys() - set(context))
        return {hazard: self._sentences_under(hazard) for hazard in hazards}

    def tests_in_doubt(self) -> set[str]:
        """The tests whose pass may have gone stale or been followed by another run."""
        traversal = self._traversal
        tests = set(traversal.of_kind(self._edited | self._relinked, "Test"))
        equipment = {*traversal.of_kind(self._edited, *_EQUIPMENT_KINDS), *self._relinked} - tests
        equipment |= items_of(traversal.walk("hazards/parts", traversal.of_kind(equipment, "Component")))
        affected = self._edited | self._above(equipment)
        for ids in batches(traversal.of_kind(affected, "Mitigation", "Requirement", *_EQUIPMENT_KINDS)):
            tests.update(row["id"] for row in self._transaction.graph.query(cypher("hazards/tests_of"), ids=ids))
        for link in self._transaction.graph.edges_from(self.runs):
            if link.type == "RESULT_OF":
                tests.add(link.end)
        return tests

    def hazards_above(self, items: Collection[str]) -> set[str]:
        """The live hazards whose approval covers any of these items."""
        self._traversal.load(items)
        hazards = self._traversal.of_kind(self._above(items), "Hazard")
        return {hazard for hazard in hazards if not self._nodes[hazard].retired}

    def _note(self, operation: Operation) -> None:
        if operation.type == "RESULT_OF":
            self._relinked.add(operation.to)
        node = self._nodes.get(operation.item)
        if node is None or KINDS[node.kind].managed or node.kind in _UNCOVERED_KINDS:
            return
        if node.kind == "TestRun":
            self.runs.add(node.id)
        elif operation.is_on_link:
            self._note_link(operation)
        elif operation.verb == "edit":
            self._note_edit(node, signed_changes(node, operation) + self._changed_target(node, operation))
        else:
            self._note_retirement(node, operation.verb)

    def _changed_target(self, node: Node, edit: Operation) -> list[str]:
        """The rate allocated to a top event is a limit of its hazard. Those further down are only a plan."""
        if node.kind != "FaultEvent" or "allocated" not in edit.fields:
            return []
        is_top = any(link.type == "TOP_EVENT_OF" for link in self._transaction.graph.edges_from([node.id]))
        return ["allocated"] if is_top else []

    def _note_edit(self, node: Node, fields: list[str]) -> None:
        if fields and node.kind != "System":
            names = joined(", ", map(field_name, fields))
            self._sentences[node.id].append("The " + names + f" of {node.kind} {node.id} changed")
            self._edited.add(node.id)

    def _note_link(self, operation: Operation) -> None:
        self._relinked.add(operation.item)
        item = covered_end(operation, self._nodes[operation.to].kind)
        if item:
            action = "made" if operation.verb == "link" else "removed"
            self._sentences[item].append(f"The link {operation.link} was {action}")

    def _note_retirement(self, node: Node, verb: str) -> None:
        self._relinked.add(node.id)
        if node.kind != "ConfigItem":
            self._sentences[node.id].append(f"{node.kind} {node.id} was {verb}d")

    def _above(self, items: Collection[str]) -> set[str]:
        return {*items, *items_of(self._traversal.walk("hazards/covering", items))}

    def _sentences_under(self, hazard: str) -> Iterator[str]:
        sentences: list[str] = []
        for item in sorted(reach([hazard], lambda item: self._traversal.found.starts(item, _COVERED_LINKS))):
            sentences += self._sentences.get(item, ())
        yield from dict.fromkeys(sentences)


def covered_end(link: Operation, end_kind: str) -> str | None:
    """The item whose approval covers this link, if any."""
    if link.type in _CONTEXT_LINKS:
        return link.item
    if link.type in _DESIGN_LINKS and end_kind not in _CONTEXT_KINDS:
        return link.to
    return None


def signed_changes(node: Node, operation: Operation) -> list[str]:
    """The fields of an edit that an approval covers. A change of spacing alone does not count."""
    changed = [name for name, (old, new) in operation.fields.items() if plain(old) != plain(new)]
    return [name for name in changed if is_signed(node.kind, name)]
