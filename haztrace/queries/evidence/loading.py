"""Gathering everything that the verdicts of some items depend on."""

from collections.abc import Collection

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.graph_schema.records import LinkKey
from haztrace.queries.traversal import Traversal


def assess(traversal: Traversal, ids: Collection[str]) -> tuple[Assessment, list[LinkKey]]:
    """An assessment that is right for these items and all below them, and the links that lead down from them."""
    below = traversal.load_evidence(ids)
    return Assessment(traversal.found, traversal.transaction.now()), below
