"""Gathering everything that the verdicts of some items depend on."""

from collections.abc import Collection

from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.graph_schema.records import LinkKey
from haztrace.queries.library import Explorer, items_of


def assess(explorer: Explorer, ids: Collection[str]) -> tuple[Assessment, list[LinkKey]]:
    """An assessment that is right for these items and all below them, and the links that lead down from them."""
    below = explorer.walk("below", ids)
    complete = items_of(below) | set(ids)
    explorer.step("above", [item for item in complete if explorer.found.nodes[item].is_heading])
    tests = explorer.of_kind(complete, "Test")
    runs = explorer.step("latest_runs", tests)
    # A pass also goes stale through things beside this trace: whatever else the test verifies, and its equipment.
    subjects = items_of(explorer.walk("subjects_of_tests", tests + [link.start for link in runs])) - complete
    explorer.walk("equipment", explorer.of_kind(subjects, "Mitigation", "Requirement", "Component"))
    explorer.walk("assemblies", explorer.of_kind(list(explorer.found.nodes), "Component"))
    return Assessment(explorer.found, explorer.transaction.now()), below + runs
