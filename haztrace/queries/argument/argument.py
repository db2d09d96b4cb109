"""The safety argument of the whole log, or of one system."""

from collections import defaultdict
from collections.abc import Sequence

from haztrace.analysis.argument.building import WaivedFinding, build_argument
from haztrace.analysis.rulebook import REPORTED_RULES, RULES
from haztrace.analysis.rules import Finding
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.queries.hazards.readiness import Blocker, readiness_of, snapshot_for
from haztrace.queries.hazards.waivers import Waiver


def argument(transaction: Transaction, typed: str | None) -> Argument:
    """For one system, or with None for the whole log."""
    return argument_of(transaction, snapshot_for(transaction, typed))


def argument_of(transaction: Transaction, log: LogSnapshot) -> Argument:
    """For the system that a snapshot of the whole log asks about."""
    readiness = readiness_of(transaction, log)
    blockers = _as_findings(log, readiness.blockers)
    structure, elements = build_argument(log, blockers, map(_waived_finding, readiness.waived))
    judged = structure.judge()
    challenges = defaultdict(list)
    for element in elements:
        for challenge in element.challenged_by:
            challenges[challenge].append(element.id)
    rows = []
    for element in elements:
        state, reasons = judged[element.id]
        rows.append(
            ArgumentElement(
                id=element.id,
                type=element.claim.type,
                text=element.claim.text,
                state=state,
                supported_by=tuple(element.supported_by),
                reasons=tuple(reasons),
                in_context_of=tuple(element.in_context_of),
                challenges=tuple(challenges[element.id]),
                challenged_by=tuple(element.challenged_by),
                module=element.module,
                item=element.claim.item,
                generated=element.is_generated,
            )
        )
    return Argument(rows)


def _as_findings(log: LogSnapshot, blockers: Sequence[Blocker]) -> list[Finding]:
    """A blocker has only its rule's name, and a further case of a rule may make something else of a claim."""
    cases = {}
    for case in REPORTED_RULES:
        if case.claim_state != RULES[case.name].claim_state:
            for finding in log.findings_of(case):
                cases[case.name, finding.item, finding.message] = case
    findings = []
    for one in blockers:
        findings.append(Finding(cases.get((one.rule, one.item, one.message), RULES[one.rule]), one.item, one.message))
    return findings


def _waived_finding(waiver: Waiver) -> WaivedFinding:
    rule = RULES[waiver.rule]
    subject = f" on {waiver.item}" if waiver.item else ""
    until = f" until {waiver.until}" if waiver.until else ""
    text = f"{waiver.person} has waived a finding{subject}{until}: {rule.summary} Reason: {waiver.reason}"
    return WaivedFinding(waiver.id, rule, waiver.item, text)
