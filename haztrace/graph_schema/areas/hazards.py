"""Hazards, where they arise, and what controls them."""

from haztrace.graph_schema.declarations import ANY, Field, Kind, LinkColumn, LinkType, Purpose

# These fields take any text, as worksheets word them freely. analysis/hazards/terms.py tells what the text means.
# Editing one makes no link suspect and no pass stale. Editing one of SIGNED_FIELDS cancels an approval.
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
_SIL = Field("sil", label="SIL")
_FILING_FIELDS = ("assignee", "co_assignees", "opened", "organisation", "project", "origin", "source_document")
_STEP_FIELDS = (
    *("action", "person", "role", "time", "note", "party", "others", "reference"),
    *("about", "good_until", "edition"),  # for haztrace's own use
)
_WAIVER_FIELDS = ("rule", "item", "findings", "reason", "person", "until", "about")
_LABELS = {
    "co_assignees": "Co-assignees",
    "organisation": "Responsible organisation",
    "risk_justification": "Initial risk justification",
    "residual_justification": "Residual risk justification",
    "risk_threshold": "Worst acceptable risk",
    "srac": "Is an SRAC",
}


def _remarks(*names: str) -> tuple[Field, ...]:
    return tuple(Field(name, meaningful=False, label=_LABELS.get(name, "")) for name in names)


KINDS = (
    Kind(
        "System",
        "A product or subsystem",
        _remarks("safety_class", "safety_class_justification", "safety_class_topics", "safety_case"),
        report=None,
    ),
    Kind(
        "Function",
        "Something that a system does",
        report=None,
        offered=(Field("threshold", label="Threshold (per hour)"), _SIL),
    ),
    Kind(
        "Hazard",
        "A condition that could lead to an accident",
        (
            Field("severity", "severity"),
            Field("frequency", "frequency"),
            Field("residual_severity", "severity", meaningful=False),
            Field("residual_frequency", "frequency", meaningful=False),
            Field("threshold", "number", label="Threshold (per hour)"),
            Field("mtthe", "number", label="Least MTTHE (hours)"),
            Field("effect"),
            Field("scenario"),
            Field("no_mitigation_reason", meaningful=False, label="Why no mitigation is needed"),
            *_remarks(*SIGNED_FIELDS["Hazard"], *_FILING_FIELDS),
        ),
        computed=("status", "initial_risk", "residual_risk", "safety_critical", "needs_review"),
        has_verdict=True,
        report=None,
        offered=(_SIL,),
    ),
    Kind(
        "Cause",
        "A failure or error that leads to a hazard",
        _remarks(*SIGNED_FIELDS["Cause"]),
        has_verdict=True,
        purpose=Purpose(("CAUSES",), "causes no hazard"),
        report=None,
    ),
    Kind("Accident", "The harm that a hazard may lead to", (Field("severity", "severity"),), report=None),
    Kind(
        "Mitigation",
        "A measure against a hazard or cause",
        _remarks(*SIGNED_FIELDS["Mitigation"]),
        has_verdict=True,
        purpose=Purpose(("MITIGATES", "PROPOSED_FOR"), "mitigates no hazard or cause"),
        report=None,
    ),
    Kind(
        "Assumption",
        "Something taken to be true, or a condition of use",
        (
            *_remarks(*SIGNED_FIELDS["Assumption"]),
            # Checking an assumption does not change it. analysis/programme/assumptions/ reads these texts.
            Field("state", meaningful=False, was_custom=True),
            Field("evidence", meaningful=False, was_custom=True),
            Field("review_date", meaningful=False, was_custom=True),
            Field("operating_limit", was_custom=True),
            Field("highest_recorded", meaningful=False, was_custom=True),
        ),
        link_columns=(LinkColumn("assumed_for", "SUPPORTS"),),
        report=None,
    ),
    Kind(
        "Identification",
        "A session or analysis that looked for hazards",
        (Field("method"), Field("date", "date"), Field("attendees")),
        stands_alone=True,
        link_columns=(LinkColumn("examined", "EXAMINED"), LinkColumn("identified", "IDENTIFIED")),
        report=None,
    ),
    Kind(
        "Action",
        "Something that its owner must do about a hazard by a date",
        (Field("due", "date", label="Due date"), Field("done", "date", label="Done on")),
        purpose=Purpose(("ACTION_FOR",), "is for no hazard"),
        link_columns=(LinkColumn("action_for", "ACTION_FOR"),),
    ),
    Kind(
        "Step",
        "A step in the life of a hazard or another item",
        (*_remarks(*_STEP_FIELDS), Field("dated", meaningful=False, was_custom=True)),
        managed=True,
        stands_alone=True,
        report=None,
    ),
    Kind(
        "Waiver",
        "An approver's acceptance of a finding",
        _remarks(*_WAIVER_FIELDS),
        managed=True,
        stands_alone=True,
        report=None,
    ),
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
    LinkType(
        "PROPOSED_FOR", (("Mitigation", "Hazard Cause"),), ("proposed for", "has the proposal"), can_be_suspect=False
    ),
    LinkType("ACTION_FOR", (("Action", "Hazard"),), ("action for", "has the action"), can_be_suspect=False),
    LinkType("EXAMINED", (("Identification", "System"),), ("examined", "examined in"), can_be_suspect=False),
    LinkType("IDENTIFIED", (("Identification", "Hazard"),), ("identified", "identified in"), can_be_suspect=False),
    LinkType(
        "STEP_OF",
        (("Step", ANY),),
        ("step of", "step"),
        roles={"record"},
        can_be_suspect=False,
        managed=True,
    ),
)
