"""What an impact analysis and a what-if return."""

from collections.abc import Mapping
from dataclasses import dataclass

from haztrace.analysis.rules import Verdict
from haztrace.queries.results import Link
from haztrace.queries.rows import Result, Rows

Ids = tuple[str, ...]


@dataclass(frozen=True)
class Touched(Result):
    id: str
    kind: str
    title: str


@dataclass(frozen=True)
class AffectedHazard(Result):
    id: str
    title: str
    safety_critical: bool
    severity: str | None
    initial_risk: str | None
    residual_risk: str | None
    status: str | None
    systems: Ids  # the nearest systems that it arises in
    other_subsystem: bool  # none of those holds a changed item
    path: Ids


@dataclass(frozen=True)
class Retest(Result):
    id: str
    title: str
    verifies: Ids
    last_outcome: str | None
    last_run: str | None
    goes_stale: bool


@dataclass(frozen=True)
class LapsingApproval(Result):
    hazard: str
    approvers: Ids


@dataclass(frozen=True)
class Contact(Result):
    name: str
    items: Ids


@dataclass(frozen=True)
class Overlap(Result):
    id: str
    title: str
    status: str
    shared: Ids


@dataclass(frozen=True)
class Impact(Result):
    changed: Ids  # the items given, or a change's targets
    hazards: Ids  # Safety Critical Items first, then by risk
    tests: Ids  # those that verify an affected requirement or mitigation
    paths: Mapping[str, Ids]  # from a given id to each of `items`
    ranked_hazards: Rows[AffectedHazard]
    indirect_hazards: Rows[AffectedHazard]  # not reached by the rule, but worth a look
    accidents: Ids
    mitigations: Ids
    requirements: Ids
    uncovered_requirements: Ids
    documents: Ids
    assumptions: Ids
    sracs: Ids
    fault_events: Ids
    locations: Mapping[str, Ids]  # with the units at each
    retests: Rows[Retest]  # `tests`, and any other that goes stale
    stale_tests: Ids
    suspect_links: Rows[Link]
    lapsing_approvals: Rows[LapsingApproval]
    people: Rows[Contact]
    overlapping_changes: Rows[Overlap]
    items: Rows[Touched]
    links: Rows[Link]  # those on the paths; `suspect` is as it will be
    warnings: Ids


@dataclass(frozen=True)
class HazardState(Result):
    verdict: Verdict | None
    status: str | None
    severity: str | None
    initial_risk: str | None
    residual_risk: str | None
    rate: float | None  # per hour, from its fault tree
    target: float | None
    meets_target: bool | None
    tree_problem: str | None  # why its tree gives no rate


@dataclass(frozen=True)
class HazardShift(Result):
    id: str
    title: str
    safety_critical: bool  # before or after
    before: HazardState | None  # None for a new hazard
    after: HazardState | None  # None for a retired one


@dataclass(frozen=True)
class WhatIf(Result):
    hazards: Rows[HazardShift]  # those that differ, and those that the edits reach
    edited: Ids
    added: Ids
    stale_tests: Ids  # newly so, like the links
    suspect_links: Rows[Link]
    warnings: Ids
