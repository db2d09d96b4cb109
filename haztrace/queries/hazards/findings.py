"""The findings that could be waived on a few items, worked out from their surroundings."""

from collections import defaultdict
from collections.abc import Sequence

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.platform.store import Transaction
from haztrace.queries.changes.impact_loader import live_neighbourhood
from haztrace.queries.checks import all_gaps
from haztrace.queries.evidence.loading import assess
from haztrace.queries.hazards.checks import survey_standings
from haztrace.queries.hazards.entry_checks import entry_gaps, product_gaps
from haztrace.queries.survey import Survey
from haztrace.queries.traversal import Traversal, items_of


def findings_on(transaction: Transaction, nodes: Sequence[Node]) -> dict[tuple[str, str], set[str]]:
    """The messages by rule and item, right for these items only. A system, or no item, takes the whole log."""
    is_whole = not nodes or any(node.kind == "System" for node in nodes)
    survey = Survey(transaction, None if is_whole else _surroundings(transaction, nodes))
    gaps = [*all_gaps(survey), *entry_gaps(survey, survey_standings(survey))]
    gaps += product_gaps(survey, [system.id for system in survey.of_kind("System")])
    found = defaultdict(set)
    for gap in gaps:
        if gap.rule.waivable:
            found[gap.rule.name, gap.item].add(one_line(gap.message))
    return dict(found)


def _surroundings(transaction: Transaction, nodes: Sequence[Node]) -> Subgraph:
    """The items' neighbours, the evidence of those that are hazards, and any fault tree that they touch."""
    live = {node.id: node for node in nodes if not node.retired and not KINDS[node.kind].managed}
    traversal = Traversal(transaction)
    traversal.found = live_neighbourhood(transaction, list(live.values()))
    events = traversal.of_kind(list(traversal.found.nodes), "FaultEvent")
    above = {*events, *items_of(traversal.walk("fault_trees/outputs", events))}
    trees = above | items_of(traversal.walk("fault_trees/inputs", above))
    for query in ("fault_trees/subjects", "changes/beside"):
        traversal.step(query, trees)
    assess(traversal, traversal.of_kind(live, "Hazard"))
    return traversal.found
