"""The state of an element of the argument, and the state that each finding leaves on a claim."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from haztrace.analysis.rules import Finding, Rule, Verdict

State = Literal["defeated", "undeveloped", "stale", "supported"]
WORST_FIRST: tuple[State, ...] = ("defeated", "undeveloped", "stale", "supported")

_BY_VERDICT: dict[Verdict, State] = {"failed": "defeated", "incomplete": "undeveloped", "stale": "stale"}


class Gap(NamedTuple):
    """Why an element is not supported."""

    state: State
    message: str
    finding: Finding | None = None  # None in a part of the argument that no rule looks at
    blocks_service: bool = False


def state_of(rule: Rule) -> State:
    """What a finding of the rule makes of a claim. Unless the rule says otherwise, it finds work still to do."""
    return rule.claim_state or _BY_VERDICT.get(rule.verdict, "undeveloped")


def worst_first(gaps: Iterable[Gap]) -> list[Gap]:
    """In a fixed order, with each message once."""
    by_message: dict[str, Gap] = {}
    for gap in sorted(gaps, key=lambda gap: (WORST_FIRST.index(gap.state), gap.message)):
        by_message.setdefault(gap.message, gap)
    return list(by_message.values())
