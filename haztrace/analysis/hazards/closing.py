"""What a hazard needs before it may be approved, and then closed."""

from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.people import APPROVERS
from haztrace.analysis.rulebook import CLOSING_RULES
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node


def objections(log: LogSnapshot, hazard: Node) -> list[str]:
    """All that stands in the way of approving a hazard: its own record, then its evidence, then trees and service.

    No waiver lifts any of it.
    """
    if hazard.retired:
        return [f"{hazard.id} is retired."]
    findings = []
    for rule in CLOSING_RULES:
        findings += rule.find_on(log, hazard)
    messages = [finding.message for finding in findings if finding.rule.area == "hazards"]
    for finding in log.assessment.findings_below(hazard.id):
        messages.append(f"The evidence is {log.assessment.verdict(hazard.id)}: " + finding.message)
    messages += [finding.message for finding in findings if finding.rule.area != "hazards"]
    return messages


def missing_approvals(hazard: Node, life_cycle: LifeCycle) -> list[str]:
    """A sentence for each approver who has yet to sign."""
    return [f"The {role} has not approved {hazard.id}." for role in APPROVERS if role not in life_cycle.approvals]
