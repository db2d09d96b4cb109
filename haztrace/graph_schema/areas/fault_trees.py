"""Fault trees. Every link points towards the hazard, the way an impact travels."""

from haztrace.graph_schema.declarations import Kind, LinkType

KINDS = (Kind("FaultEvent"),)
LINK_TYPES = (
    LinkType("MODELLED_BY", (("Cause Hazard Component Requirement Mitigation", "FaultEvent"),)),
    LinkType("INPUT_OF", (("FaultEvent", "FaultEvent"),), can_be_suspect=False),
    LinkType("TOP_EVENT_OF", (("FaultEvent", "Hazard"),)),
)
