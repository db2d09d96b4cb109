"""Rules on changes and configuration."""

from haztrace.analysis.rules.declaring import Rule

_CONFIGURATION_MANAGEMENT = "RSPP, configuration management"

CHANGE_UNVERIFIED = Rule(
    "change-unverified", "A change is implemented and not verified.", _CONFIGURATION_MANAGEMENT, blocks_service=True
)
SUPPLIER_NOTICE_OPEN = Rule(
    "supplier-notice-open",
    "A supplier's safety notice is neither implemented nor rejected.",
    _CONFIGURATION_MANAGEMENT,
    blocks_service=True,
)
CHANGE_ALTERED = Rule(
    "change-altered", "A change was altered after its assessment or approval.", "CSM-RA article 4, recorded judgement"
)
CHANGE_OVERTAKEN = Rule(
    "change-overtaken", "A change's target was edited or retired after the proposal.", _CONFIGURATION_MANAGEMENT
)
