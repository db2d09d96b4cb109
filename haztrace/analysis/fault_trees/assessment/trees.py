"""The trees of a log, as the rules see them."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from haztrace.analysis.snapshot import Fact, LogSnapshot

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.assessment.figures import TreeFigures
    from haztrace.analysis.fault_trees.observations import Observation
    from haztrace.analysis.fault_trees.study import Study

PRACTICE = "Assessment practice for fault trees at SIL 4"
APPORTIONMENT = "EN 50126, life-cycle phases 5 and 6"


class AssessedTree:
    """A tree, and its figures once a rule asks for them."""

    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def figures(self) -> TreeFigures:
        """The engine is loaded only now, to keep the start of a command quick."""
        from haztrace.analysis.fault_trees.assessment.figures import work_out_figures
        from haztrace.analysis.fault_trees.assessment.result_cache import cached

        return cached(work_out_figures, self.study)


TREES: Fact[list[AssessedTree]] = Fact("fault_trees", "a tree for each top event, and for each hazard with several")
HAZARD_TREES: Fact[dict[str, Study]] = Fact("fault_trees", "the whole trees of the subjects and their sub-hazards")
WAIVED_AS_UNVERIFIED: Fact[set[str]] = Fact("hazards", "the tops that are accepted as too large to solve in `check`")
TOO_LARGE = "is too large for `check`."


def behind_met_targets(log: LogSnapshot) -> set[str]:
    """The gates and events on which some target that is met rests. Call it through `log.derived`."""
    behind: set[str] = set()
    for tree in log.fact(TREES):
        met = [name for name, comparison in tree.figures.comparisons.items() if comparison.status == "met"]
        if met:
            behind.update(tree.study.forest.under(*met))
    return behind


OBSERVED: Fact[dict[str, list[Observation]]] = Fact("monitoring", "what service has shown, by event or top")


def well_formed_trees(log: LogSnapshot) -> list[Study]:
    """One for each top event. A tree with a loop or a wrong gate must be mended before it is judged further."""
    studies = []
    for tree in log.fact(TREES):
        if tree.figures.is_well_formed and not tree.study.joins_trees:
            studies.append(tree.study)
    return studies
