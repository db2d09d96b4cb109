"""Rules on the record in service."""

from haztrace.analysis.rules.declaring import Rule

_REPORTING = "49 CFR 236.917(b)"
_RECORD = "49 CFR 236.907(a)(6) and 236.917(b), the record of hazards in service"

EXCEEDANCE_OPEN = Rule(
    "exceedance-open",
    "A hazard exceeded its threshold in service, and the case has no final report.",
    _REPORTING,
    blocks_service=True,
    waivable=False,
)
OCCURRENCE_WITHOUT_HAZARD = Rule(
    "occurrence-without-hazard",
    "An occurrence matches no hazard in the log, which makes it an exceedance.",
    _REPORTING,
    blocks_service=True,
    waivable=False,
)
REPORT_OVERDUE = Rule(
    "report-overdue",
    "An exceedance was not reported in writing within 15 days of its discovery.",
    _REPORTING,
    blocks_service=True,
    waivable=False,
)
OCCURRENCE_OUTSIDE_EXPOSURE = Rule(
    "occurrence-outside-exposure", "A hazard occurred on a day for which no exposure counts.", _RECORD
)
OCCURRENCE_UNREADABLE = Rule(
    "occurrence-unreadable", "An occurrence has no possible date, or a count that is no number.", _RECORD
)
EXPOSURE_NOT_COUNTED = Rule(
    "exposure-not-counted", "Exposure cannot be read, overlaps other exposure, or lacks a conversion factor.", _RECORD
)
REQUANTIFICATION_OVERDUE = Rule(
    "requantification-overdue",
    "A fault tree has not been quantified again within its own interval.",
    "Independent safety assessment of fault trees: re-quantification has a cadence",
)
