"""What a hazard needs before it may be approved."""

from haztrace.analysis.hazards.lapses import EVIDENCE_STATES
from haztrace.analysis.rulebook import CLOSING_RULES
from haztrace.analysis.rules import Finding
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node


def findings_against(log: LogSnapshot, hazard: Node) -> list[Finding]:
    """All that stands in the way of approving a live hazard: its own record, then its evidence, then trees and service.

    No waiver lifts any of it.
    """
    findings = []
    for rule in CLOSING_RULES:
        findings += rule.find_on(log, hazard)
    own = [finding for finding in findings if finding.rule.area == "hazards"]
    others = [finding for finding in findings if finding.rule.area != "hazards"]
    return own + log.assessment.findings_below(hazard.id) + others


def objections(log: LogSnapshot, hazard: Node) -> list[str]:
    """The same in words, for a hazard that may be retired."""
    if hazard.retired:
        return [f"{hazard.id} is retired."]
    return [worded_for_closing(finding) for finding in findings_against(log, hazard)]


def worded_for_closing(finding: Finding) -> str:
    """A gap in the evidence says what it does to the verdict."""
    state = EVIDENCE_STATES.get(finding.rule.verdict)
    return f"The evidence {state}: " + finding.message if state else finding.message
