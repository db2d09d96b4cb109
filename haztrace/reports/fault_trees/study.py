"""Fault trees: the result, diagrams, allocated against verified rates, cut sets, data and the assessor's checks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, Budget, Stopped
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.errors import InputError
from haztrace.graph_schema.phrases import counted
from haztrace.queries.fault_trees.branches import branch_views, tree_view
from haztrace.queries.fault_trees.loading import load_study, top_studies
from haztrace.queries.fault_trees.quantifying import Wanted, quantify
from haztrace.queries.fault_trees.results import Branch, Quantification
from haztrace.queries.programme.proof_tests import recorded_proof_tests, with_achieved_rate
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Figure, Paragraph, Section, Table, exact
from haztrace.reports.drawing.tree_nodes import tree_node
from haztrace.reports.drawing.tree_symbols import draw_legend
from haztrace.reports.drawing.trees import Diagram, draw_tree
from haztrace.reports.fault_trees import tables
from haztrace.reports.fault_trees.checks import TreeChecks
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Content, Source

SECONDS_FOR_A_TREE = 60.0
MOST_DIAGRAMS = 500
_WIDEST_UPRIGHT = 570  # points: five boxes
_SUMMARY = ("Top event", "Hazard", "Probability", "Rate per hour", "Target", "Margin", "Against target", "Allocations")


class _Solved(NamedTuple):
    study: Study
    branches: Sequence[Branch]
    result: Quantification | None
    problems: list[str]


def content(source: Source, subjects: Sequence[str]) -> Content:
    studies = {}
    for typed in subjects or _tops(source):
        study = load_study(source.transaction, typed)
        studies[study.top] = study
    trees = [_solve(source, study) for study in studies.values()]
    checks = TreeChecks(source)
    summary = Table("Fault trees", _SUMMARY, [_summary(source, tree) for tree in trees], "The log holds no fault tree.")
    in_the_trees = set(studies)
    for tree in trees:
        in_the_trees.update(branch.id for branch in tree.branches)
    broken = [] if subjects else checks.outside(in_the_trees)
    sections: list[Section] = []
    symbols: set[str] = set()
    for tree in trees:
        top = tree.study.top
        diagrams = draw_tree(map(tree_node, tree.branches), top, most=MOST_DIAGRAMS + 1) if tree.branches else []
        symbols.update(*(diagram.symbols for diagram in diagrams))
        wide = any(diagram.drawing.width > _WIDEST_UPRIGHT for diagram in diagrams)
        sections.append(Section(source.named(top), list(_parts(source, tree, diagrams, checks)), top, wide=wide))
    legend = [Figure(draw_legend(symbols), "The symbols in the diagrams")] if symbols else []
    return Content(
        source.named(trees[0].study.top) if len(trees) == 1 else counted(len(trees), "fault tree"),
        [Section("Summary", [summary, *broken, marks.CRITICAL_KEY, *legend]), *sections],
    )


def _tops(source: Source) -> list[str]:
    """A hazard with several trees is reported too, since their sum is what must meet its threshold."""
    shared = [hazard for hazard in source.hazards if len(source.log.graph.starts(hazard, ("TOP_EVENT_OF",))) > 1]
    return [*(study.top for study in top_studies(source.transaction)), *shared]


def _solve(source: Source, study: Study) -> _Solved:
    """A tree that is unfinished, wrong or too large is still shown as far as it can be, with the reason."""
    try:
        tree = tree_view(study, DEFAULT_MISSION_TIME, Budget(seconds=SECONDS_FOR_A_TREE))
        branches, problems = list(tree.nodes), list(tree.warnings)
    except InputError as error:
        branches, problems = _unrated(study), [f"Its branches have no rates. {_why(study, error)}"]
    is_tested = any(one.test_interval or "periodic" in study.forest.text(one.id, "expression") for one in branches)
    try:
        result = quantify(study, Wanted(importance=True, sensitivity=is_tested), Budget(seconds=SECONDS_FOR_A_TREE))
    except InputError as error:
        return _Solved(study, branches, None, [f"It is not calculated. {_why(study, error)}", *problems])
    result = with_achieved_rate(result, study, recorded_proof_tests(source.transaction, study), SECONDS_FOR_A_TREE)
    return _Solved(study, branches, result, list(dict.fromkeys([*result.warnings, *problems])))


def _why(study: Study, error: InputError) -> str:
    if isinstance(error, Stopped):
        return f"It is too large for this report. Report on its branches, or run `haztrace fta {study.top}`."
    return str(error)


def _unrated(study: Study) -> list[Branch]:
    try:
        study.forest.under(study.top)
        return branch_views(study, {})
    except InputError:  # a loop, or a field that cannot be read
        return []


def _summary(source: Source, tree: _Solved) -> list[Cell]:
    result, hazards = tree.result, marks.listed(map(source.marked, tree.study.hazards))
    figures = (
        (result.probability, result.rate, result.target, result.margin)
        if result
        else (None, None, tree.study.readable_target, None)
    )
    return [
        source.named(tree.study.top),
        hazards or "none",
        *figures,
        marks.judged(result.standing if result else "unknown"),
        _allocations([branch for branch in tree.branches if branch.id != tree.study.top]),
    ]


def _allocations(branches: Sequence[Branch]) -> Cell:
    """A tree may meet its target while a branch misses its share."""
    tally = Counter(str(branch.standing) for branch in branches if branch.allocated)
    worst = next((standing for standing in ("missed", "unknown", "met") if standing in tally), None)
    return marks.judged(worst, f"{tally[worst]} of {tally.total()} {worst}") if worst else "none"


def _parts(source: Source, tree: _Solved, diagrams: Sequence[Diagram], checks: TreeChecks) -> Iterator[Block]:
    study, branches, result = tree.study, tree.branches, tree.result
    yield Facts(list(_results(source, study, result)), worksheet="Results")
    yield from (Paragraph(plain(problem), "warn" if result else "bad") for problem in tree.problems)
    if result and result.achieved:
        rows = [(one.event, exact(one.assumed), one.describe()) for one in result.achieved.intervals]
        yield Table("Proof-test intervals", ("Event", "Assumed, hours", "Achieved, hours"), rows)
    if branches:
        yield tables.allocations(branches)
        yield Section("Diagrams", list(_figures(study, diagrams)))
    if result:
        yield Section("Cut sets and importance", list(tables.contributions(result)))
    if branches:
        yield Section("Data", list(tables.data(study, branches)))
    yield checks.section(study, branches, is_calculated=result is not None)


def _results(source: Source, study: Study, result: Quantification | None) -> Iterator[tuple[str, Cell]]:
    yield "Hazard", "\n".join(map(source.named, study.hazards)) or "none"
    if result is None:
        return
    achieved = result.achieved
    figures: list[tuple[str, Cell]] = [
        (f"Rate, per {result.unit}", result.rate),
        ("Target rate", result.target or "none"),
        ("The target is", limit_phrase(result.limit) or None),
        ("SIL of the target", None if result.sil is None else result.sil or "none"),
        ("Margin", result.margin),
        ("Against target", marks.judged(result.standing)),
        ("At the intervals achieved", marks.judged(achieved.standing, achieved.describe()) if achieved else None),
        ("MTTHE, hours", result.mtthe),
        (f"Probability at {exact(result.mission_time)} hours", result.probability),
        ("Mean probability", result.mean_probability),
        ("Minimal cut sets", result.cut_set_count),
        ("Single points of failure", ", ".join(result.single_points) or "none"),
    ]
    yield from (figure for figure in figures if figure[1] is not None)


def _figures(study: Study, diagrams: Sequence[Diagram]) -> Iterator[Block]:
    for diagram in diagrams[:MOST_DIAGRAMS]:
        yield Figure(diagram.drawing, f"{study.top}, diagram {diagram.number}. Rates are per hour.")
    if diagrams[MOST_DIAGRAMS:]:
        yield Paragraph(
            f"Only {MOST_DIAGRAMS} diagrams are drawn. To see another branch, make a report on its gate.", "warn"
        )
