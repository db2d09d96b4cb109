"""Which item of the log each element of a file is. An element is known by its module and its id there."""

from collections import defaultdict
from collections.abc import Iterable

from haztrace.analysis.argument.claims import own_id
from haztrace.graph_schema.areas.argument import ELEMENT
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import MAX_NAME_LENGTH
from haztrace.ingest.batch import Batch, digest
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind


class Identities:
    """Finds the elements that the log has already, and gives the others ids that nothing else has."""

    def __init__(self, transaction: Transaction, batch: Batch, keys: Iterable[str]) -> None:
        self._graph = transaction.graph
        self._known: dict[tuple[str, str], Node] = {}
        self._live: dict[str, list[Node]] = defaultdict(list)
        for retired in (True, False):
            for node in sorted(nodes_of_kind(self._graph, ELEMENT, retired=retired), key=lambda node: node.id):
                for name in {own_id(node.id), str(node.fields.get("gsn_id", own_id(node.id)))}:
                    self._known[str(node.fields.get("module", "")), name] = node
                    if not retired:
                        self._live[name].append(node)
        self._looked_up = set(keys)
        self._taken = {*batch.items, *(draft.id for draft in batch.citations), *self._graph.nodes(self._looked_up)}

    def known(self, module: str, name: str) -> Node | None:
        """The element of that module, live or retired."""
        return self._known.get((module, name))

    def in_any_module(self, name: str) -> list[Node]:
        """The live elements that a file may mean by this id."""
        return self._live.get(name, [])

    def new_id(self, module: str, name: str) -> str:
        """The id from the file, or else that id with the module's name after it."""
        item = name
        attempt = 0
        while item in self._taken or (item not in self._looked_up and self._graph.nodes([item])):
            attempt += 1
            item = f"{name}.{module}"
            if attempt > 1 or len(item) > MAX_NAME_LENGTH:
                item = f"{name[: MAX_NAME_LENGTH - 9]}.{digest(module, name, str(attempt))}"
        self._taken.add(item)
        return item
