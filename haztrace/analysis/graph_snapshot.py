"""Items and links at one moment. The rules that set a verdict see no more than this."""

from collections.abc import Callable, Collection
from datetime import datetime
from typing import Any, Self, TypeVar, cast

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node

T = TypeVar("T")


class GraphSnapshot:
    """The live items and their links: all of them, or those needed to judge some `subjects`."""

    def __init__(self, graph: Subgraph, now: datetime, subjects: Collection[str] | None = None) -> None:
        self.graph = graph
        self.now = now
        self.subjects = subjects  # the items asked about, retired ones too; None for all
        self._known: dict[object, Any] = {}
        self._loaded = graph.by_kind()
        self._by_kind: dict[str, list[Node]] = {}

    def of_kind(self, kind: str) -> list[Node]:
        """The live items of a kind that were loaded."""
        if kind not in self._by_kind:
            self._by_kind[kind] = list(self._loaded.get(kind, ()))
        return self._by_kind[kind]

    def subjects_of_kind(self, kind: str) -> list[Node]:
        """The live items of a kind that are asked about."""
        if self.subjects is None:
            return self.of_kind(kind)
        return [node for node in self.of_kind(kind) if node.id in self.subjects]

    def derived(self, calculate: Callable[[Self], T]) -> T:
        """The result of `calculate(self)`, worked out once however many rules ask for it."""
        if calculate not in self._known:
            self._known[calculate] = calculate(self)
        return cast(T, self._known[calculate])
