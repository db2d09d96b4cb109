"""A hazard's tree against every limit that is stated for it, as closing and the life cycle need it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.trees import HAZARD_TREES, WAIVED_AS_UNVERIFIED
from haztrace.analysis.fault_trees.limits import SECONDS_FOR_A_TREE
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.errors import Problem, command
from haztrace.graph_schema.records import Node

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.assessment.targets import Comparison
    from haztrace.analysis.fault_trees.study import Study


def missed_limits(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """A sentence if the hazard's tree misses a limit."""
    for subject, _, top, _ in _comparisons(log, hazard):
        if top.status == "missed":
            relation = "not below" if top.limit == "residual_frequency" else "above"
            yield f"{subject} gives {top.rate:.3g} per hour, {relation} {_target(top)}."


def unverified_limits(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """A sentence if the hazard's tree has no rate that can show a limit to be met.

    A tree with no rates at all, whose only limit is the residual band, is left to `readiness`. One that is too large
    to solve here must be solved with `fta`, and the safety authority must accept that result.
    """
    for subject, study, top, problem in _comparisons(log, hazard):
        if top.status != "unknown":
            continue
        if top.was_stopped:
            if study.top not in log.fact(WAIVED_AS_UNVERIFIED):
                remedy = "Solve it with " + command("fta", study.top) + ". The safety authority accepts that with "
                remedy += command("waive", "rate-unverified", study.top) + "."
                yield Problem(f"{subject} is too large to show here that it meets {_target(top)}.", remedy)
            continue
        if top.limit == "residual_frequency" and not _has_rates(study) and study.tolerable_rate(study.top) is None:
            continue
        yield f"{subject} is not shown to meet {_target(top)}. " + (problem or "It has no rate.")


def _comparisons(log: LogSnapshot, hazard: Node) -> Iterator[tuple[str, Study, Comparison, str | None]]:
    """Of the whole tree and, if the hazard has several top events, of each that has an allocation."""
    if not log.graph.starts(hazard.id, ["TOP_EVENT_OF"]):
        return
    from haztrace.analysis.fault_trees.assessment.result_cache import cached
    from haztrace.analysis.fault_trees.assessment.targets import rate_of_top

    whole = log.fact(HAZARD_TREES)[hazard.id]
    studies = {f"The fault tree of {hazard.id}": whole}
    if whole.joins_trees:
        for top in whole.top_events:
            studies[f"The top event {top} of {hazard.id}"] = replace(whole, top=top, hazards={})
    for subject, study in studies.items():
        if study.readable_limit:
            yield subject, study, *cached(rate_of_top, study, SECONDS_FOR_A_TREE)


def _target(top: Comparison) -> str:
    return f"its target of {top.target:.3g} ({limit_phrase(top.limit)})"


def _has_rates(study: Study) -> bool:
    forest = study.forest
    names = reach([study.top], forest.inputs_and_sub_trees)
    return any("rate" in forest.events[name] or "time()" in forest.text(name, "expression") for name in names)
