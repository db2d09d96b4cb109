"""Every kind and link type that the areas declare."""

from haztrace.graph_schema.areas import argument, changes, evidence, fault_trees, hazards, monitoring, programme
from haztrace.graph_schema.declarations import Kind, LinkType

_AREAS = (hazards, evidence, changes, monitoring, fault_trees, programme, argument)
KINDS: dict[str, Kind] = {kind.name: kind for area in _AREAS for kind in area.KINDS}
LINK_TYPES: dict[str, LinkType] = {link_type.name: link_type for area in _AREAS for link_type in area.LINK_TYPES}
