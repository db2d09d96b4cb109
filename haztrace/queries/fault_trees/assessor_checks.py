"""The assessor's checks on what is written about a tree."""

import re
from collections import Counter
from collections.abc import Iterator

from haztrace.analysis.fault_trees.common_cause import find_groups
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.integrity import sil_of
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import fault_trees as rules
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import Problem, command, field_name
from haztrace.graph_schema.text import excerpt, is_filler, key

_YEAR = 366
_VAGUE = re.compile(r"(?i)experience|judge?ment|guess|assum|typical|generic data|rule of thumb|common practice")
_REVISION = re.compile(r"(?i)\b(rev(ision)?|issue|iss|ed(ition)?|version|notice)\b\W*\w|\b(v|r|rev)\d|\b(19|20)\d\d\b")
_POPULATION = re.compile(
    r"(?i)population|fleet|\d\s*(million\s+|billion\s+|[km]\s*)?([a-z-]+[\s-]){0,2}?"
    r"(units?|hours?|h|trains?|vehicles|devices|items|installations|sites|demands|years)\b"
)


def is_given(forest: Forest, name: str, field: str) -> bool:
    return not is_filler(forest.text(name, field))


def paperwork_gaps(graph: Subgraph, study: Study) -> Iterator[Gap]:
    forest, top = study.forest, study.top
    names = forest.under(top)
    if not study.hazards:
        remedy = "Link it with " + command("link", top, "TOP_EVENT_OF", "HAZARD") + "."
        yield Gap(rules.WITHOUT_HAZARD, top, Problem(f"The top event {top} belongs to no hazard.", remedy))
    yield from _cadence(study)
    yield from _authorities(graph, study)
    yield from _common_causes(forest, names)
    for name in names:
        yield from _source(forest, name)
        yield from _integrity(graph, study, name)


def _cadence(study: Study) -> Iterator[Gap]:
    top, target = study.top, study.target(study.top)
    days = study.forest.number(top, "requantify_days")
    if target and days is None:
        yield Gap(
            rules.NO_CADENCE,
            top,
            f"{top} has no cadence of re-quantification. Set its " + field_name("requantify_days") + ".",
        )
    elif target and days and days > _YEAR and sil_of(target) == 4:
        yield Gap(rules.NO_CADENCE, top, f"{top} is at SIL 4 but is re-quantified every {days:g} days. Make it yearly.")


def _authorities(graph: Subgraph, study: Study) -> Iterator[Gap]:
    supporters = [graph.nodes[one] for item in (study.top, *study.hazards) for one in graph.starts(item, ["SUPPORTS"])]
    covered = {
        key(authority)
        for node in supporters
        for field, value in node.fields.items()
        if node.kind == "Document" and key(field) in ("authority", "authorities")
        for authority in _listed(str(value))
    }
    for authority in _listed(study.forest.text(study.top, "authorities")):
        if key(authority) not in covered:
            message = f"No document with the authority {excerpt(authority)} supports {study.top} or its hazard."
            yield Gap(rules.NO_EVIDENCE_FOR_AUTHORITY, study.top, message)


def _listed(text: str) -> list[str]:
    return [part.strip() for part in re.split("[;,\n]", text) if not is_filler(part) or key(part) == "no"]  # Norway


def _common_causes(forest: Forest, names: list[str]) -> Iterator[Gap]:
    """A group counts for a gate when it reaches under two of the gate's inputs."""
    groups_under = {
        member: {group.name}
        for group in find_groups(forest, names)
        if group.beta or "ccf_factors" in forest.events[group.members[0]]
        for member in group.members
    }
    for name in filter(forest.is_gate, names):
        inputs, kind = forest.inputs[name], forest.choice(name, "gate")
        spans = Counter(group for one in inputs for group in groups_under.get(one, ()))
        groups_under[name] = set(spans)
        failing = [one for one in inputs if "state" not in forest.events[one]]
        is_redundant = len(failing) > 1 and (kind == "and" or (kind == "atleast" and forest.number(name, "k") != 1))
        if is_redundant and max(spans.values(), default=0) < 2 and not is_given(forest, name, "ccf_analysis"):
            remedy = (
                "Give its inputs a "
                + field_name("ccf_group")
                + " and beta, or cite why they are independent in "
                + field_name("ccf_analysis")
                + "."
            )
            yield Gap(
                rules.NO_COMMON_CAUSE, name, Problem(f"The {kind} gate {name} has no common-cause analysis.", remedy)
            )


def _source(forest: Forest, name: str) -> Iterator[Gap]:
    if forest.events[name].keys().isdisjoint(("rate", "probability", "expression")):
        return
    source = forest.text(name, "source")
    if is_filler(source):
        yield Gap(rules.UNSOURCED, name, f"{name} cites no source. Give the document, its revision and the population.")
        return
    lacking = ["revision or year"] * (not _REVISION.search(source))
    lacking += ["population"] * (not (_POPULATION.search(source) or is_given(forest, name, "population")))
    if lacking:
        problem = "is not specific" if _VAGUE.search(source) else f"gives no {' and no '.join(lacking)}"
        yield Gap(rules.UNSOURCED, name, f"The source of {name}, '{excerpt(source)}', {problem}.")


def _integrity(graph: Subgraph, study: Study, name: str) -> Iterator[Gap]:
    target = study.target(name)
    if not target or not (needed := sil_of(target)):
        return
    own = study.forest.number(name, "developed_sil")
    claims = {} if own is None else {name: int(own)}
    for item in graph.starts(name, ["MODELLED_BY"]):
        node = graph.nodes[item]
        stated = [str(value) for field, value in node.fields.items() if key(field) in ("sil", "developed_sil")]
        if node.kind == "Component" and (stated or own is None):
            level = re.fullmatch(r"(?i)(?:sil)?[ -]?([0-4])(?:\.0)?", stated[0]) if stated else None
            claims[item] = int(level[1]) if level else -1
    for item, claimed in claims.items():
        if claimed < needed:
            has = (
                f"was developed to SIL {claimed}" if claimed >= 0 else "has no sil field that says how it was developed"
            )
            yield Gap(
                rules.SIL_TOO_LOW, item, f"{item} {has}, but {target:.3g} per hour for {name} asks for SIL {needed}."
            )
