"""This area's findings."""

from collections.abc import Callable, Iterable

from haztrace.analysis.rules import Gap
from haztrace.queries.fault_trees.loading import all_studies
from haztrace.queries.fault_trees.study import Study
from haztrace.queries.survey import Survey


def find_gaps(survey: Survey) -> Iterable[Gap]:
    if not survey.of_kind("FaultEvent"):
        return ()
    from haztrace.queries.fault_trees.assessing import assess_trees

    return set(assess_trees(survey))


def solve_ahead(read: Callable[..., list[Study]]) -> None:
    """Solves the trees between two transactions, so that `find_gaps` holds no lock for as long as that takes."""
    if studies := read(all_studies):
        from haztrace.queries.fault_trees.assessing import solve_all

        solve_all(studies)
