"""The loss from one event of each severity."""

from collections.abc import Iterable
from typing import NamedTuple

from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node

# In dollars, worst first: where each of the RSPP's three worst severities begins, and where its least one ends.
_DEFAULT_LOSSES = (1_000_000.0, 150_000.0, 10_000.0, 10_000.0)


class Costs(NamedTuple):
    """A severity that is not in `by_severity` has an unknown cost."""

    by_severity: dict[str, float]
    are_default: bool


def costs_of(matrix: Matrix, stated: Iterable[Node]) -> Costs:
    """The railway's own costs are never mixed with the defaults, which may be in another currency.

    A severity for which it gives two different costs has none.
    """
    given: dict[str, set[float]] = {}
    for node in stated:
        amounts = given.setdefault(str(node.fields.get("severity", "")), set())
        if "cost" in node.fields:
            amounts.add(float(node.fields["cost"]))
    severities = matrix.codes("severity")
    if not given and len(severities) == len(_DEFAULT_LOSSES):
        return Costs(dict(zip(severities, _DEFAULT_LOSSES, strict=True)), are_default=True)
    own = {code: min(given[code]) for code in severities if len(given.get(code, ())) == 1}
    return Costs(own, are_default=False)
