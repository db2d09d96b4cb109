"""The named gaps. Rule names are public and never change."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Verdict = Literal["failed", "incomplete", "stale", "verified"]
WORST_FIRST: tuple[Verdict, ...] = ("failed", "incomplete", "stale", "verified")


@dataclass(frozen=True)
class Rule:
    name: str
    verdict: Verdict  # the best that the item, and all that rests on it, can be


class Gap(NamedTuple):
    rule: Rule
    item: str
    message: str

    def sort_key(self) -> tuple[int, str, str, str]:
        return WORST_FIRST.index(self.rule.verdict), self.rule.name, self.item, self.message


TEST_FAILED = Rule("test-failed", "failed")
HAZARD_WITHOUT_MITIGATION = Rule("hazard-without-mitigation", "incomplete")
CAUSE_WITHOUT_MITIGATION = Rule("cause-without-mitigation", "incomplete")
MITIGATION_WITHOUT_EVIDENCE = Rule("mitigation-without-requirement-or-test", "incomplete")
REQUIREMENT_UNVERIFIED = Rule("requirement-unverified", "incomplete")
TEST_NEVER_RUN = Rule("test-never-run", "incomplete")
TEST_SKIPPED = Rule("test-skipped", "incomplete")
PLACEHOLDER = Rule("placeholder", "incomplete")
LOOP = Rule("loop", "incomplete")
TEST_STALE = Rule("test-stale", "stale")
SUSPECT_LINK = Rule("suspect-link", "stale")
REQUIREMENT_UNALLOCATED = Rule("requirement-unallocated", "verified")
ORPHAN = Rule("orphan", "verified")
