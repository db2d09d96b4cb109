"""Human factors."""

from haztrace.graph_schema.declarations import Kind, LinkType

KINDS: tuple[Kind, ...] = ()
LINK_TYPES: tuple[LinkType, ...] = ()
