"""Which operations change something that an approval covers, and which hazards they reach."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from haztrace.analysis.evidence.verdicts import RESTS_ON
from haztrace.analysis.hazards.terms import is_signed, plain
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import RUN_LINKS
from haztrace.graph_schema.records import Node
from haztrace.platform.changes import Operation
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal, items_of

# An approval covers whatever has one of these links to something that it covers. covering.cypher follows them.
COVERS = RESTS_ON | {"MODELLED_BY", "INPUT_OF", "TOP_EVENT_OF", "GUARDS"}
# Fitting or removing a unit of an approved design is no change to the design.
_SHAPING = COVERS - {"INSTANCE_OF"}
_BESIDE = ("LEADS_TO", "ARISES_IN", "PREVENTS", "LIMITS_TO")  # part of what a hazard or a barrier is
_SURROUNDINGS = ("Accident", "Function", "System")  # at the far end of those
_EQUIPMENT = ("Component", "ConfigItem")
_BEARING = COVERS | {*_BESIDE, *RUN_LINKS}
_APART = ("Change", "Occurrence", "Exposure")


def may_bear(operation: Operation) -> bool:
    """A new item bears on nothing until it is linked."""
    if operation.is_on_link:
        return operation.verb != "review" and operation.type in _BEARING
    return operation.verb not in ("add", "configure")


class Disturbances:
    """Found by walking up from what changed, so the cost follows the change and not the log."""

    def __init__(self, transaction: Transaction) -> None:
        self._transaction = transaction
        self._traversal = Traversal(transaction)
        self._nodes = self._traversal.found.nodes
        self._told: dict[str, list[str]] = defaultdict(list)  # by the item under which the change lies
        self._edited: set[str] = set()
        self._relinked: set[str] = set()
        self.runs: set[str] = set()  # that were entered, linked, retired or brought back

    def note(self, operations: Sequence[Operation]) -> None:
        operations = list(filter(may_bear, operations))
        self._load(item for operation in operations for item in (operation.item, operation.to) if item)
        self._relinked.update(operation.to for operation in operations if operation.type == "RESULT_OF")
        for operation in operations:
            node = self._nodes.get(operation.item)
            if node is None or KINDS[node.kind].managed or node.kind in _APART:
                continue
            if node.kind == "TestRun":
                self.runs.add(node.id)
            elif operation.is_on_link:
                self._note_link(operation)
            elif operation.verb != "edit":
                self._note_retirement(node, operation.verb)
            elif names := signed_changes(node, operation):
                self._note_edit(node, names)

    def changes_under(self) -> dict[str, Iterator[str]]:
        """For each hazard that is changed or rests on a change, what changed, worked out only when read."""
        beside = self._traversal.of_kind(self._told, *_SURROUNDINGS)
        for link in sorted(self._traversal.step("hazards/hazards_beside", beside)):
            self._told[link.start] += self._told[link.end]
        return {hazard: self._told_under(hazard) for hazard in self.hazards_above(self._told.keys() - set(beside))}

    def tests_in_doubt(self) -> set[str]:
        """The tests whose pass may have gone stale or been overtaken, wherever their subjects lie."""
        traversal, touched = self._traversal, self._edited | self._relinked
        equipment = {*traversal.of_kind(self._edited, *_EQUIPMENT), *self._relinked}
        equipment -= set(traversal.of_kind(equipment, "Test"))
        equipment |= items_of(traversal.walk("hazards/parts", traversal.of_kind(equipment, "Component")))
        subjects = traversal.of_kind(self._edited | self._above(equipment), "Mitigation", "Requirement", *_EQUIPMENT)
        query = cypher("hazards/tests_of")
        tests = {row["id"] for ids in batches(subjects) for row in self._transaction.graph.query(query, ids=ids)}
        tests |= {link.end for link in self._transaction.graph.edges_from(self.runs) if link.type == "RESULT_OF"}
        return tests | set(traversal.of_kind(touched, "Test"))

    def hazards_above(self, items: Collection[str]) -> set[str]:
        self._load(items)
        return {item for item in self._traversal.of_kind(self._above(items), "Hazard") if not self._nodes[item].retired}

    def _note_edit(self, node: Node, names: list[str]) -> None:
        if node.kind != "System":
            self._told[node.id].append(f"The {', '.join(names)} of {node.kind} {node.id} changed")
            self._edited.add(node.id)

    def _note_link(self, operation: Operation) -> None:
        sentence = f"The link {operation.link} was {'made' if operation.verb == 'link' else 'removed'}"
        self._relinked.add(operation.item)
        if item := covered_end(operation, self._nodes[operation.to].kind):
            self._told[item].append(sentence)

    def _note_retirement(self, node: Node, verb: str) -> None:
        self._relinked.add(node.id)
        if node.kind != "ConfigItem":
            self._told[node.id].append(f"{node.kind} {node.id} was {verb}d")

    def _load(self, items: Iterable[str]) -> None:
        self._nodes.update(self._transaction.graph.nodes(item for item in items if item not in self._nodes))

    def _above(self, items: Collection[str]) -> set[str]:
        return {*items, *items_of(self._traversal.walk("hazards/covering", items))}

    def _told_under(self, hazard: str) -> Iterator[str]:
        under = reach([hazard], lambda item: self._traversal.found.starts(item, COVERS))
        yield from dict.fromkeys(sentence for item in sorted(under) for sentence in self._told.get(item, ()))


def covered_end(link: Operation, end_kind: str) -> str | None:
    """The item of which an approval covers this link, if any."""
    if link.type in _BESIDE:
        return link.item
    return link.to if link.type in _SHAPING and end_kind not in _SURROUNDINGS else None


def signed_changes(node: Node, operation: Operation) -> list[str]:
    return [
        name for name, (old, new) in operation.fields.items() if is_signed(node.kind, name) and plain(old) != plain(new)
    ]
