"""The rules on what an assessor expects to find written down about a fault tree."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.assessment.trees import (
    APPORTIONMENT,
    PRACTICE,
    TREES,
    behind_met_targets,
    well_formed_trees,
)
from haztrace.analysis.fault_trees.integrity import is_within, sil_of
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError, Problem, field_name
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, is_filler, key

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.forest import Forest
    from haztrace.analysis.fault_trees.study import Study

_DAYS_IN_A_YEAR = 366
_LARGE_MARGIN = 10


@rule("common-cause-missing", "An AND or voting gate has no common-cause analysis.", PRACTICE, needs=Needs.FAULT_TREES)
def common_cause_missing(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A common-cause group counts for a gate when it has members under two of the gate's inputs."""
    for study in well_formed_trees(log):
        for gate, message in _gates_without_analysis(study.forest, study.top):
            if gate not in log.derived(behind_met_targets):
                yield gate, message


@common_cause_missing.also(needs=Needs.FAULT_TREES, blocks_service=True)
def common_cause_missing_behind_target(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A target that is met rests on the independence of the inputs, so there the same finding bars service."""
    for tree in log.fact(TREES):
        if tree.figures.is_well_formed:
            for gate, message in _gates_without_analysis(tree.study.forest, tree.study.top):
                if gate in log.derived(behind_met_targets):
                    yield gate, message


def _gates_without_analysis(forest: Forest, top: str) -> Iterator[tuple[str, str]]:
    names = forest.under(top)
    groups_under = _groups_of_events(forest, names)
    for gate in filter(forest.is_gate, names):
        inputs_reached: Counter[str] = Counter()  # by group
        for name in forest.inputs[gate]:
            inputs_reached.update(groups_under.get(name, ()))
        groups_under[gate] = set(inputs_reached)
        has_group = any(count >= 2 for count in inputs_reached.values())
        if _is_redundant(forest, gate) and not has_group and not _is_given(forest, gate, "ccf_analysis"):
            cause = f"The {forest.choice(gate, 'gate')} gate {gate} has no common-cause analysis."
            remedy = "Give its inputs a " + field_name("ccf_group") + " and beta, "
            remedy += "or cite why they are independent in " + field_name("ccf_analysis") + "."
            yield gate, Problem(cause, remedy)


def _groups_of_events(forest: Forest, names: list[str]) -> dict[str, set[str]]:
    """The group of each event that is in one with a beta or other factors."""
    from haztrace.analysis.fault_trees.common_cause import find_groups

    groups = {}
    for group in find_groups(forest, names):
        if group.beta or "ccf_factors" in forest.events[group.members[0]]:
            for member in group.members:
                groups[member] = {group.name}
    return groups


def _is_redundant(forest: Forest, gate: str) -> bool:
    """Whether it takes more than one failure. A house event, which has a `state`, does not fail."""
    can_fail = [name for name in forest.inputs[gate] if "state" not in forest.events[name]]
    if len(can_fail) < 2:
        return False
    kind = forest.choice(gate, "gate")
    return kind == "and" or (kind == "atleast" and forest.number(gate, "k") != 1)


@rule(
    "rate-source-missing",
    "A rate does not cite a specific source, revision and population.",
    PRACTICE,
    needs=Needs.FAULT_TREES,
)
def rate_source_missing(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """It applies to every event with a rate, a probability or an expression."""
    for study in well_formed_trees(log):
        forest = study.forest
        for name in forest.under(study.top):
            if forest.events[name].keys().isdisjoint(("rate", "probability", "expression")):
                continue
            source = forest.text(name, "source")
            if is_filler(source):
                yield name, f"{name} cites no source. Give the document, its revision and the population."
                continue
            fault = _fault_of_source(source, _is_given(forest, name, "population"))
            if fault:
                yield name, f"The source of {name}, '{excerpt(source)}', {fault}."


def _fault_of_source(source: str, has_population_field: bool) -> str | None:
    """'FMEDA rev C, 1200 units' has no fault: it names a revision and a population."""
    vague = r"(?i)experience|judge?ment|guess|assum|typical|generic data|rule of thumb|common practice"
    revision = r"(?i)\b(rev(ision)?|issue|iss|ed(ition)?|version|notice)\b\W*\w|\b(v|r|rev)\d|\b(19|20)\d\d\b"
    population = (
        r"(?i)population|fleet|\d\s*(million\s+|billion\s+|[km]\s*)?([a-z-]+[\s-]){0,2}?"
        r"(units?|hours?|h|trains?|vehicles|devices|items|installations|sites|demands|years)\b"
    )
    lacking = []
    if not re.search(revision, source):
        lacking.append("revision or year")
    if not has_population_field and not re.search(population, source):
        lacking.append("population")
    if not lacking:
        return None
    return "is not specific" if re.search(vague, source) else f"gives no {' and no '.join(lacking)}"


@rule(
    "authority-evidence-missing",
    "A tree targets a national authority for which no document supports it.",
    PRACTICE,
    needs=Needs.FAULT_TREES,
)
def authority_evidence_missing(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """The document may support the top event or its hazard."""
    for study in well_formed_trees(log):
        covered = set()
        for item in (study.top, *study.hazards):
            for supporter in log.graph.starts(item, ["SUPPORTS"]):
                covered |= _authorities_of(log.graph.nodes[supporter])
        for authority in _split_list(study.forest.text(study.top, "authorities")):
            if key(authority) not in covered:
                message = f"No document with the authority {excerpt(authority)} supports {study.top} or its hazard."
                yield study.top, message


def _authorities_of(document: Node) -> set[str]:
    authorities: set[str] = set()
    for field, value in document.fields.items():
        if document.kind == "Document" and key(field) in ("authority", "authorities"):
            authorities.update(key(authority) for authority in _split_list(str(value)))
    return authorities


def _split_list(text: str) -> list[str]:
    """Fillers such as 'n/a' are left out, but 'NO' is Norway."""
    return [part.strip() for part in re.split("[;,\n]", text) if not is_filler(part) or key(part) == "no"]


@rule(
    "requantification-unplanned",
    "A tree has no cadence of re-quantification, or at SIL 4 none that is yearly.",
    PRACTICE,
    needs=Needs.FAULT_TREES,
)
def requantification_unplanned(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """It applies only to a tree that has a target."""
    for study in well_formed_trees(log):
        top = study.top
        with suppress(InputError):  # fault-tree-invalid reports a number that cannot be read
            target = study.tolerable_rate(top)
            days = study.forest.number(top, "requantify_days")
            if target and days is None:
                remedy = "Set its " + field_name("requantify_days") + "."
                yield top, Problem(f"{top} has no cadence of re-quantification.", remedy)
            elif target and days and days > _DAYS_IN_A_YEAR and sil_of(target) == 4:
                yield top, f"{top} is at SIL 4 but is re-quantified every {days:g} days. Make it yearly."


@rule(
    "sil-below-apportioned",
    "A component is not shown to be developed to the SIL apportioned to it.",
    APPORTIONMENT,
    needs=Needs.FAULT_TREES,
    blocks_service=True,
)
def sil_below_apportioned(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A low rate of random failures does not make up for it. A part that states no SIL is not shown to have one."""
    for item, sil, demand in _short_of_their_sil(log):
        if sil is None:
            yield item, f"{item} has no sil field that says how it was developed, but {demand}."
        else:
            yield item, f"{item} was developed to SIL {sil}, but {demand}."


def _short_of_their_sil(log: LogSnapshot) -> Iterator[tuple[str, int | None, str]]:
    """Each part with its SIL, and what asks for a higher one."""
    for study in well_formed_trees(log):
        with suppress(InputError):  # fault-tree-invalid reports a number that cannot be read
            for name, target in _apportioned_rates(study).items():
                needed = sil_of(target)
                if not needed:
                    continue
                for item, sil in _developed_sils(log.graph, study.forest, name).items():
                    is_stated_for_it = study.tolerable_rate(name) is not None
                    if (sil is None and is_stated_for_it) or (sil is not None and sil < needed):
                        yield item, sil, f"{target:.3g} per hour for {name} asks for SIL {needed}"


def _apportioned_rates(study: Study) -> dict[str, float]:
    """An input of an OR gate that has no allocation of its own can have no more than the gate has."""
    forest = study.forest
    rates: dict[str, float] = {}
    for name in reversed(forest.under(study.top)):
        own = study.tolerable_rate(name)
        if own:
            rates[name] = own
        if name in rates and forest.choice(name, "gate") in ("or", "transfer"):
            for one in forest.inputs[name]:
                rates[one] = min(rates[name], rates.get(one, rates[name]))
    return rates


def _developed_sils(graph: Subgraph, forest: Forest, event: str) -> dict[str, int | None]:
    """Of an event and the components that it models. The event's own stands for those that state none."""
    sils: dict[str, int | None] = {}
    own_sil = forest.number(event, "developed_sil")
    if own_sil is not None:
        sils[event] = int(own_sil)
    for item in graph.starts(event, ["MODELLED_BY"]):
        node = graph.nodes[item]
        if node.kind != "Component":
            continue
        stated = [str(value) for field, value in node.fields.items() if key(field) in ("sil", "developed_sil")]
        if stated:
            level = re.fullmatch(r"(?i)(?:sil)?[ -]?([0-4])(?:\.0)?", stated[0])
            sils[item] = int(level[1]) if level else None
        elif own_sil is None:
            sils[item] = None
    return sils


@rule(
    "single-point-unjustified",
    "One event alone causes the top event, with no justification.",
    PRACTICE,
    needs=Needs.FAULT_TREES,
)
def single_point_unjustified(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """The common cause of a group needs none, as it has its analysis. A member that fails alone does need one."""
    for tree in log.fact(TREES):
        forest = tree.study.forest
        for event in tree.figures.single_points:
            name = event.removesuffix(" (alone)")
            if name in forest.events and not _is_given(forest, name, "justification"):
                yield name, f"{name} alone causes {tree.study.top}. Give it a justification."


@rule("margin-unexplained", "A margin of 10 or more has no explanation.", PRACTICE, needs=Needs.FAULT_TREES)
def margin_unexplained(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A hazard with several top events has no field for a reason, so only its top events are asked for one."""
    for tree in log.fact(TREES):
        study = tree.study
        for name, (_, target, margin, status, limit, _) in tree.figures.comparisons.items():
            if status != "met" or name in study.hazards or _is_given(study.forest, name, "margin_reason"):
                continue
            if limit == "residual_frequency":  # a band is a claim, and no target that was designed to
                continue
            if margin is None or is_within(_LARGE_MARGIN, margin):
                size = f"a margin of {margin:.3g}" if margin else "a rate of zero"
                remedy = "Give it a " + field_name("margin_reason") + "."
                yield name, Problem(f"{name} has {size} against its target of {target:.3g}.", remedy)


def _is_given(forest: Forest, name: str, field: str) -> bool:
    return not is_filler(forest.text(name, field))
