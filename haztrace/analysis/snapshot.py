"""All that a rule may look at. queries/snapshots.py loads it."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.rules import Finding, Rule
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node

T = TypeVar("T")


@dataclass(frozen=True)
class Fact(Generic[T]):
    """Something that is not in the live graph, such as history. queries/AREA/facts.py supplies it when asked."""

    area: str
    description: str


class LogSnapshot:
    """The live items and their links at one moment: all of them, or those needed to judge some `subjects`."""

    def __init__(
        self,
        graph: Subgraph,
        now: datetime,
        matrix: Matrix,
        supply: Callable[[Fact[Any], "LogSnapshot"], Any],
        subjects: Collection[str] | None = None,
        system: str | None = None,
    ) -> None:
        self.graph = graph
        self.now = now
        self.matrix = matrix
        self.subjects = subjects  # the items asked about, retired ones too; None for all
        self.system = system  # the one whose readiness is asked about
        self._supply = supply
        self._known: dict[object, Any] = {}
        self._by_kind: dict[str, list[Node]] = defaultdict(list)
        for node in graph.nodes.values():
            self._by_kind[node.kind].append(node)

    def of_kind(self, kind: str) -> list[Node]:
        """The live items of a kind that were loaded."""
        return self._by_kind[kind]

    def subjects_of_kind(self, kind: str) -> list[Node]:
        """The live items of a kind that are asked about."""
        if self.subjects is None:
            return self.of_kind(kind)
        return [node for node in self.of_kind(kind) if node.id in self.subjects]

    @cached_property
    def assessment(self) -> Assessment:
        """The verdicts."""
        return Assessment(self.graph, self.now)

    def fact(self, fact: Fact[T]) -> T:
        """Fetched once, on first use."""
        if fact not in self._known:
            self._known[fact] = self._supply(fact, self)
        return cast(T, self._known[fact])

    def derived(self, calculate: Callable[["LogSnapshot"], T]) -> T:
        """The result of `calculate(self)`, worked out once however many rules ask for it."""
        if calculate not in self._known:
            self._known[calculate] = calculate(self)
        return cast(T, self._known[calculate])

    def findings_of(self, rule: Rule) -> list[Finding]:
        """What one rule finds on the subjects. A finding on any other item might come from what was not loaded."""
        return [finding for finding in rule.find(self) if self.subjects is None or finding.item in self.subjects]
