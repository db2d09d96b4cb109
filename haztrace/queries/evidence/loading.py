"""Gathering everything that the verdicts of some items depend on."""

from collections.abc import Collection

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.graph_schema.records import LinkKey
from haztrace.queries.traversal import Traversal


def assess(traversal: Traversal, ids: Collection[str]) -> tuple[Assessment, list[LinkKey]]:
    """An assessment that is right for these items and all below them, and the links that lead down from them."""
    below = traversal.load_evidence(ids)
    assessment = Assessment(traversal.found, traversal.transaction.now())
    links = [link for link in below if link.type != "RESULT_OF"]
    for test in sorted({link.end for link in below if link.type == "RESULT_OF"}):
        links += [LinkKey(run.id, "RESULT_OF", test) for run in assessment.deciding_runs(test)]
    return assessment, links
