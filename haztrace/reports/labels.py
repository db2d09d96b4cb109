"""What fields are called on the hazard sheet and on the pages."""

import re

_FIELDS = {
    "mtthe": "Least MTTHE (hours)",
    "co_assignees": "Co-assignees",
    "organisation": "Responsible organisation",
    "risk_justification": "Initial risk justification",
    "residual_justification": "Residual risk justification",
    "risk_threshold": "Worst acceptable risk",
    "stated_initial_risk": "Initial risk in the worksheet",
    "stated_residual_risk": "Residual risk in the worksheet",
    "stated_status": "Status in the worksheet",
    "srac": "Is an SRAC",
    "threshold": "Threshold (per hour)",
    "interval_days": "Repeat every (days)",
    "no_mitigation_reason": "Why no mitigation is needed",
    "is_heading": "Only a heading",
    "rate": "Rate (per hour)",
    "allocated": "Allocated rate (per hour)",
    "test_interval": "Proof-test interval (hours)",
    "ccf_group": "Common-cause group",
    "k": "Inputs needed (k)",
    "sha256": "SHA-256",
}
_ACRONYMS = re.compile(r"\b(sil|thr|mtthe|srac|ccf|ecn|psp|id)\b", re.IGNORECASE)


def field_label(name: str) -> str:
    """Such as 'Source document' for source_document."""
    if name in _FIELDS:
        return _FIELDS[name]
    words = name[:1].upper() + name[1:].replace("_", " ")
    return _ACRONYMS.sub(lambda acronym: acronym[0].upper(), words)
