"""Rules of running the hazard log."""

from functools import partial

from haztrace.analysis.rules.declaring import Rule

_AREMA = "AREMA C&S Manual 17.3.5"
_RSPP = "Railroad Safety Program Plan (49 CFR 236 subpart H)"
_EN_50126 = "EN 50126"
_CSM = "CSM-RA (EU 402/2013)"
_MATRIX = "The log's risk matrix"
_OWN = "haztrace: no doubt is passed over in silence"

_blocks = partial(Rule, blocks_service=True)
_forbids = partial(_blocks, waivable=False)
_advises_on_entry = partial(Rule, only_in="readiness")
_blocks_entry = partial(_blocks, only_in="readiness")
_forbids_entry = partial(_forbids, only_in="readiness")

RISK_MISSTATED = Rule("risk-misstated", "A file states another risk class than the matrix gives.", _MATRIX)
TERM_NOT_UNDERSTOOD = _blocks("term-not-understood", "A field that a rule reads holds none of its terms.", _OWN)
APPROVAL_LAPSED = _forbids("approval-lapsed", "What was approved has changed, so the hazard needs review.", _AREMA)
RISK_ABOVE_THRESHOLD = _forbids(
    "risk-above-threshold", "A residual risk is above the hazard's `risk_threshold`.", _RSPP
)
ACCEPTANCE_UNSUPPORTED = _blocks(
    "acceptance-unsupported", "A risk acceptance principle lacks its reference, or an estimate its criterion.", _CSM
)
WARNING_AS_PRIMARY = _forbids(
    "warning-as-primary", "A warning is the primary mitigation of a catastrophic hazard.", _RSPP
)
PROCEDURE_UNAPPROVED = _blocks("procedure-unapproved", "The railway has not approved a new procedure.", _RSPP)
HUMAN_ERROR_UNDERRATED = _blocks(
    "human-error-underrated", "Under `arema`, a hazard that human error causes is not rated Frequent.", _AREMA
)
UNDETECTED_FAILURE = _blocks(
    "undetected-failure", "An undetected failure mode has not been analysed with second failures.", _RSPP
)
TRANSFER_UNFINISHED = _forbids(
    "transfer-unfinished", "A hazard handed to another party is not yet evaluated and agreed by all.", _CSM
)
SRAC_UNACCEPTED = _blocks("srac-unaccepted", "No safety case has accepted an application condition.", _EN_50126)
SAFETY_CLASS_UNJUSTIFIED = _blocks("safety-class-unjustified", "A product's safety class has no justification.", _AREMA)
SAFETY_CLASS_UNDERSTATED = _blocks(
    "safety-class-understated", "A product's hazards call for a higher safety class than it has.", _AREMA
)
ATTENDEES_MISSING = Rule("attendees-missing", "A brainstorming session has no attendees on record.", _AREMA)

NO_HAZARDS = _forbids_entry("no-hazards", "No hazard is on record, so nothing shows that any were sought.", _OWN)
CRITICAL_UNRESOLVED = _forbids_entry("safety-critical-unresolved", "A Safety Critical Item is not closed.", _AREMA)
HAZARD_UNRESOLVED = _forbids_entry(
    "hazard-unresolved",
    "Another hazard is not closed, and either its evidence has failed or the customer has no written notice.",
    _AREMA,
)
RESIDUAL_UNASSESSED = _forbids_entry("residual-risk-unassessed", "A hazard has no residual risk.", _AREMA)
RESIDUAL_UNACCEPTABLE = _forbids_entry(
    "residual-risk-unacceptable", "The matrix never accepts a residual risk.", _MATRIX
)
RESIDUAL_UNAGREED = _forbids_entry(
    "residual-risk-unagreed", "A residual risk lacks the agreement, approval or notice that it needs.", _MATRIX
)
RATE_ABOVE_THRESHOLD = _forbids_entry(
    "rate-above-threshold", "The whole band of a residual frequency is above the hazard's `threshold`.", _RSPP
)
SEVERITY_BELOW_ACCIDENT = _blocks_entry(
    "severity-below-accident",
    "A hazard is no Safety Critical Item, though an accident that it leads to would be.",
    _OWN,
)
RETIRED_UNRESOLVED = _blocks_entry(
    "retired-unresolved", "A hazard was retired unclosed, or an exported application condition unaccepted.", _OWN
)
SYSTEM_WITHOUT_HAZARDS = _blocks_entry(
    "system-without-hazards", "A system is classed safety-critical or safety-related, but has no hazard.", _OWN
)
PRINCIPLE_MISSING = _blocks_entry("acceptance-principle-missing", "A hazard names no risk acceptance principle.", _CSM)
RESIDUAL_UNJUSTIFIED = _blocks_entry("residual-risk-unjustified", "A residual risk has no justification.", _AREMA)
SAFETY_CLASS_MISSING = _blocks_entry(
    "safety-class-missing", "A system has no safety class, nor is part of one that has.", _AREMA
)
METHOD_MISSING = _blocks_entry(
    "identification-method-missing", "Under `arema`, one of the three identification methods is not on record.", _AREMA
)
INITIAL_UNASSESSED = _advises_on_entry(
    "initial-risk-unassessed", "A hazard has no initial risk, or no justification of it.", _AREMA
)
EVENTS_UNRESOLVED = _advises_on_entry(
    "terminal-events-unresolved", "Terminal events in the fault tree of an unclosed hazard are not resolved.", _RSPP
)
