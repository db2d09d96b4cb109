"""Gathering everything that the verdicts of some items depend on."""

from collections.abc import Collection

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.graph_schema.records import LinkKey
from haztrace.queries.library import Explorer, items_of


def assess(explorer: Explorer, ids: Collection[str]) -> tuple[Assessment, list[LinkKey]]:
    """An assessment that is right for these items and all below them, and the links that lead down from them."""
    below = explorer.load_evidence(ids)
    return Assessment(explorer.found, explorer.transaction.now()), below
