"""What a rule is. Rule names are public and never change."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Verdict = Literal["failed", "incomplete", "stale", "verified"]
WORST_FIRST: tuple[Verdict, ...] = ("failed", "incomplete", "stale", "verified")


@dataclass(frozen=True)
class Rule:
    name: str
    summary: str  # what is wrong, in one sentence
    source: str  # the standard or the principle behind it
    verdict: Verdict = "verified"  # the best that the item, and all that rests on it, can be
    blocks_service: bool = False
    waivable: bool = True
    readiness_only: bool = False  # `check` does not report it


class Gap(NamedTuple):
    rule: Rule
    item: str
    message: str

    def sort_key(self) -> tuple[int, str, str, str]:
        return WORST_FIRST.index(self.rule.verdict), self.rule.name, self.item, self.message
