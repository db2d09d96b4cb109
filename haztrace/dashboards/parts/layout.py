"""Placing a graph in layers on both sides of its root."""

from collections import defaultdict, deque
from collections.abc import Collection, Mapping, Sequence

Side = Mapping[str, Sequence[str]]  # from each item, those one step further from the root
Places = dict[str, tuple[int, float]]  # the layer, and the position within it


def lay_out(root: str, before: Side, after: Side, most: int) -> tuple[Places, int]:
    """The places of the items nearest the root, and how many lie beyond them. It recurses no deeper than `most`."""
    onward = {item: [*after.get(item, ()), *before.get(item, ())] for item in {*after, *before}}
    first_steps = {1: after.get(root, ()), -1: before.get(root, ())}
    side_of = {root: 0}  # an item that both sides lead to stands on the one that reaches it first
    waiting = deque((item, sign) for sign, items in first_steps.items() for item in items)
    while waiting:
        item, sign = waiting.popleft()
        if item not in side_of:
            side_of[item] = sign
            waiting += ((other, sign) for other in onward.get(item, ()))
    nearest = list(side_of)[:most]
    places: Places = {}
    for sign, items in first_steps.items():
        shown = {item for item in nearest if side_of[item] == sign}
        for item, (layer, rank) in _one_side(root, onward | {root: list(items)}, shown).items():
            places[item] = sign * layer, rank
    return places, len(side_of) - len(nearest)


def _one_side(root: str, side: Side, shown: Collection[str]) -> Places:
    layers = _layers(root, side, shown)
    free: dict[int, float] = defaultdict(float)
    ranks: dict[str, float] = {}

    def place(item: str, earliest: float) -> float:
        layer = layers[item]
        earliest = max(earliest, free[layer])
        own = [other for other in side.get(item, ()) if layers.get(other) == layer + 1 and other not in ranks]
        below = [place(other, earliest - (len(own) - 1) / 2) for other in own]
        ranks[item] = max(earliest, (below[0] + below[-1]) / 2 if below else earliest)
        free[layer] = ranks[item] + 1
        return ranks[item]

    middle = place(root, 0)
    return {item: (layers[item], rank - middle) for item, rank in ranks.items()}


def _layers(root: str, side: Side, shown: Collection[str]) -> dict[str, int]:
    """Each item lies beyond all that lead to it, but for the link that closes a loop."""
    finished: list[str] = []
    seen = {root}

    def visit(item: str) -> None:
        for other in side.get(item, ()):
            if other in shown and other not in seen:
                seen.add(other)
                visit(other)
        finished.append(item)

    visit(root)
    order = {item: position for position, item in enumerate(reversed(finished))}
    layers = dict.fromkeys(order, 0)
    for item, position in order.items():
        for other in side.get(item, ()):
            if order.get(other, -1) > position:
                layers[other] = max(layers[other], layers[item] + 1)
    return layers
