"""What an impact analysis and a what-if return."""

from collections.abc import Mapping
from dataclasses import dataclass

from haztrace.analysis.rules import Verdict
from haztrace.queries.argument.results import AffectedClaim
from haztrace.queries.results import Link
from haztrace.queries.rows import Result, Rows

Ids = tuple[str, ...]


@dataclass(frozen=True)
class AffectedItem(Result):
    """An item that lies on a path of an impact."""

    id: str
    kind: str
    title: str


@dataclass(frozen=True)
class AffectedHazard(Result):
    """A hazard that a change reaches, with the path to it."""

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
    """A test to run again after a change."""

    id: str
    title: str
    verifies: Ids
    last_outcome: str | None
    last_run: str | None
    goes_stale: bool


@dataclass(frozen=True)
class LapsingApproval(Result):
    """The approval of a hazard that will lapse when the change is made."""

    hazard: str
    approvers: Ids


@dataclass(frozen=True)
class PersonToTell(Result):
    """Someone who approved or looks after items that a change touches."""

    name: str
    items: Ids


@dataclass(frozen=True)
class OverlappingChange(Result):
    """Another open change that touches the same items or hazards."""

    id: str
    title: str
    status: str
    shared: Ids


@dataclass(frozen=True)
class Impact(Result):
    """All that a change, or a change to some items, would touch."""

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
    people: Rows[PersonToTell]
    overlapping_changes: Rows[OverlappingChange]
    items: Rows[AffectedItem]
    links: Rows[Link]  # those on the paths; `suspect` is as it will be
    warnings: Ids
    claims: Rows[AffectedClaim]  # of the safety argument, the top claim first
    lapsing_opinions: Ids = ()  # the hazards whose current opinion from an assessor would lapse


@dataclass(frozen=True)
class HazardState(Result):
    """Where a hazard stands in one state of the log."""

    verdict: Verdict | None
    status: str | None
    severity: str | None
    initial_risk: str | None
    residual_risk: str | None
    rate: float | None  # per hour, from its fault tree
    target: float | None
    meets_target: bool | None
    tree_problem: str | None  # why its tree gives no rate
    limit: str | None = None  # which limit the target is


@dataclass(frozen=True)
class HazardShift(Result):
    """A hazard before and after a trial of a change."""

    id: str
    title: str
    safety_critical: bool  # before or after
    before: HazardState | None  # None for a new hazard
    after: HazardState | None  # None for a retired one


@dataclass(frozen=True)
class WhatIf(Result):
    """What a change or some files did to a trial copy of the log."""

    hazards: Rows[HazardShift]  # those that differ, and those that the edits reach
    edited: Ids
    added: Ids
    stale_tests: Ids  # newly so, like the links
    suspect_links: Rows[Link]
    warnings: Ids
