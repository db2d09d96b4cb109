"""A step: something that a person did about an item, recorded once and never changed."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from haztrace.analysis.subgraph import Subgraph

ASSIGNED, ACCEPTED, DECLINED, SUBMITTED, CONTROLLED = "assigned", "accepted", "declined", "submitted", "controlled"
APPROVED, REJECTED, CLOSED, REOPENED, COMMENTED = "approved", "rejected", "closed", "reopened", "commented"
LAPSED, RENEWED = "lapsed", "evidence renewed"
AGREED, NOTIFIED = "agreed", "notified"
OFFERED, EVALUATED, TRANSFER_AGREED = "transfer offered", "transfer evaluated", "transfer agreed"
EXPORTED, PASSED_ON, WITHDRAWN = "exported", "passed on", "withdrawn"

# Raise this when a rule that bars closing is added or made stricter. Earlier approvals are then checked against it.
EDITION = "closing rules 2"

_PUBLIC = ("entry", "time", "action", "title", "person", "role", "party", "reference", "note")


@dataclass(frozen=True)
class Step:
    entry: int
    time: str
    action: str
    title: str = ""  # the whole step in a line
    person: str = ""
    role: str = ""
    party: str = ""  # the assignee, organisation or system that it concerns
    reference: str = ""
    note: str = ""
    others: str = ""  # further parties, one a line
    about: str = ""  # a digest of what was agreed to, or the test that falls due first
    good_until: str = ""
    edition: str = ""  # of an approval, the EDITION under which it was given
    dated: str = ""  # of an agreement, when it was given, if that was before it was recorded

    def to_json(self) -> dict[str, Any]:
        return {name: getattr(self, name) or None for name in _PUBLIC}


def steps_of(graph: Subgraph, item: str) -> list[Step]:
    """Oldest first. An entry holds at most one step of an item."""
    nodes = sorted((graph.nodes[step] for step in graph.starts(item, ("STEP_OF",))), key=lambda node: node.added_seq)
    return [Step(node.added_seq, **{name: str(value) for name, value in node.fields.items()}) for node in nodes]


class Agreement(NamedTuple):
    """What an outside party signs for."""

    about: str  # a digest of it; the agreement lapses when the digest changes
    words: str = "Approved by"  # begin the title of the step
    earliest: str | None = None  # if it may be given an earlier date: the time before which it may not, or ""


def agreement(graph: Subgraph, item: str, about: str) -> Step | None:
    """The latest agreement to the item that has this digest, if any."""
    for step in reversed(steps_of(graph, item)):
        if step.action == AGREED and step.about == about:
            return step
    return None
