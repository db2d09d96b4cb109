"""The rest of the safety programme, a module for each topic."""

from haztrace.graph_schema.areas.programme import (
    assessment,
    field_tests,
    human_factors,
    maintenance,
    plan,
    previous_system,
    training,
)

TOPICS = {
    "Assessment and assumptions": assessment,
    "Factory and field tests": field_tests,
    "Maintenance": maintenance,
    "Training": training,
    "Human factors": human_factors,
    "The previous system": previous_system,
    "Product Safety Plan": plan,
}
KINDS = tuple(kind for topic in TOPICS.values() for kind in topic.KINDS)
LINK_TYPES = tuple(link_type for topic in TOPICS.values() for link_type in topic.LINK_TYPES)
