"""What happens in service."""

from haztrace.graph_schema.declarations import Kind, LinkType

KINDS = (Kind("Occurrence"), Kind("Exposure"))
LINK_TYPES = (
    LinkType("OCCURRENCE_OF", (("Occurrence", "Hazard Cause"),), can_be_suspect=False),
    LinkType("INVOLVES", (("Occurrence", "ConfigItem"),), can_be_suspect=False),
)
