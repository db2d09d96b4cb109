"""What an impact means to its reader: which hazards come first, where to go, whom to tell, and what to beware of."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import text_of
from haztrace.analysis.changes.impact_rule import ImpactScope
from haztrace.analysis.changes.invalidation import Altered
from haztrace.analysis.changes.obstacles import obstacles
from haztrace.analysis.changes.statuses import TO_BE_MADE
from haztrace.analysis.changes.timeline import is_removed
from haztrace.analysis.hazards.people import identity
from haztrace.analysis.hazards.terms import written
from haztrace.analysis.ordering import in_order, natural
from haztrace.errors import command
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import is_filler, one_line

_PEOPLE_FIELDS = ("owner", "assignee", "co_assignees")
_UNASSESSED = -1  # a risk that nobody has assessed could be the worst, so it sorts first


def worst_severity(matrix: Matrix, nodes: Iterable[Node]) -> str | None:
    """The worst severity, initial or residual, that any of the items states."""
    stated = set()
    for node in nodes:
        stated.add(node.fields.get("severity"))
        stated.add(node.fields.get("residual_severity"))
    for code in matrix.codes("severity"):
        if code in stated:
            return code
    return None


def risk_order(matrix: Matrix, hazard: Node) -> tuple[object, ...]:
    """A sort key: Safety Critical Items first, then by residual risk, initial risk and severity."""
    initial, residual = matrix.risks(hazard.fields).values()
    return (
        not matrix.is_safety_critical(hazard.fields),
        _position(residual or initial, matrix.classes),
        _position(initial or residual, matrix.classes),
        _position(worst_severity(matrix, [hazard]), matrix.codes("severity")),
        natural(hazard.id),
    )


def _position(rank: str | None, worst_first: Sequence[str]) -> int:
    return worst_first.index(rank) if rank else _UNASSESSED


def units_by_location(units: Iterable[Node]) -> dict[str, tuple[str, ...]]:
    """Where the units stand. Those that have been removed are left out."""
    found = defaultdict(list)
    for unit in units:
        if "location" in unit.fields and not is_removed(unit.fields):
            found[text_of(unit, "location")].append(unit.id)
    return {location: in_order(found[location]) for location in in_order(found)}


def people_to_tell(items: Iterable[Node], approvers: Mapping[str, Sequence[str]]) -> dict[str, tuple[str, ...]]:
    """The approvers of each hazard and the people named in the items, each with the ids that concern them."""
    mentions = []
    for hazard, names in approvers.items():
        mentions += [(name, hazard) for name in names]
    for node in items:
        mentions += [(name, node.id) for name in _names_in(node)]

    first_spelling: dict[str, str] = {}
    concerns = defaultdict(set)
    for name, item in mentions:
        person = first_spelling.setdefault(identity(name), name)
        concerns[person].add(item)
    return {person: in_order(concerns[person]) for person in in_order(concerns)}


def _names_in(node: Node) -> Iterator[str]:
    for field in _PEOPLE_FIELDS:
        for name in re.split(r"[;\n]", written(node, field)):
            if not is_filler(name):
                yield one_line(name)


def impact_warnings(
    scope: ImpactScope, items: Sequence[Node], changes: Sequence[Change], altered: Altered
) -> Iterator[str]:
    """Why the impact may be smaller than the reader expects."""
    for node in items:
        if node.retired:
            yield f"{node.id} is retired, so it counts for nothing."
    for change in changes:
        yield from _change_warnings(change, altered)
    unlinked = in_order(scope.reaching_no_hazard())
    if unlinked:
        advice = "Check for missing links before you conclude that there is no impact."
        yield f"No hazard is reached from {listing(unlinked)}. {advice}"


def _change_warnings(change: Change, altered: Altered) -> Iterator[str]:
    if change.node.retired:
        yield f"{change.id} is retired, and can take no further step."
    if change.status not in TO_BE_MADE:
        yield f"{change.id} is {change.status}, so nothing more goes stale through it."
        return
    for problem in obstacles(change):
        yield f"{change.id}: " + problem
    reshaped = set(change.attachment.reshaped)
    new = in_order(reshaped - change.targets.keys())
    if new:
        yield f"{change.id} also brings {listing(new)} into the log. See " + command("change what-if", change.id) + "."
    unaltered = in_order(change.targets.keys() - altered.keys() - reshaped)
    if unaltered:
        yield f"The edits leave the meaning of {listing(unaltered)} as it is, so nothing goes stale there."
