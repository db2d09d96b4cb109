"""An assessor's table of findings, and a register of assumptions."""

from haztrace.ingest.programme.record_tables import RecordTable

_FINDING = "finding findings finding_title finding_description assessor_finding isa_finding observation nonconformity"
_FINDING_ID = "finding_id finding_no finding_ref observation_no observation_id"
_CATEGORY = "category finding_category cat classification class grade grading severity"
_RESPONSE = "response project_response supplier_response developer_response team_response answer reply"
_OWNER = "responsible action_owner actionee assignee assigned_to"
_ITEMS = "hazard_id hazard_ids hazard_ref hazard hazards system subsystem item items"
_ASSUMPTION = "assumption assumptions assumption_text assumption_description assumption_title"
_ASSUMPTION_ID = "assumption_id assumption_no assumption_ref"
_STATE = "validation_status status"
_REVIEW = "next_review next_review_date review_due review_by"

TABLES = (
    RecordTable(
        "AssessmentFinding",
        {
            "id": f"{_FINDING_ID} ref no",
            "title": f"{_FINDING} summary description",
            "description": "finding_description details detail",
            "category": _CATEGORY,
            "response": _RESPONSE,
            "owner": _OWNER,
            "due": "due_date date_due target_date deadline response_due close_by",
            "concerns": f"items_concerned item_concerned affected_items items_affected applies_to {_ITEMS}",
        },
        needed=("id", "title"),
        telling=(f"{_FINDING} {_FINDING_ID}", f"{_CATEGORY} {_RESPONSE}"),
        only_adds=True,
    ),
    RecordTable(
        "Assumption",
        {
            "id": f"{_ASSUMPTION_ID} ref no",
            "title": f"{_ASSUMPTION} statement description",
            "state": _STATE,
            "evidence": "validation_evidence evidence_ref evidence_reference",
            "owner": _OWNER,
            "review_date": _REVIEW,
            "operating_limit": "operating_limits limit limits",
            "highest_recorded": "highest_observed maximum_recorded",
            "assumed_for": f"applies_to supports related_hazards related_hazard {_ITEMS}",
        },
        needed=("id", "title"),
        telling=(f"{_ASSUMPTION} {_ASSUMPTION_ID}", f"state evidence operating_limit {_STATE} {_REVIEW} review_date"),
        dates=("review_date",),
    ),
)
