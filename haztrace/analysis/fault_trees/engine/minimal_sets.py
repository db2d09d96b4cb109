"""From a binary decision diagram to the zero-suppressed one of its minimal cut sets, by Rauzy's method."""

from collections.abc import Callable, Iterator
from typing import Any

from haztrace.analysis.fault_trees.engine.diagram import FIRST_NODE, Diagram
from haztrace.analysis.fault_trees.limits import OutOfNodes

_REPORT_EVERY = 2**14  # steps
_NO_SETS, _EMPTY_SET = 0, 1
_NODES_PER_ENTRY = 3  # an entry in a Python table takes the memory of several of the library's nodes


def of_coherent(manager: Any, diagram: Diagram, levels: list[int], report: Callable[[str], None]) -> list[Any]:
    """A set is minimal with the variable unless it is minimal without it, so a difference is enough."""
    makers = [manager.singleton(level).make_node for level in levels]
    sets = diagram.table(manager.empty(), manager.base(), ())
    for at, variable, high, low in _reporting(diagram, report):
        without = sets[low]
        sets[at] = makers[variable](sets[high] - without, without)
    return [sets[root] for root in diagram.roots]


def of_any(manager: Any, diagram: Diagram, levels: list[int], report: Callable[[str], None], limit: int) -> list[Any]:
    """With negations a set must lose every superset too, for which the library has no operation."""
    families = _Families(max(levels, default=0) + 1, report, limit)
    sets = diagram.table(_NO_SETS, _EMPTY_SET, ())
    for at, variable, high, low in _reporting(diagram, report):
        sets[at] = families.node(levels[variable], families.without_supersets(sets[high], sets[low]), sets[low])
    makers = {level: manager.singleton(level).make_node for level in levels}
    copies = [manager.empty(), manager.base()]
    for level, high, low in families.nodes[len(copies) :]:
        copies.append(makers[level](copies[high], copies[low]))
    return [copies[sets[root]] for root in diagram.roots]


class _Families:
    def __init__(self, last_level: int, report: Callable[[str], None], limit: int) -> None:
        self.nodes = [(last_level, _NO_SETS, _NO_SETS)] * 2
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._answers: dict[tuple[int, int], int] = {}
        self._report, self._limit = report, limit

    def node(self, level: int, high: int, low: int) -> int:
        if high == _NO_SETS:
            return low
        number = self._numbers.setdefault(node := (level, high, low), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def without_supersets(self, family: int, of: int) -> int:
        waiting: list[tuple[int, int]] = []
        nodes, answers = self.nodes, self._answers

        def answer(first: int, second: int) -> int | None:
            """None if it has to be worked out first."""
            if first in (_NO_SETS, second) or second == _EMPTY_SET:
                return _NO_SETS
            level = nodes[first][0]
            while nodes[second][0] < level:
                second = nodes[second][2]
            if second == _NO_SETS:
                return first
            if (known := answers.get((first, second))) is None:
                waiting.append((first, second))
            return known

        while (result := answer(family, of)) is None:
            while waiting:
                first, second = waiting[-1]
                (level, high, low), (other_level, other_high, other_low) = nodes[first], nodes[second]
                kept: int | None = high
                if level == other_level:
                    kept, second = answer(high, other_high), other_low
                if kept is None or (kept := answer(kept, second)) is None or (rest := answer(low, second)) is None:
                    continue
                answers[waiting.pop()] = self.node(level, kept, rest)
                if len(answers) % _REPORT_EVERY == 0:
                    self._report("Finding the minimal cut sets")
                    if len(answers) * _NODES_PER_ENTRY > self._limit:
                        raise OutOfNodes(self._limit)
        return result


def _reporting(diagram: Diagram, report: Callable[[str], None]) -> Iterator[tuple[int, int, int, int]]:
    count = len(diagram.highs)
    for start in range(0, count, _REPORT_EVERY):
        report(f"Finding the minimal cut sets: node {start:,} of {count:,}")
        part = slice(start, start + _REPORT_EVERY)
        places = range(FIRST_NODE + start, diagram.first_event)
        yield from zip(places, diagram.variables[part], diagram.highs[part], diagram.lows[part], strict=False)
