"""What the railway approves when it approves training."""

from haztrace.analysis.hazards.steps import AGREED, Step, agreement, steps_of
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node, digest

NEEDED_FIELDS = ("audience", "activity", "training_type")


def training_content(graph: Subgraph, training: Node) -> str:
    """A digest of the training, and of the live mitigations that it teaches."""
    taught = [graph.nodes[item] for item in sorted(graph.ends(training.id, ("TRAINS_FOR",)))]
    parts = [training.fingerprint, *(f"{node.id} {node.fingerprint}" for node in taught if not node.retired)]
    return digest(parts)


def approval_of(graph: Subgraph, training: Node) -> Step | None:
    """The railway's approval of the training as it now stands."""
    return agreement(graph, training.id, training_content(graph, training))


def was_ever_approved(graph: Subgraph, training: Node) -> bool:
    """Whether it has an approval, in force or lapsed."""
    return any(step.action == AGREED for step in steps_of(graph, training.id))
