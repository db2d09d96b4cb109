"""What a hazard needs before it may be approved, and then closed."""

from collections.abc import Iterator

from haztrace.analysis.hazards.controls import human_error_gaps, warning_gaps
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.people import APPROVERS
from haztrace.analysis.hazards.risk import residual_gaps, threshold_gaps
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import Node


def closing_gaps(graph: Subgraph, hazard: Node, matrix: Matrix, standing: Standing) -> Iterator[Gap]:
    """Besides evidence and approvals. No waiver lifts these for closing."""
    yield from residual_gaps(hazard, matrix, steps_of(graph, hazard.id))
    yield from threshold_gaps(hazard, matrix)
    yield from human_error_gaps(graph, hazard, matrix, is_residual=True)
    yield from warning_gaps(graph, hazard, matrix)
    yield from transfer_gaps(hazard, standing)


def transfer_gaps(hazard: Node, standing: Standing) -> Iterator[Gap]:
    transfer = standing.transfer
    if transfer is None or transfer.is_complete(hazard):
        return
    awaited = [] if transfer.is_evaluated(hazard) else [f"evaluation by {transfer.offer.party}"]
    if parties := transfer.awaited(hazard):
        awaited.append(f"the agreement of {', '.join(parties)}")
    message = f"The transfer of {hazard.id} to {transfer.offer.party} awaits {' and '.join(awaited)}."
    yield Gap(rules.TRANSFER_UNFINISHED, hazard.id, message)


def missing_approvals(hazard: Node, standing: Standing) -> list[str]:
    return [f"The {role} has not approved {hazard.id}." for role in APPROVERS if role not in standing.approvals]
