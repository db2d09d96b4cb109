"""Challenges and failed evidence that were taken out of the argument. That answers neither."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from haztrace.analysis.argument.own_elements import HANGS_FROM, THE_TOP
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.graph_schema.records import LinkKey


@dataclass
class ElementHistory:
    """When things held. Each is a set of moments, in which bit N stands for the time after `entries[N]`."""

    entries: list[int] = field(default_factory=list)  # those that touched a person's element
    live: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    of_counter_type: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    links: dict[LinkKey, int] = field(default_factory=lambda: defaultdict(int))  # also those to THE_TOP

    def ended_at(self, moments: int) -> int | None:
        """The entry since which it no longer holds. None if it still holds, or never did."""
        return self.entries[moments.bit_length()] if 0 < moments.bit_length() < len(self.entries) else None


ELEMENT_HISTORY: Fact[ElementHistory] = Fact("argument", "when people's elements and their links were in force")


def set_aside(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Each element that has stopped challenging a claim, or stopped citing a failure, with what happened."""
    history = log.fact(ELEMENT_HISTORY)
    countering = _countering(history)
    attached = _attached(history, countering)
    answered = _answered(log)
    objections: dict[tuple[str, str], int] = defaultdict(int)
    for link, moments in sorted(history.links.items()):
        element, link_type, end = link
        if link_type in HANGS_FROM:
            moments &= history.live[element] & countering[element]
            objections[element, end] |= moments & attached[end] & ~countering[end] if end in history.live else moments
        elif link_type == "CITES":
            ended = history.ended_at(moments & attached[element] & ~countering[element])
            if ended and _had_failed(log, end, ended):
                yield element, f"{element} rested on {end}, which has failed, and was then retired or unlinked."
    for (element, target), moments in objections.items():
        if history.ended_at(moments) and element not in answered:
            name = "the top claim" if target == THE_TOP else target
            yield element, f"{element} challenged {name}, and was taken out of the argument unanswered."


def _countering(history: ElementHistory) -> dict[str, int]:
    countering = defaultdict(int, history.of_counter_type)
    for link, moments in history.links.items():
        if link.type == "CHALLENGES":
            countering[link.start] |= moments
    return countering


def _attached(history: ElementHistory, countering: dict[str, int]) -> dict[str, int]:
    """When each element bore on a claim that is built from the log."""
    children = defaultdict(list)
    waiting = []
    for link, moments in history.links.items():
        if link.type in HANGS_FROM and link.end in history.live:
            children[link.end].append((link.start, moments))
        elif link.type in HANGS_FROM:
            waiting.append((link.start, moments))
    attached: dict[str, int] = defaultdict(int)
    while waiting:
        element, moments = waiting.pop()
        new = moments & history.live[element] & ~attached[element]
        if new:
            attached[element] |= new
            waiting += [(child, new & linked & ~countering[element]) for child, linked in children[element]]
    return attached


def _answered(log: LogSnapshot) -> set[str]:
    """The challenges that an approver has answered for good."""
    answered = set()
    for waiver in log.of_kind("Waiver"):
        if waiver.fields["rule"] == "claim-challenged" and "until" not in waiver.fields:
            answered.add(str(waiver.fields.get("item")))
    return answered


def _had_failed(log: LogSnapshot, item: str, entry: int) -> bool:
    """Whether a failure that still stands beneath the item was on record before this entry."""
    if item not in log.graph.nodes:
        return False
    for cited in (item, *log.graph.ends(item, ("RESULT_OF",))):
        for finding in log.assessment.findings_below(cited):
            run = log.assessment.deciding_run(finding.item) if finding.rule.name == "test-failed" else None
            if run and run.added_seq <= entry:
                return True
    return False
