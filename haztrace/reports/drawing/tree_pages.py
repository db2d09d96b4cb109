"""Breaking a fault tree into diagrams that each fit a page, joined by transfers."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class TreeNode:
    id: str
    title: str = ""
    symbol: str = "basic"  # a gate: or, and, atleast, xor, not, nand, nor, inhibit; an event: basic, house, undeveloped
    inputs: Sequence[str] = ()
    k: int | None = None  # of an atleast gate
    notes: Sequence[str] = ()  # short lines under the title, such as rates
    flagged: bool = False  # drawn to stand out; say why in a note


@dataclass
class Place:
    """One box of a diagram."""

    node: TreeNode
    level: int
    first_input: int = 0  # above zero where a gate with too many inputs is continued
    below: list["Place"] = field(default_factory=list)

    @property
    def key(self) -> tuple[str, int]:
        return self.node.id, self.first_input

    @property
    def is_transfer(self) -> bool:
        return bool(self.node.inputs) and not self.below


@dataclass
class Pages:
    diagrams: list[list[Place]] = field(default_factory=list)  # the places of each, from its top down
    developed_in: dict[tuple[str, int], int] = field(default_factory=dict)  # the diagram of each gate, from 1


def paginate(nodes: Mapping[str, TreeNode], top: str, columns: int, levels: int, most: int | None = None) -> Pages:
    """Each gate is developed once, and is a transfer wherever else it is an input."""
    pages = Pages()
    waiting = deque([(top, 0)])
    while waiting and len(pages.diagrams) != most:
        item, first_input = waiting.popleft()
        if (item, first_input) not in pages.developed_in:
            places = _fill(nodes, Place(nodes[item], 0, first_input), columns, levels, pages)
            pages.diagrams.append(places)
            waiting += (place.key for place in places if place.is_transfer)
    return pages


def _fill(nodes: Mapping[str, TreeNode], top: Place, columns: int, levels: int, pages: Pages) -> list[Place]:
    places, used = [top], 1
    for place in places:  # grows as it is read, a level at a time
        inputs = place.node.inputs[place.first_input :]
        fits = place.level + 1 < levels and used + len(inputs) - 1 <= columns
        if inputs and place.key not in pages.developed_in and (fits or place is top):
            shown = inputs if len(inputs) <= columns else inputs[: columns - 1]
            place.below = [Place(nodes[item], place.level + 1) for item in shown]
            if len(shown) < len(inputs):
                place.below.append(Place(place.node, place.level + 1, place.first_input + len(shown)))
            pages.developed_in[place.key] = len(pages.diagrams) + 1
            places += place.below
            used += len(place.below) - 1
    return places
