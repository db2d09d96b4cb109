"""Gaps in the chain from a hazard to its test evidence."""

from haztrace.analysis.rules.declaring import Rule, Verdict

_TRACKING = "AREMA C&S Manual 17.3.5, hazard tracking"


def _lowers(verdict: Verdict, name: str, summary: str) -> Rule:
    """No waiver lifts a verdict. Such a gap blocks service through the hazards that rest on it."""
    return Rule(name, summary, _TRACKING, verdict, waivable=False)


TEST_FAILED = _lowers("failed", "test-failed", "A test's latest run failed or ended in an error.")
HAZARD_WITHOUT_MITIGATION = _lowers(
    "incomplete", "hazard-without-mitigation", "A hazard has no mitigation, and no reason for needing none."
)
CAUSE_WITHOUT_MITIGATION = _lowers("incomplete", "cause-without-mitigation", "A cause has no mitigation.")
MITIGATION_WITHOUT_EVIDENCE = _lowers(
    "incomplete", "mitigation-without-requirement-or-test", "Nothing implements or verifies a mitigation."
)
REQUIREMENT_UNVERIFIED = _lowers("incomplete", "requirement-unverified", "Nothing refines or verifies a requirement.")
TEST_NEVER_RUN = _lowers("incomplete", "test-never-run", "A test has no run.")
TEST_SKIPPED = _lowers("incomplete", "test-skipped", "A test's latest run was skipped.")
PLACEHOLDER = _lowers("incomplete", "placeholder", "A file cites an item that has not been imported.")
LOOP = _lowers("incomplete", "loop", "Items rest on one another in a circle.")
TEST_STALE = _lowers("stale", "test-stale", "A test's pass is older than a change behind it, or than its interval.")
SUSPECT_LINK = _lowers("stale", "suspect-link", "An end of a link changed, and nobody has reviewed the link since.")
REQUIREMENT_UNALLOCATED = Rule("requirement-unallocated", "No component satisfies a requirement.", _TRACKING)
ORPHAN = Rule("orphan", "An item lacks the link that gives it a purpose.", _TRACKING)
