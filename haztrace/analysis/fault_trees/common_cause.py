"""Common-cause groups, and the independent causes into which each splits its members."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from haztrace.analysis.fault_trees.coverage import coverage_of
from haztrace.analysis.fault_trees.events import event_expression, figure, mean_figure, split_by_coverage, with_rate
from haztrace.analysis.fault_trees.expressions import Call, Expression
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.values import Values
from haztrace.errors import field_name

MAX_CAUSES = 5000  # of one group


class Group(NamedTuple):
    name: str
    members: list[str]
    model: str  # empty for a plain beta, which splits the rate; the Open-PSA models split the probability
    beta: float


def find_groups(forest: Forest, names: Sequence[str]) -> list[Group]:
    """A plain group is its members among `names`. An Open-PSA group is whole, since its size sets the shares."""
    members: dict[str, list[str]] = defaultdict(list)
    with_beta: dict[str, list[str]] = defaultdict(list)
    for name in names:
        fields = forest.events[name]
        if "beta" in fields or "ccf_group" in fields:
            group = forest.text(name, "ccf_group") or name
            members[group] += _members_named_by(forest, name)
            if "beta" in fields:
                with_beta[group].append(name)
    modelled = {group for group, found in members.items() if found and "ccf_model" in forest.events[found[0]]}
    if modelled:
        for name, fields in forest.events.items():
            if fields.get("ccf_group") in modelled and "ccf_model" in fields:
                members[str(fields["ccf_group"])].append(name)
    _refuse_two_spellings(forest, {name: found[0] for name, found in members.items() if found and name not in modelled})
    groups = [_group(forest, name, sorted(set(found)), with_beta[name]) for name, found in members.items() if found]
    group_of: dict[str, str] = {}
    for one in groups:
        for member in one.members:
            if group_of.setdefault(member, one.name) != one.name:
                forest.refuse(member, f"is in two common-cause groups, {group_of[member]} and {one.name}. Keep one.")
    return groups


def _refuse_two_spellings(forest: Forest, member_of: dict[str, str]) -> None:
    """Taken as two groups, they would lose the cause that they share."""
    spellings: dict[str, str] = {}
    for group, member in member_of.items():
        other = spellings.setdefault(group.casefold(), group)
        if other != group:
            forest.refuse(member, f"is in the group '{group}', but there is also '{other}'. Spell one group one way.")


def _members_named_by(forest: Forest, name: str) -> list[str]:
    """A gate with a beta makes a group of its inputs, unless events below it name that group themselves."""
    group = forest.text(name, "ccf_group")
    if not forest.is_gate(name):
        if not group and forest.number(name, "beta"):
            forest.refuse(
                name,
                "has a beta but no "
                + field_name("ccf_group")
                + ". Give the events that fail together the same "
                + field_name("ccf_group")
                + ".",
            )
        return [name] if group else []
    below = forest.under(name)[:-1]
    if group and any(forest.text(event, "ccf_group") == group and not forest.is_gate(event) for event in below):
        return []
    if any(map(forest.is_gate, forest.inputs[name])):
        forest.refuse(
            name,
            "has a common cause, but gates among its inputs. Put the "
            + field_name("ccf_group")
            + " on the events that share it.",
        )
    return forest.inputs[name]


def _group(forest: Forest, name: str, members: list[str], with_beta: list[str]) -> Group:
    first = members[0]
    model = forest.choice(first, "ccf_model")
    for member in members:
        if "state" in forest.events[member]:
            forest.refuse(member, f"is a house event, which cannot be in the common-cause group {name}. Remove it.")
        for field in ("ccf_model", "ccf_factors", *(("rate", "probability", "expression") if model else ())):
            if forest.events[member].get(field) != forest.events[first].get(field):
                forest.refuse(member, f"differs in its {field} from {first}, in the group {name}. Make them the same.")
    betas = {forest.number(one, "beta") or 0.0: one for one in with_beta}
    if len(betas) > 1:
        (beta, one), (other_beta, other) = list(betas.items())[:2]
        forest.refuse(other, f"has beta {other_beta:g} but {one} has {beta:g}, in the group {name}. Give a group one.")
    if not betas and "ccf_factors" not in forest.events[first]:
        forest.refuse(first, f"is in the common-cause group {name}, which has no beta. Give it one, such as 0.02.")
    return Group(name, members, model, next(iter(betas), 0.0))


def split_group(forest: Forest, group: Group) -> tuple[dict[str, Expression], dict[str, list[str]]]:
    """Each cause with its probability, and the causes of each member."""
    causes: dict[str, Expression] = {}
    causes_of: dict[str, list[str]] = {member: [] for member in group.members}
    if group.model:
        found = [(hit, {_cause_name(group, hit): expression}) for hit, expression in _by_model(forest, group)]
    else:
        found = _by_rate(forest, group)
    for hit, parts in found:
        causes |= parts
        for member in hit:
            causes_of[member] += parts
    return causes, causes_of


def _cause_name(group: Group, hit: Sequence[str]) -> str:
    if hit is group.members:
        return f"{group.name} (common cause)"
    return f"{group.name} (common cause of {', '.join(hit)})" if len(hit) > 1 else f"{hit[0]} (alone)"


def _by_rate(forest: Forest, group: Group) -> list[tuple[Sequence[str], dict[str, Expression]]]:
    """The members that each cause hits, and its parts by name."""
    members = group.members
    for member in members:
        if "expression" in forest.events[member]:
            forest.refuse(
                member,
                "has an expression, so its group needs a " + field_name("ccf_model") + ". Set it to beta-factor.",
            )
        if ("rate" in forest.events[member]) != ("rate" in forest.events[members[0]]):
            forest.refuse(member, f"and {members[0]} mix a rate and a probability in the group {group.name}. Use one.")
    shares: list[tuple[Sequence[str], float]] = [([member], 1 - group.beta) for member in members]
    if group.beta:
        shares.append((members, group.beta))
    return [(hit, _cause(forest, _cause_name(group, hit), hit, share)) for hit, share in shares]


def _cause(forest: Forest, name: str, hit: Sequence[str], share: float) -> dict[str, Expression]:
    """Where members differ, their common cause takes the highest rate, the longest times and the lowest coverage."""
    worst = max(hit, key=lambda member: mean_figure(forest, member))
    scaled = Call("mul", (share, figure(forest, worst)))
    if "rate" not in forest.events[worst]:
        return {name: scaled}
    interval = max(forest.number(member, "test_interval") or 0.0 for member in hit)
    repair_time = max(forest.number(member, "repair_time") or 0.0 for member in hit)
    coverages = [_detected_share(forest, member) for member in hit]
    for member, coverage in zip(hit, coverages, strict=True):
        if coverage < 1 and "test_interval" not in forest.events[member]:
            interval = 0.0  # nothing finds the rest of this member's failures
    if any(coverage_of(forest, member) is not None for member in hit):
        return split_by_coverage(name, scaled, interval, repair_time, min(coverages))
    is_always_found = interval or min(coverages) == 1
    return {name: with_rate(scaled, interval, repair_time if is_always_found else None)}


def _detected_share(forest: Forest, member: str) -> float:
    """With no coverage stated, a repair time alone says that every failure is found at once."""
    coverage = coverage_of(forest, member)
    if coverage is not None:
        return coverage
    fields = forest.events[member]
    return 1.0 if "repair_time" in fields and "test_interval" not in fields else 0.0


def _by_model(forest: Forest, group: Group) -> list[tuple[Sequence[str], Expression]]:
    first = group.members[0]
    size = len(group.members)
    shares = _shares(forest, group)
    if max(shares) > size:
        forest.refuse(first, f"is in the group {group.name}, which has more factors than its {size} members allow.")
    if sum(comb(size, level) for level in shares) > MAX_CAUSES:
        forest.refuse(first, f"is in the group {group.name}, which has over {MAX_CAUSES:,} causes. Use a beta factor.")
    total = event_expression(forest, first)
    return [
        (group.members if level == size else hit, Call("mul", (*share, total)))
        for level, share in shares.items()
        for hit in combinations(group.members, level)
    ]


def _factors(forest: Forest, group: Group) -> tuple[Expression, ...]:
    first = group.members[0]
    if "ccf_factors" not in forest.events[first]:
        return (group.beta,)
    listed = forest.expression(first, forest.events[first], "ccf_factors")
    return listed.arguments if isinstance(listed, Call) and listed.function == "factors" else (listed,)


def check_factors(forest: Forest, group: Group, values: Values) -> None:
    """Refuse factors that are no probabilities."""
    factors = [values.of(factor) for factor in _factors(forest, group)]
    whose = f"is in the group {group.name}, whose factors"
    if not all(0 <= factor <= 1 for factor in factors):
        forest.refuse(group.members[0], f"{whose} must lie between 0 and 1. Correct them.")
    if group.model == "phi-factor" and abs(sum(factors) - 1) > 1e-4:
        forest.refuse(group.members[0], f"{whose} add up to {sum(factors):g}. Make them add up to 1.")


def _shares(forest: Forest, group: Group) -> dict[int, tuple[Expression, ...]]:
    """For each number of members that fail together, the factors on the total probability."""
    size = len(group.members)
    factors = _factors(forest, group)
    levels = range(1, len(factors) + 1)

    def one_of(level: int) -> float:
        return 1 / max(comb(size - 1, level - 1), 1)

    def rest(factor: Expression) -> Call:
        return Call("sub", (1.0, factor))

    match group.model:
        case "beta-factor":
            return {1: (rest(factors[0]),), size: factors[:1]} if size > 1 else {1: (1.0,)}
        case "phi-factor":
            return {level: (factors[level - 1],) for level in levels}
        case "alpha-factor":
            mean_size = Call("add", tuple(Call("mul", (float(level), factors[level - 1])) for level in levels))
            return {at: (at * one_of(at), Call("div", (factors[at - 1], mean_size))) for at in levels}
    return {
        level: (one_of(level), *factors[: level - 1], *map(rest, factors[level - 1 : level]))
        for level in range(1, len(factors) + 2)
    }
