"""The safety programme: its requirements with their gaps, its records, and a tab for each topic."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from haztrace.analysis.discovery import modules_ending
from haztrace.dashboards.pages.hazards import readiness
from haztrace.dashboards.pages.programme import adoption
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import (
    badge,
    faint,
    heading,
    join,
    lines,
    link,
    note,
    section,
    show,
    strong,
    whole,
)
from haztrace.dashboards.parts.tables import grid
from haztrace.dashboards.parts.words import count, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.areas.programme import TOPICS
from haztrace.graph_schema.declarations import Kind
from haztrace.graph_schema.phrases import plural
from haztrace.queries.adoption import ProgrammeRequirement
from haztrace.queries.hazards.readiness import Blocker, gaps_by_requirement
from haztrace.workflow.worksheet.layouts import layouts


def draw(visit: Visit) -> None:
    """A topic has a module here whose name ends in `view`, with a `TITLE` and a function `show(visit)`."""
    heading(
        "Safety programme", "What the railway keeps besides the hazard log. A gap in what is required blocks service."
    )
    tabs: dict[str, Callable[[], None]] = {"Requirements": partial(_requirements, visit)}
    for module in modules_ending("haztrace.dashboards.pages.programme", "view"):
        tabs[module.TITLE] = partial(module.show, visit)
    tabs["Records"] = partial(_records, visit)
    controls.tabs(tabs)


def _requirements(visit: Visit) -> None:
    with buttons():
        adoption.decision_buttons(visit)
    requirements = visit.ask(visit.log.programme)
    gaps = gaps_by_requirement(visit.overview().readiness)
    rows = [_requirement_cells(one, gaps[one.name]) for one in requirements]
    show(grid(["Requirement", "State", "Gaps", "Decided"], rows))
    if any(gaps.values()):
        _gaps(visit, requirements, gaps)


def _requirement_cells(one: ProgrammeRequirement, gaps: Sequence[Blocker]) -> Sequence[object]:
    outcome: object = faint("Not checked")
    if gaps:
        outcome = link(badge(count(len(gaps), "gap"), "bad"), "programme", requirement=one.name)
    elif one.required:
        outcome = badge("None", "good")
    state = strong("Required") if one.required else sentence(one.state)
    decided = lines(f"{one.time[:10]}, {one.who}", faint(one.why)) if one.time else ""
    return lines(strong(one.title), faint(one.summary)), whole(state), whole(outcome), decided


def _gaps(visit: Visit, requirements: Sequence[ProgrammeRequirement], gaps: Mapping[str, list[Blocker]]) -> None:
    section("Gaps")
    options = {one.name: f"{one.title} ({len(gaps[one.name]):,})" for one in requirements if gaps[one.name]}
    with buttons():
        chosen = controls.filter_by("Requirement", "requirement", options)
    shown: list[Blocker] = []
    for name in [chosen] if chosen else options:
        shown += gaps[name]
    readiness.blockers_table(visit, shown)


def _records(visit: Visit) -> None:
    note("Type or paste records into their grids. The Import page has a blank template for each, and reads it back.")
    rows: list[Sequence[object]] = []
    for title, topic in TOPICS.items():
        if topic.KINDS:
            rows.append([title])
            rows += [_kind_cells(visit, kind) for kind in topic.KINDS]
    show(grid(["Records", "Number #", "Open"], rows))


def _kind_cells(visit: Visit, kind: Kind) -> Sequence[object]:
    links = [link("List", "items", kind=kind.name)]
    if kind.name in layouts():
        links.append(link("Grid", "worksheet", layout=kind.name))
    number = f"{visit.counts.get(kind.name, 0):,}"
    return lines(plural(kind.noun), faint(kind.summary)), number, whole(join(links, " \u00b7 "))
