"""Hazards, where they arise, and what controls them."""

from haztrace.graph_schema.declarations import Field, Kind, LinkType

KINDS = (
    Kind("System"),
    Kind("Function"),
    Kind(
        "Hazard",
        (
            Field("severity", "severity"),
            Field("frequency", "frequency"),
            Field("residual_severity", "severity", meaningful=False),
            Field("residual_frequency", "frequency", meaningful=False),
            Field("threshold", "number"),
            Field("effect"),
            Field("scenario"),
            Field("no_mitigation_reason", meaningful=False),
            Field("assignee", meaningful=False),
        ),
        computed=("status", "initial_risk", "residual_risk", "safety_critical", "needs_review"),
        has_verdict=True,
    ),
    Kind("Cause", has_verdict=True),
    Kind("Accident", (Field("severity", "severity"),)),
    Kind("Mitigation", has_verdict=True),
    Kind("Assumption"),
)
LINK_TYPES = (
    LinkType("CAUSES", (("Cause Hazard", "Hazard"),)),
    LinkType("LEADS_TO", (("Hazard", "Accident"),)),
    LinkType("ARISES_IN", (("Hazard", "Function System"),)),
    LinkType("MITIGATES", (("Mitigation Requirement", "Hazard Cause"),)),
)
