"""Hazards, where they arise, and what controls them."""

from haztrace.graph_schema.declarations import Field, Kind, LinkType

# These fields take any text, as worksheets word them freely. analysis/hazards/terms.py tells what the text means.
# No link or test depends on them, but an approval covers the signed ones.
SIGNED_FIELDS = {
    "Hazard": (
        "target",
        "risk_justification",
        "residual_justification",
        "risk_threshold",
        "acceptance_principle",
        "acceptance_reference",
        "acceptance_criterion",
    ),
    "Cause": ("human_error", "second_failure_analysis"),
    "Mitigation": ("precedence", "new_procedure"),
    "Assumption": ("srac",),
}
_FILING_FIELDS = ("assignee", "co_assignees", "opened", "organisation", "project", "origin", "source_document")
_STEP_FIELDS = ("action", "person", "role", "time", "note", "party", "others", "reference", "about", "good_until")
_WAIVER_FIELDS = ("rule", "item", "findings", "reason", "person", "until", "about")


def _remarks(*names: str) -> tuple[Field, ...]:
    return tuple(Field(name, meaningful=False) for name in names)


KINDS = (
    Kind("System", _remarks("safety_class", "safety_class_justification", "safety_class_topics", "safety_case")),
    Kind("Function"),
    Kind(
        "Hazard",
        (
            Field("severity", "severity"),
            Field("frequency", "frequency"),
            Field("residual_severity", "severity", meaningful=False),
            Field("residual_frequency", "frequency", meaningful=False),
            Field("threshold", "number"),
            Field("mtthe", "number"),
            Field("effect"),
            Field("scenario"),
            Field("no_mitigation_reason", meaningful=False),
            *_remarks(*SIGNED_FIELDS["Hazard"], *_FILING_FIELDS),
        ),
        computed=("status", "initial_risk", "residual_risk", "safety_critical", "needs_review"),
        has_verdict=True,
    ),
    Kind("Cause", _remarks(*SIGNED_FIELDS["Cause"]), has_verdict=True),
    Kind("Accident", (Field("severity", "severity"),)),
    Kind("Mitigation", _remarks(*SIGNED_FIELDS["Mitigation"]), has_verdict=True),
    Kind("Assumption", _remarks(*SIGNED_FIELDS["Assumption"])),
    Kind("Identification", (Field("method"), Field("date", "date"), Field("attendees")), stands_alone=True),
    Kind("Step", _remarks(*_STEP_FIELDS), managed=True, stands_alone=True),
    Kind("Waiver", _remarks(*_WAIVER_FIELDS), managed=True, stands_alone=True),
)
LINK_TYPES = (
    LinkType("CAUSES", (("Cause Hazard", "Hazard"),), ("causes", "caused by"), roles={"evidence", "precursor"}),
    LinkType("LEADS_TO", (("Hazard", "Accident"),), ("leads to", "follows from"), roles={"impact", "context"}),
    LinkType(
        "ARISES_IN", (("Hazard", "Function System"),), ("arises in", "gives rise to"), roles={"context", "placement"}
    ),
    LinkType(
        "MITIGATES", (("Mitigation Requirement", "Hazard Cause"),), ("mitigates", "mitigated by"), roles={"evidence"}
    ),
    LinkType("EXAMINED", (("Identification", "System"),), ("examined", "examined in"), can_be_suspect=False),
    LinkType("IDENTIFIED", (("Identification", "Hazard"),), ("identified", "identified in"), can_be_suspect=False),
    LinkType(
        "STEP_OF",
        (("Step", "Hazard Mitigation Assumption"),),
        ("step of", "step"),
        roles={"record"},
        can_be_suspect=False,
        managed=True,
    ),
)
