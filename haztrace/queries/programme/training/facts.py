"""What the rules on training and human factors need beyond the part of the graph that is loaded."""

from haztrace.analysis.programme.training.reliance import FORMER_LINKS, WHOLE_GRAPH, FormerLink
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.people import is_approvers_decision
from haztrace.queries.history import recorded_with
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.snapshots import supplies

_STARTS = ("TrainingRequirement", "HumanTask", "HumanInterface", "HumanFactorsAnswer")


@supplies(WHOLE_GRAPH)
def _whole_graph(transaction: Transaction, log: LogSnapshot) -> Subgraph:
    return kept_graph(transaction)


@supplies(FORMER_LINKS)
def _former_links(transaction: Transaction, log: LogSnapshot) -> list[FormerLink]:
    starts: dict[str, Node] = {}
    for kind in _STARTS:
        for retired in (False, True):
            starts |= {node.id: node for node in nodes_of_kind(transaction.graph, kind, retired)}
    if not starts:
        return []
    stored = transaction.graph.edges_from(starts)
    ends = transaction.graph.nodes({link.end for link in stored})
    removals = {}
    retirements = {}
    for header, operation in recorded_with(transaction, starts, "unlink", "retire"):
        if operation.verb == "retire":
            retirements[operation.item] = header
        elif operation.item in starts and operation.link not in stored:
            removals[operation.link] = header
    for link in stored:
        if starts[link.start].retired:
            removals[link] = retirements[link.start]
    former = [FormerLink(link, is_approvers_decision(transaction, header)) for link, header in removals.items()]
    for link in stored:
        if ends[link.end].retired and link not in removals:
            former.append(FormerLink(link, is_accepted=False))
    return former
