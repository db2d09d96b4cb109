"""Equipment, and changes to it."""

from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkType

KINDS = (
    Kind("Component", (Field("version"),)),
    Kind("ConfigItem", (Field("version"), Field("location"))),
    Kind("Change", computed=("status",)),
)
LINK_TYPES = (
    LinkType("SATISFIES", (("Component", "Requirement"),)),
    LinkType("PERFORMS", (("Component", "Function"),)),
    LinkType("FAILS_AS", (("Component", "Cause"),)),
    LinkType("PART_OF", (("Component", "Component System"), ("Function", "Function System"), ("System", "System"))),
    LinkType("INSTANCE_OF", (("ConfigItem", "Component"),)),
    LinkType("CHANGES", (("Change", ANY),), can_be_suspect=False),
)
