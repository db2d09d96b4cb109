"""Loading exposure."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from haztrace.analysis.monitoring.exposure import Exposures
from haztrace.analysis.monitoring.periods import Period
from haztrace.analysis.monitoring.settings import factors_in
from haztrace.analysis.monitoring.stored_values import period_of
from haztrace.graph_schema.records import Node
from haztrace.platform.graph import Graph
from haztrace.platform.properties import node_from
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.traversal import Traversal


def periods_of(graph: Graph, systems: Iterable[str]) -> dict[str, list[Period]]:
    """The readable exposure of each of these systems that has some."""
    periods = defaultdict(list)
    for row in graph.query(cypher("monitoring/exposure_of"), ids=list(systems)):
        period = period_of(node_from(row["item"]), row["system"])
        if period:
            periods[row["system"]].append(period)
    return dict(periods)


def load_exposures(transaction: Transaction, hazards: Collection[Node], until: int) -> Exposures:
    """The exposure of the systems in which these hazards arise, up to the end of a day."""
    traversal = Traversal(transaction, hazards)
    traversal.walk("monitoring/settings_above", [hazard.id for hazard in hazards])
    periods = periods_of(transaction.graph, traversal.of_kind(traversal.found.nodes, "System"))
    return Exposures(traversal.found, periods, factors_in(transaction.settings()), transaction.matrix().unit, until)
