"""The assessor's checks that need a tree's figures. The engine runs within tight limits."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from haztrace.analysis.fault_trees.apportionment import Apportioner
from haztrace.analysis.fault_trees.assessment.result_cache import remembered
from haztrace.analysis.fault_trees.assessment.targets import unit_clash
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.events import is_quantified
from haztrace.analysis.fault_trees.integrity import is_within
from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, NODES_IN_PROCESS, Budget, Stopped
from haztrace.analysis.fault_trees.model import build_model, check_tree
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.loops import find_loops
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import fault_trees as rules
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError, Problem, command, field_name, in_terminal
from haztrace.queries.fault_trees.assessor_checks import is_given, paperwork_gaps
from haztrace.queries.fault_trees.branches import branch_views, tree_view
from haztrace.queries.fault_trees.loading import studies_in
from haztrace.queries.fault_trees.results import Branch
from haztrace.queries.fault_trees.revisits import allocations_not_revisited
from haztrace.queries.survey import Survey

SECONDS_FOR_A_TREE = 10.0
_LARGE_MARGIN = 10


def assess_trees(survey: Survey) -> Iterator[Gap]:
    graph, sound = survey.graph, []
    studies = studies_in(graph, survey.transaction)
    for study in studies:
        try:
            _require_sound(study)
            if not study.joins_trees:
                yield from paperwork_gaps(graph, study)
                sound.append(study)
            yield from remembered(_solve, study)
        except InputError as error:
            yield Gap(rules.INVALID, study.top, f"The tree of {study.top} cannot be calculated: " + error.message)
    yield from allocations_not_revisited(survey, sound)
    in_a_tree = reach((study.top for study in studies), lambda name: graph.starts(name, ["INPUT_OF"]))
    for loop in find_loops(link for link in graph.edges if link.type == "INPUT_OF" and link.end not in in_a_tree):
        yield Gap(rules.INVALID, loop[0], f"{', '.join(loop[:12])} are inputs of one another. Unlink one of them.")


def solve_all(studies: Iterable[Study]) -> None:
    for study in studies:
        with suppress(InputError):  # it becomes a finding when the tree is assessed
            remembered(_solve, study)


def _require_sound(study: Study) -> None:
    check_tree(study.forest, study.top)
    if clash := unit_clash(study):
        raise InputError(clash)


def _solve(study: Study) -> tuple[Gap, ...]:
    _require_sound(study)
    return tuple(_figure_gaps(study, Budget(NODES_IN_PROCESS, SECONDS_FOR_A_TREE)))


def _figure_gaps(study: Study, budget: Budget) -> Iterator[Gap]:
    forest, top = study.forest, study.top
    names = forest.under(top)
    targeted = {name for name in names if study.target(name)}
    if not targeted and not study.hazards:
        return
    try:
        if all(forest.is_gate(name) or is_quantified(forest, name) for name in names):
            solved = Solved(build_model(forest, top), budget, cut_sets=True)
            yield from _single_points(study, solved)
        else:
            solved = None
        if solved and targeted <= {top}:
            branches = branch_views(study, solved.averages)
        else:
            branches = list(tree_view(study, DEFAULT_MISSION_TIME, budget, targeted).nodes)
        for branch in branches:
            yield from _against_target(study, branch)
        yield from _overspent(study, targeted, budget)
    except Stopped:
        yield Gap(
            rules.UNVERIFIED,
            top,
            Problem(
                f"The tree of {top} is too large for " + in_terminal("`check`", "this list") + ".",
                "Run " + command("fta", top) + ".",
            ),
        )


def _single_points(study: Study, solved: Solved) -> Iterator[Gap]:
    """A common cause is answered for by its group's analysis, and a member alone by the member's justification."""
    for event in solved.single_points():
        name = event.removesuffix(" (alone)")
        if name in study.forest.events and not is_given(study.forest, name, "justification"):
            yield Gap(rules.SINGLE_POINT, name, f"{name} alone causes {study.top}. Give it a justification.")


def _against_target(study: Study, branch: Branch) -> Iterator[Gap]:
    if not branch.allocated:
        return
    name, target = branch.id, f"its target of {branch.allocated:.3g}"
    if branch.standing == "missed":
        yield Gap(rules.TARGET_MISSED, name, f"{name} has a rate of {branch.verified:.3g} per hour, above {target}.")
    elif branch.standing == "unknown":
        yield Gap(
            rules.UNVERIFIED,
            name,
            Problem(f"{name} has no verified rate for {target}.", command("fta", name) + " says why."),
        )
    elif (margin := branch.margin) is None or is_within(_LARGE_MARGIN, margin):
        if name in study.hazards or is_given(study.forest, name, "margin_reason"):
            return
        size = f"a margin of {margin:.3g}" if margin else "a rate of zero"
        yield Gap(
            rules.LARGE_MARGIN,
            name,
            f"{name} has {size} against {target}. Give it a " + field_name("margin_reason") + ".",
        )


def _overspent(study: Study, targeted: set[str], budget: Budget) -> Iterator[Gap]:
    forest = study.forest
    gates = [gate for gate in targeted if not targeted.isdisjoint(forest.inputs.get(gate, ()))]
    apportioner = Apportioner(forest, study.top, DEFAULT_MISSION_TIME, budget) if gates else None
    for gate in gates:
        assert apportioner
        shares = {one: study.target(one) or 0.0 for one in forest.inputs[gate]}
        spent, target = apportioner.first_order_rate(gate, shares), study.target(gate) or 0.0
        if not is_within(spent, target):
            message = f"The allocations under {gate} come to {spent:.3g} per hour, above its own {target:.3g}."
            yield Gap(rules.OVERSPENT, gate, message)
