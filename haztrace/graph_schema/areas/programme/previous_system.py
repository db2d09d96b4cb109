"""The comparison with the system being replaced."""

from haztrace.graph_schema.declarations import Kind, LinkType

KINDS: tuple[Kind, ...] = ()
LINK_TYPES: tuple[LinkType, ...] = ()
