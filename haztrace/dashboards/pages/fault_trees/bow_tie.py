"""The bow-tie: causes and their mitigations on the left, barriers and accidents on the right."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from haztrace.dashboards.parts.graphs import Box, draw_graph, item_box, side
from haztrace.dashboards.parts.markup import faint, id_link, join, note, section, spaced
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.risk import risk_class
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import figure
from haztrace.dashboards.visit import Visit
from haztrace.queries.fault_trees.results import AccidentPath, BowTie
from haztrace.queries.results import Link


def draw(visit: Visit, hazard: str) -> None:
    tie = visit.ask(visit.log.bowtie, hazard)
    left, right = list(_causes(tie)), list(dict.fromkeys(_consequences(tie)))
    ends = {outcome.accident for outcome in tie.outcomes}
    right += [(hazard, one.id) for one in visit.ask(visit.log.sheet, hazard).consequences if one.id not in ends]
    items = visit.items({hazard, *(item for step in left + right for item in step)})
    remarks = {
        barrier.id: f"fails {figure(barrier.probability)}"
        for barrier in tie.barriers
        if barrier.probability is not None
    }
    real = {(link.from_id, link.to_id): link for link in visit.ask(visit.log.trace, hazard).links}

    def box(item: str) -> Box:
        plain = item_box(items[item])
        return plain._replace(state=remarks[item]) if item in remarks else plain

    links = [real[far, near] for near, far in left if (far, near) in real] + [
        real.get((near, far)) or Link(near, "LEADS_TO", far, False) for near, far in right
    ]
    note("Causes and their mitigations lead to the hazard. Barriers stand between it and its accidents.")
    draw_graph(hazard, lambda ids: map(box, ids), links, side(left), side(right))
    warn(tie.warnings)
    _outcomes(visit, tie)


def _causes(tie: BowTie) -> Iterator[tuple[str, str]]:
    for cause in tie.causes:
        yield tie.hazard, cause.id
        yield from ((cause.id, mitigation) for mitigation in cause.mitigations)
    yield from ((tie.hazard, mitigation) for mitigation in tie.mitigations)


def _consequences(tie: BowTie) -> Iterator[tuple[str, str]]:
    for outcome in tie.outcomes:
        yield from pairwise([tie.hazard, *(step.barrier for step in outcome.steps), outcome.accident])


def _outcomes(visit: Visit, tie: BowTie) -> None:
    def cells(one: AccidentPath) -> Sequence[object]:
        path = join((spaced(id_link(step.barrier), "holds" if step.holds else "fails") for step in one.steps), ", ")
        risk = risk_class(visit.matrix, one.risk)
        return (
            spaced(id_link(one.accident), one.title),
            path or faint("No barrier"),
            figure(one.probability),
            figure(one.rate),
            risk,
        )

    section("Accidents", tie.rate and f"The hazard's rate is {figure(tie.rate)} per hour, from its {tie.rate_from}.")
    headings = ["Accident", "When", "Probability if the hazard occurs #", "Rate per hour #", "Risk"]
    table(headings, tie.outcomes, cells, empty="No accident is linked to this hazard.")
