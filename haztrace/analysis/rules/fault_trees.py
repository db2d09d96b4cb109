"""What an assessor checks in a fault tree."""

from haztrace.analysis.rules.declaring import Rule

_PRACTICE = "Assessment practice for fault trees at SIL 4"
_APPORTIONMENT = "EN 50126, life-cycle phases 5 and 6"

INVALID = Rule(
    "fault-tree-invalid",
    "A fault tree has a loop, mixed units or a wrong gate or figure, and cannot be calculated.",
    _PRACTICE,
    blocks_service=True,
)
WITHOUT_HAZARD = Rule("fault-tree-without-hazard", "A top event belongs to no hazard.", "AREMA C&S Manual 17.3.5")
TARGET_MISSED = Rule(
    "rate-above-target",
    "The verified rate of a tree or a branch is above its threshold or allocation.",
    _APPORTIONMENT,
    blocks_service=True,
)
UNVERIFIED = Rule(
    "rate-unverified",
    "A tree or a branch has a target, but no verified rate and margin.",
    _APPORTIONMENT,
    blocks_service=True,
)
OVERSPENT = Rule(
    "allocation-overspent", "The rates allocated to a gate's inputs come to more than its own.", _APPORTIONMENT
)
NOT_REVISITED = Rule(
    "allocation-not-revisited", "The architecture has changed since the rates were allocated.", _APPORTIONMENT
)
NO_COMMON_CAUSE = Rule("common-cause-missing", "An AND or voting gate has no common-cause analysis.", _PRACTICE)
UNSOURCED = Rule("rate-source-missing", "A rate does not cite a specific source, revision and population.", _PRACTICE)
NO_EVIDENCE_FOR_AUTHORITY = Rule(
    "authority-evidence-missing", "A tree targets a national authority for which no document supports it.", _PRACTICE
)
NO_CADENCE = Rule(
    "requantification-unplanned",
    "A tree has no cadence of re-quantification, or at SIL 4 none that is yearly.",
    _PRACTICE,
)
SIL_TOO_LOW = Rule(
    "sil-below-apportioned", "A component is not shown to be developed to the SIL apportioned to it.", _APPORTIONMENT
)
SINGLE_POINT = Rule(
    "single-point-unjustified", "One event alone causes the top event, with no justification.", _PRACTICE
)
LARGE_MARGIN = Rule("margin-unexplained", "A margin of 10 or more has no explanation.", _PRACTICE)
