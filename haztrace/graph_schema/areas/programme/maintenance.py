"""Work on units, their failures and proof tests."""

from haztrace.graph_schema.declarations import Kind, LinkType

KINDS: tuple[Kind, ...] = ()
LINK_TYPES: tuple[LinkType, ...] = ()
