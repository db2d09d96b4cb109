"""The argument as a graph of elements. An element is as bad as the worst gap in anything that it rests on."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from haztrace.analysis.argument.claims import Claim
from haztrace.analysis.argument.states import WORST_FIRST, Gap, State, worst_first
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.areas.argument import CONTEXT_TYPES

MOST_REASONS_FROM_BELOW = 5


@dataclass(slots=True)
class Element:
    """An element while the argument is being built. A dict of ids keeps their order and holds each once."""

    claim: Claim
    module: str | None = None
    is_generated: bool = True
    parent: "Element | None" = None  # the first under which a generated one was added
    is_challenge: bool = False  # it stands until it is answered, whatever lies beneath it
    supported_by: dict[str, None] = field(default_factory=dict)
    in_context_of: dict[str, None] = field(default_factory=dict)
    challenged_by: dict[str, None] = field(default_factory=dict)
    gaps: list[Gap] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.claim.id

    def beneath(self) -> list[str]:
        """All the elements that hang from it."""
        return [*self.in_context_of, *self.challenged_by, *self.supported_by]

    def rests_on(self) -> list[str]:
        """Those from which it takes its state."""
        return [] if self.is_challenge else self.beneath()


class Structure:
    """The elements by id."""

    def __init__(self) -> None:
        self.elements: dict[str, Element] = {}

    def add(self, claim: Claim, under: Element | None = None) -> Element:
        """Add the element unless it is there already. A new one joins the module of the one that it hangs under."""
        if claim.id not in self.elements:
            self.elements[claim.id] = Element(claim, under.module if under else None, parent=under)
        if under:
            relation = under.in_context_of if claim.type in CONTEXT_TYPES else under.supported_by
            relation[claim.id] = None
        return self.elements[claim.id]

    def above(self, is_wanted: Callable[[Gap], bool]) -> set[str]:
        """The elements that have such a gap, or rest on one that has."""
        parents = self._parents()
        starts = [element.id for element in self.elements.values() if any(map(is_wanted, element.gaps))]
        return reach(starts, parents.__getitem__)

    def in_reading_order(self, roots: Iterable[str]) -> list[Element]:
        """The roots and all beneath them, depth first and each once."""
        ordered: dict[str, Element] = {}
        waiting = list(roots)[::-1]
        while waiting:
            element = self.elements[waiting.pop()]
            if element.id not in ordered:
                ordered[element.id] = element
                waiting += reversed(element.beneath())
        return list(ordered.values())

    def judge(self) -> dict[str, tuple[State, list[str]]]:
        """The state and reasons of each element: all its own gaps, and the worst few of those beneath it."""
        from_below = self._gaps_from_below()
        judged: dict[str, tuple[State, list[str]]] = {}
        for element in self.elements.values():
            gaps = worst_first([*element.gaps, *from_below.get(element.id, ())])
            judged[element.id] = (gaps[0].state if gaps else "supported", [gap.message for gap in gaps])
        return judged

    def _gaps_from_below(self) -> dict[str, list[Gap]]:
        """Gaps climb worst first, and stop at an element that has enough. So the work is linear, and loops end."""
        parents = self._parents()
        climbing: dict[State, deque[tuple[str, Gap]]] = defaultdict(deque)
        for element in self.elements.values():
            for gap in worst_first(element.gaps)[:MOST_REASONS_FROM_BELOW]:
                climbing[gap.state].append((element.id, gap))
        from_below: dict[str, list[Gap]] = defaultdict(list)
        for state in WORST_FIRST:
            while climbing[state]:
                child, gap = climbing[state].popleft()
                for parent in parents[child]:
                    held = from_below[parent]
                    if len(held) < MOST_REASONS_FROM_BELOW and all(gap.message != other.message for other in held):
                        held.append(gap)
                        climbing[state].append((parent, gap))
        return from_below

    def _parents(self) -> dict[str, list[str]]:
        parents = defaultdict(list)
        for element in self.elements.values():
            for child in element.rests_on():
                parents[child].append(element.id)
        return parents
