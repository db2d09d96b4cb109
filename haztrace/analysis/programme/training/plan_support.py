"""The parts of the Product Safety Plan that training fills."""

from haztrace.analysis.hazards.controls import precedence_of
from haztrace.analysis.programme.plan_parts import Support
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node


def _explains_a_warning(graph: Subgraph, training: Node) -> bool:
    return any(precedence_of(graph.nodes[item]) == "warning" for item in graph.ends(training.id, ("TRAINS_FOR",)))


SUPPORTS = (
    (12, Support("Training requirements", ("TrainingRequirement",), report="programme")),
    (12, Support("Training records", ("TrainingRecord",), report="programme", is_listed=False, is_record=True)),
    (
        16,
        Support(
            "Training that explains warnings",
            ("TrainingRequirement",),
            report="programme",
            wanted_link=_explains_a_warning,
        ),
    ),
)
