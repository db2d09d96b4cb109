"""Breaking a fault tree or an argument into diagrams that each fit a page, joined by transfers."""

import heapq
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, product

Key = tuple[str, int]  # a node, and the first of its inputs that is shown
Outline = list[tuple[float, float]]  # for each level of a branch, the columns of its left and right edges


@dataclass(frozen=True)
class TreeNode:
    id: str
    title: str = ""
    symbol: str = "basic"  # a gate: or, and, atleast, xor, not, nand, nor, inhibit; an event: basic, house, undeveloped
    inputs: Sequence[str] = ()
    k: int | None = None  # of an atleast gate
    notes: Sequence[str] = ()  # short lines under the title, such as rates
    flagged: bool = False  # drawn to stand out; say why in a note
    beside: Sequence[str] = ()  # at most two nodes without inputs, drawn to its right and to its left
    group: str | None = None  # an input from another group starts a diagram of its own
    rank: int = 0  # the diagrams of lower ranks come first


@dataclass
class Place:
    """One box of a diagram."""

    node: TreeNode
    level: int
    first_input: int = 0  # above zero where a gate with too many inputs is continued
    above: TreeNode | None = None
    below: list["Place"] = field(default_factory=list)
    beside: list["Place"] = field(default_factory=list)
    column: float = 0  # of its centre; `place_in_columns` sets it

    @property
    def key(self) -> Key:
        return self.node.id, self.first_input

    @property
    def is_developed(self) -> bool:
        """Whether what hangs from it is drawn here."""
        return bool(self.below or self.beside)

    @property
    def is_transfer(self) -> bool:
        return bool(self.node.inputs or self.node.beside) and not self.is_developed

    @property
    def is_away(self) -> bool:
        """Whether it belongs to another group than the node from which it hangs here."""
        return self.above is not None and self.above.group != self.node.group


@dataclass
class Pages:
    diagrams: list[list[Place]] = field(default_factory=list)  # the places of each, from its top down
    developed_in: dict[Key, int] = field(default_factory=dict)  # the diagram of each gate, from 1


@dataclass(frozen=True)
class Room:
    """How much a diagram holds, and what its reader has chosen to see."""

    columns: int
    levels: int
    is_packed: bool = False  # a branch may spread out beneath its shorter neighbours
    opened: Collection[str] = ()  # developed even if they do not fit
    folded: Collection[str] = ()  # developed only at the top of a diagram


def paginate(nodes: Mapping[str, TreeNode], top: Key, room: Room, most: int | None = None) -> Pages:
    """Each gate is developed once, and is a transfer wherever else it is an input."""
    pages = Pages()
    turn = count()
    waiting = [(0, next(turn), top)]
    while waiting and len(pages.diagrams) != most:
        _, _, (item, first_input) = heapq.heappop(waiting)
        if (item, first_input) not in pages.developed_in:
            places = _fill(nodes, Place(nodes[item], 0, first_input), room, pages)
            pages.diagrams.append(places)
            for place in places:
                if place.is_transfer:
                    first = nodes[place.node.inputs[place.first_input]] if place.first_input else place.node
                    heapq.heappush(waiting, (first.rank, next(turn), place.key))
    return pages


def place_in_columns(places: Sequence[Place], is_packed: bool = False) -> float:
    """Give each place its column, and return the width. Branches stand side by side, with a gate midway over them."""
    outlines: dict[int, Outline] = {}
    for place in reversed(places):  # at first, a column is counted from the place above
        row: Outline = []
        for other in place.below:
            other.column = _clearance(row, outlines[id(other)], is_packed)
            row = _joined(row, _moved(outlines[id(other)], other.column))
        middle = place.below[-1].column / 2 if place.below else 0
        for other in place.below:
            other.column -= middle
        own = (-1.5 if place.beside[1:] else -0.5, 1.5 if place.beside else 0.5)
        outlines[id(place)] = [own, *_moved(row, -middle)]
    lefts, rights = zip(*outlines[id(places[0])], strict=True)
    places[0].column = -min(lefts)
    for place in places:
        for other in place.below:
            other.column += place.column
        for other, side in zip(place.beside, (1, -1), strict=False):
            other.column = place.column + side
    return float(max(rights) - min(lefts))


def _clearance(row: Outline, branch: Outline, is_packed: bool) -> float:
    """The column at which a branch is clear of those to its left."""
    pairs = zip(row, branch, strict=False) if is_packed else product(row, branch)
    return max((right - left for (_, right), (left, _) in pairs), default=0)


def _moved(outline: Outline, columns: float) -> Outline:
    return [(left + columns, right + columns) for left, right in outline]


def _joined(row: Outline, branch: Outline) -> Outline:
    shared = [(left, right) for (left, _), (_, right) in zip(row, branch, strict=False)]
    return [*shared, *row[len(shared) :], *branch[len(shared) :]]


def _fill(nodes: Mapping[str, TreeNode], top: Place, room: Room, pages: Pages) -> list[Place]:
    places = [top]
    for place in places:  # grows as it is read, a level at a time
        if not place.is_transfer or place.key in pages.developed_in:
            continue
        is_wanted = place is top or (place.node.id in room.opened and not place.first_input)
        if not is_wanted and not _may_fit(place, room):
            continue
        _develop(nodes, place, room.columns)
        if is_wanted or place_in_columns([*places, *place.below], room.is_packed) <= room.columns:
            pages.developed_in[place.key] = len(pages.diagrams) + 1
            places += place.below
        else:
            place.below = []
            place.beside = []
    return places


def _may_fit(place: Place, room: Room) -> bool:
    if place.is_away or place.node.id in room.folded:
        return False
    inputs = len(place.node.inputs) - place.first_input
    return inputs <= room.columns and (place.level + 1 < room.levels or not inputs)


def _develop(nodes: Mapping[str, TreeNode], place: Place, columns: int) -> None:
    node = place.node
    inputs = node.inputs[place.first_input :]
    shown = inputs if len(inputs) <= columns else inputs[: columns - 1]
    place.below = [Place(nodes[item], place.level + 1, above=node) for item in shown]
    if len(shown) < len(inputs):
        place.below.append(Place(node, place.level + 1, place.first_input + len(shown), node))
    if not place.first_input:
        place.beside = [Place(nodes[item], place.level, above=node) for item in node.beside]
