"""A hazard's limits, against the rate of its fault tree and its rate in service."""

from collections.abc import Sequence

from haztrace.analysis.hazards.rate_limits import limit_in_service, limit_phrase
from haztrace.dashboards.pages.fault_trees.figures import standing
from haztrace.dashboards.pages.monitoring.rates import rate_verdict
from haztrace.dashboards.parts.markup import faint, id_link, lines, link, section, show, spaced
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.tables import grid
from haztrace.dashboards.parts.words import figure
from haztrace.dashboards.visit import Visit
from haztrace.queries.fault_trees.results import TreeRate
from haztrace.queries.results import Item


def draw(visit: Visit, hazard: Item, has_tree: bool) -> None:
    """A row for each of the hazard's trees, and one for service."""
    own = limit_in_service(hazard.fields, visit.matrix)
    own_limit = _limit(own.rate, own.name) if own else _limit(None, None)
    rows: list[Sequence[object]] = [("Calculated", faint("no fault tree"), own_limit, "")]
    if has_tree:
        rows = [_calculated(tree) for tree in visit.ask(visit.log.hazard_rates, hazard.id)]
    rows.append(_observed(visit, hazard, own_limit))
    section("Rates against limits")
    show(grid(["", "Rate per hour", "Limit per hour", "Verdict"], rows))


def _limit(rate: float | None, name: str | None) -> object:
    return lines(figure(rate), faint(limit_phrase(name))) if rate else faint("none set")


def _calculated(tree: TreeRate) -> Sequence[object]:
    rate = lines(figure(tree.rate), faint(page_text(tree.problem or "")))
    source = lines("Calculated", id_link(tree.top, "fault-trees"))
    return source, rate, _limit(tree.target, tree.limit), standing(tree.standing)


def _observed(visit: Visit, hazard: Item, own_limit: object) -> Sequence[object]:
    source = link("Observed", "monitoring", id=hazard.id)
    is_in_service = "Exposure" in visit.counts or "Occurrence" in visit.counts
    for rate in visit.ask(visit.log.monitor) if is_in_service else ():
        if rate.hazard == hazard.id:
            record = f"{rate.count:,} in {rate.exposure:,.0f} hours"
            if not rate.exposure:
                record = f"{rate.count:,} occurred, and no hours are recorded"
            bound = f"at most {figure(rate.upper)} (95%)" if rate.upper else ""
            observed = lines(figure(rate.rate), faint(record), faint(bound))
            judged = spaced(rate_verdict(rate), id_link(rate.case))
            return source, observed, _limit(rate.threshold, rate.threshold_from), judged
    return source, faint("no service recorded"), own_limit, ""
