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

_TOPICS = (assessment, field_tests, maintenance, training, human_factors, previous_system, plan)
KINDS = tuple(kind for topic in _TOPICS for kind in topic.KINDS)
LINK_TYPES = tuple(link_type for topic in _TOPICS for link_type in topic.LINK_TYPES)
