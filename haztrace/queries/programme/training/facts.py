"""What the rules on training and human factors need beyond the part of the graph that is loaded."""

from haztrace.analysis.programme.reliance import (
    FORMER_FAILURES,
    FORMER_LINKS,
    SIGNED_RETIREMENTS,
    WHOLE_GRAPH,
    FormerLink,
)
from haztrace.analysis.programme.training.people import failed_records
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.people import is_approvers_decision
from haztrace.queries.history import recorded_with
from haztrace.queries.kept_graph import kept_graph
from haztrace.queries.library import live_and_retired, nodes_of_kind
from haztrace.queries.snapshots import supplies

_STARTS = ("TrainingRequirement", "HumanTask", "HumanInterface", "HumanFactorsAnswer")


@supplies(WHOLE_GRAPH)
def _whole_graph(transaction: Transaction, log: LogSnapshot) -> Subgraph:
    return kept_graph(transaction)


@supplies(FORMER_LINKS)
def _former_links(transaction: Transaction, log: LogSnapshot) -> list[FormerLink]:
    starts: dict[str, Node] = {}
    for kind in _STARTS:
        starts |= {node.id: node for node in live_and_retired(transaction.graph, kind)}
    return _former_links_from(transaction, starts)


@supplies(FORMER_FAILURES)
def _former_failures(transaction: Transaction, log: LogSnapshot) -> list[FormerLink]:
    return _former_links_from(transaction, failed_records(kept_graph(transaction)))


@supplies(SIGNED_RETIREMENTS)
def _signed_retirements(transaction: Transaction, log: LogSnapshot) -> set[str]:
    retired = []
    for kind in ("Trainee", "HumanInterface"):
        retired += [node.id for node in nodes_of_kind(transaction.graph, kind, retired=True)]
    last = {operation.item: header for header, operation in recorded_with(transaction, retired, "retire")}
    return {item for item, header in last.items() if is_approvers_decision(transaction, header)}


def _former_links_from(transaction: Transaction, starts: dict[str, Node]) -> list[FormerLink]:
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
    former = []
    for link, header in removals.items():
        former.append(FormerLink(link, is_approvers_decision(transaction, header), header.seq))
    for link in stored:
        if ends[link.end].retired and link not in removals:
            former.append(FormerLink(link, is_accepted=False))
    return former
