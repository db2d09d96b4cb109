"""The schema's names and stored values, as people say them."""

import re
from collections.abc import Iterable

from haztrace.graph_schema.phrases import counted
from haztrace.reports.document import shown

_FIELDS = {
    "mtthe": "Least MTTHE (hours)",
    "co_assignees": "Co-assignees",
    "acceptance_principle": "Risk acceptance principle",
    "risk_justification": "Why this initial risk",
    "residual_justification": "Why this residual risk",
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
_KINDS = {"ConfigItem": "Configuration item", "FaultEvent": "Fault-tree event"}
_ACRONYMS = re.compile(r"\b(sil|thr|mtthe|srac|ccf|ecn|psp|id)\b", re.IGNORECASE)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def worded(names: Iterable[str]) -> dict[str, str]:
    """As the options of a list."""
    return {name: sentence(name) for name in names}


def field_label(name: str) -> str:
    return _FIELDS.get(name) or _ACRONYMS.sub(lambda word: word[0].upper(), sentence(name.replace("_", " ")))


def rule_label(name: str) -> str:
    return field_label(name.replace("-", "_"))


def kind_label(kind: str) -> str:
    return _KINDS.get(kind) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", kind).capitalize()


def count(number: int, noun: str) -> str:
    return counted(number, noun, plural(noun))


def plural(noun: str) -> str:
    return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"


def figure(value: float | None) -> str:
    """A computed value, as the reports print it."""
    return "" if value is None else shown(float(value))
