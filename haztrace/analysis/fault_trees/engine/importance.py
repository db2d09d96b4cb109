"""How much each event matters to the top event's probability."""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from itertools import islice
from typing import NamedTuple

from haztrace.analysis.fault_trees.engine.decimals import DIGITS, exact_chances
from haztrace.analysis.fault_trees.engine.diagram import FIRST_NODE, Diagram
from haztrace.analysis.fault_trees.engine.evaluation import spread_chances
from haztrace.analysis.fault_trees.laws import Chances
from haztrace.analysis.fault_trees.limits import Budget

_AT_ONCE = 2**16  # nodes
_NOISE = Decimal(10) ** (10 - DIGITS)


class Measures(NamedTuple):
    birnbaum: float
    fussell_vesely: float | None  # None where the ratio would divide by zero
    raw: float | None
    rrw: float | None


def importances(diagram: Diagram, chances: Sequence[Chances], budget: Budget) -> list[Measures]:
    """In decimals, since Birnbaum's measure is the difference of two probabilities that may agree to 20 digits."""
    with localcontext(prec=DIGITS):
        exact = [exact_chances(*chance) for chance in chances]
        zero, one = Decimal(0), Decimal(1)
        down = diagram.table(zero, one, [chance[0] for chance in exact])
        up = diagram.table(one, zero, [chance[1] for chance in exact])
        steps = diagram.nodes()
        for _ in range(0, len(diagram.highs), _AT_ONCE):
            budget.check("Working out importance")
            spread_chances(islice(steps, _AT_ONCE), down, up)
        slope = [zero] * len(down)  # of the top's probability against that of each place
        slope[diagram.roots[0]] = one
        for node in reversed(range(len(diagram.highs))):
            if node % _AT_ONCE == 0:
                budget.check("Working out importance")
            variable, high, low = diagram.places[diagram.variables[node]], diagram.highs[node], diagram.lows[node]
            reach = slope[FIRST_NODE + node]
            slope[high] += reach * down[variable]
            slope[low] += reach * up[variable]
            slope[variable] += reach * (down[high] - down[low])
        top = down[diagram.roots[0]]
        return [_measures(top, slope[at], *chance) for at, chance in enumerate(exact, diagram.first_event)]


def _measures(top: Decimal, birnbaum: Decimal, down: Decimal, up: Decimal) -> Measures:
    if not top:
        return Measures(float(birnbaum), None, None, None)
    if_perfect = top - down * birnbaum
    rrw = float(top / if_perfect) if if_perfect > top * _NOISE else None
    return Measures(float(birnbaum), float(down * birnbaum / top), float((top + up * birnbaum) / top), rrw)
