"""The rate of each gate and event of a tree, against what was allocated to it."""

from collections.abc import Collection
from dataclasses import replace

from haztrace.analysis.fault_trees.assessment.targets import judge
from haztrace.analysis.fault_trees.engine.solved import Average, Solved
from haztrace.analysis.fault_trees.events import is_quantified
from haztrace.analysis.fault_trees.forest import bottom_up
from haztrace.analysis.fault_trees.integrity import sil_of
from haztrace.analysis.fault_trees.limits import Budget, OutOfTime, TooLarge
from haztrace.analysis.fault_trees.model import build_model, read_gate
from haztrace.analysis.fault_trees.study import Study
from haztrace.queries.fault_trees.results import Branch, Tree
from haztrace.queries.rows import Rows

_MOST_NODES = 2**22  # gates are built whole here, with no modules
_FINISHED_PART = ""  # no item has this id


def tree_view(study: Study, mission_time: float, budget: Budget, only: Collection[str] | None = None) -> Tree:
    """Parts that have no figures yet, or are too large, are given without rates."""
    forest, warnings = study.forest, list(study.warnings)
    unfinished: set[str] = set()
    names = forest.under(study.top)
    for name in names:
        read_gate(forest, name)
        inputs = forest.inputs.get(name)
        if not unfinished.isdisjoint(inputs) if inputs else not is_quantified(forest, name):
            unfinished.add(name)
    if bare := [name for name in names if name in unfinished and not forest.is_gate(name)]:
        warnings.append(f"No rate or probability is given yet for {', '.join(bare[:10])}{', ...' * (len(bare) > 10)}.")
    wanted = [name for name in names if name not in unfinished and (only is None or name in only)]
    try:
        averages = _averages(study, wanted, study.top in unfinished, mission_time, budget) if wanted else {}
    except (TooLarge, OutOfTime):
        averages = {}
        warnings.append("The tree is too large to give the rate of every branch. Evaluate the branches one by one.")
    rows = Rows(branch for branch in branch_views(study, averages) if only is None or branch.id in only)
    return Tree(study.top, study.title, tuple(study.hazards), rows, tuple(warnings))


def _averages(study: Study, names: list[str], is_partial: bool, hours: float, budget: Budget) -> dict[str, Average]:
    forest, top = study.forest, study.top
    if is_partial:
        top = _FINISHED_PART
        forest = replace(forest, events=forest.events | {top: {"gate": "or"}}, inputs=forest.inputs | {top: names})
    return Solved(build_model(forest, top, hours), budget.with_at_most(_MOST_NODES), also=names).averages


def branch_views(study: Study, averages: dict[str, Average]) -> list[Branch]:
    forest, top = study.forest, study.top
    depths, adds_up = {top: 0}, {top}
    whole = averages[top].rate_while_absent if top in averages else None
    branches = []
    for name in reversed(bottom_up([top], lambda name: reversed(forest.inputs.get(name, ())))):
        inputs, average, allocated = forest.inputs.get(name, []), averages.get(name), study.target(name)
        depths |= dict.fromkeys(inputs, depths[name] + 1)
        if name in adds_up and forest.choice(name, "gate") in ("or", "transfer"):
            adds_up.update(inputs)
        verified = average.rate_while_absent if average and average.rate is not None else None
        margin, standing = judge(study, name, average)
        branches.append(
            Branch(
                id=name,
                title=forest.text(name, "title"),
                symbol=forest.choice(name, "gate") or _event_symbol(study, name),
                k=int(forest.number(name, "k") or 0) or None,
                inputs=tuple(inputs),
                depth=depths[name],
                verified=verified,
                probability=average.probability if average else None,
                allocated=allocated,
                margin=margin,
                share=verified / whole if verified is not None and whole and name in adds_up else None,
                standing=standing,
                sil=sil_of(allocated) if allocated else None,
                test_interval=forest.number(name, "test_interval"),
                ccf_group=forest.text(name, "ccf_group") or None,
                beta=forest.number(name, "beta"),
                source=forest.text(name, "source") or None,
                models=tuple(study.subjects.get(name, ())),
            )
        )
    return branches


def _event_symbol(study: Study, name: str) -> str:
    if "state" in study.forest.events[name]:
        return "house"
    return "basic" if is_quantified(study.forest, name) else "undeveloped"
