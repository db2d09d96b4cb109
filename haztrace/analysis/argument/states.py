"""The state of an element of the argument, and the state that each finding leaves on a claim."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from haztrace.analysis.rules import Finding, Rule, Verdict

State = Literal["defeated", "undeveloped", "stale", "supported"]
WORST_FIRST: tuple[State, ...] = ("defeated", "undeveloped", "stale", "supported")

_BY_VERDICT: dict[Verdict, State] = {"failed": "defeated", "incomplete": "undeveloped", "stale": "stale"}

# The rules that find evidence against a claim.
DEFEATING_RULES = frozenset(
    {
        "assessment-adverse",
        "assumption-violated",
        "claim-challenged",
        "claim-set-aside",
        "exceedance-open",
        "function-threshold-missed",
        "major-finding-open",
        "missed-target-set-aside",
        "occurrence-dropped",
        "occurrence-without-hazard",
        "operating-limit-exceeded",
        "rate-above-target",
        "rate-above-threshold",
        "rate-still-exceeded",
        "residual-frequency-contradicted",
        "residual-risk-unacceptable",
        "risk-above-threshold",
        "sub-hazard-contradicted",
        "sub-hazard-left-out",
        "supplier-notice-open",
        "violation-unanswered",
    }
)
# The rules that find that something has changed since it was shown or signed.
OUTDATING_RULES = frozenset(
    {
        "approval-lapsed",
        "assumption-review-overdue",
        "change-unverified",
        "closed-hazard-weakened",
        "parent-requirement-changed",
        "system-assumption-changed",
    }
)


class Gap(NamedTuple):
    """Why an element is not supported."""

    state: State
    message: str
    finding: Finding | None = None  # None in a part of the argument that no rule looks at
    blocks_service: bool = False


def state_of(rule: Rule) -> State:
    """What a finding of the rule makes of a claim. Any rule that is not named above finds work still to do."""
    if rule.name in DEFEATING_RULES:
        return "defeated"
    if rule.name in OUTDATING_RULES:
        return "stale"
    return _BY_VERDICT.get(rule.verdict, "undeveloped")


def worst_first(gaps: Iterable[Gap]) -> list[Gap]:
    """In a fixed order, with each message once."""
    by_message: dict[str, Gap] = {}
    for gap in sorted(gaps, key=lambda gap: (WORST_FIRST.index(gap.state), gap.message)):
        by_message.setdefault(gap.message, gap)
    return list(by_message.values())
