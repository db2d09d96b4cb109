"""A fault tree: its drawing, its figures, and what another test interval or beta would give."""

from collections.abc import Callable
from functools import partial
from typing import TypedDict

import streamlit as st

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.dashboards.pages.fault_trees import diagram, figures, panel
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, reason
from haztrace.dashboards.parts.markup import (
    address,
    faint,
    heading,
    id_link,
    id_links,
    join,
    link,
    notice,
    show,
    spaced,
    tiles,
)
from haztrace.dashboards.parts.messages import page_text, warn
from haztrace.dashboards.parts.picking import option, options_of
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import count, figure
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.graph_schema.areas.fault_trees import read_number
from haztrace.log.tree_editor import TreeEditor
from haztrace.queries.fault_trees.results import Quantification, Tree

_SECONDS = 15.0


class Trial(TypedDict):
    test_interval: float | None
    beta: float | None


def draw(visit: Visit) -> None:
    heading("Fault trees", "Exact rates per hour, against the targets of their hazards.")
    trees = {tree.top: option(tree.top, tree.title) for tree in visit.ask(visit.log.fault_trees)}
    if not trees:
        sources = "an Open-PSA model, or a table headed id, parent, gate, rate."
        notice(spaced("There is no fault tree yet. Start one, or", link("import", "import"), sources))
        return _offer_start(visit)
    if visit.may_edit and controls.parameter("event"):
        return _editor(visit, controls.parameter("id") or next(iter(trees)), controls.parameter("event"))
    with buttons():
        top = controls.choose_item("Top event", "id", trees)
        with st.container(width=420, horizontal=True, gap="xsmall"):
            interval = controls.text_box("Try a test interval (hours)", "interval", "As recorded")
            beta = controls.text_box("Try a beta", "beta", "As recorded")
        _offer_start(visit)
    trial = Trial(
        test_interval=read_number("test_interval", interval) if interval else None,
        beta=read_number("beta", beta) if beta else None,
    )
    if interval or beta:
        back = link("Back to the recorded values", "fault-trees", id=top)
        notice(spaced("This is a trial: nothing is written.", back))
    with st.spinner("Solving the tree"):
        tree, solved = visit.ask(visit.log.fault_tree, top, timeout=_SECONDS, **trial), _solve(visit, top, trial)
    panel.warn_of_unsaved(tree)
    if isinstance(solved, str):
        notice(solved, "warn")
    else:
        recorded = _solve(visit, top, Trial(test_interval=None, beta=None)) if interval or beta else None
        _headlines(solved, None if isinstance(recorded, str) else recorded)
        if solved.achieved:
            tone = {"met": "plain", "missed": "bad"}.get(solved.achieved.standing, "warn")
            notice(f"At the proof-test intervals achieved, the rate is {solved.achieved.describe()}.", tone)
    views: dict[str, Callable[[], None]] = {
        "Diagram": partial(diagram.draw, visit, tree),
        "Allocated and verified": partial(_allocations, visit, tree),
    }
    if not isinstance(solved, str):
        views |= {
            "Cut sets": partial(figures.cut_sets, tree, solved),
            "Importance": partial(figures.importance, tree, solved),
            "Test interval": lambda: _sensitivity(_solve(visit, top, trial, sensitivity=True)),
        }
    controls.tabs(views)
    warn([*tree.warnings, *(() if isinstance(solved, str) else solved.warnings)])


def _offer_start(visit: Visit) -> None:
    if visit.may_edit:
        action("Start a tree", lambda: start_form(visit), icon="add")


def start_form(visit: Visit, hazard: str = "") -> Form:
    """The form that gives a hazard its tree, and then opens the new top event."""
    with_trees = {item for tree in visit.ask(visit.log.fault_trees) for item in tree.hazards}
    hazards = {item: title for item, title in options_of(visit, "Hazard").items() if item not in with_trees}
    inputs = [
        Input("hazard", "Hazard with no tree", "open choice", hazard, hazards, required=True),
        Input("causes", "Add an event for each of its causes and sub-hazards", "tick", True),
    ]

    def new_tree(values: Values) -> str:
        top = visit.log.fault_tree(values["hazard"]).top
        return address("fault-trees", id=top, event=top)

    return Form(
        "Start a fault tree",
        inputs,
        lambda values: TreeEditor(visit.log).start(values["hazard"], values["causes"]),
        "The tree is started.",
        "Start",
        leads_to=new_tree,
    )


def _editor(visit: Visit, top: str, event: str) -> None:
    with st.spinner("Solving the tree"):
        tree = visit.ask(visit.log.fault_tree, top, timeout=_SECONDS)
    selected = next((node for node in tree.nodes if node.id == event), tree.nodes[0])  # it may have been removed
    drawing, side = st.columns([3, 2])
    with drawing:
        diagram.draw(visit, tree, selected.id)
        show(link("Close the panel, and show the figures", "fault-trees", id=top))
        warn(tree.warnings)
    with side, st.container(border=True, key="tree-panel", gap="xsmall"):
        panel.draw(visit, tree, selected)


def _solve(visit: Visit, top: str, trial: Trial, sensitivity: bool = False) -> Quantification | str:
    """A refusal is kept like an answer, so that a tree that is too large is not tried at every click."""

    def attempt() -> Quantification | str:
        try:
            return visit.log.fta(top, importance=True, sensitivity=sensitivity, timeout=_SECONDS, **trial)
        except InputError as error:
            return page_text(error.message)

    return visit.site.answers.get(("solved", top, sensitivity, *trial.values()), attempt)


def _sensitivity(solved: Quantification | str) -> None:
    if isinstance(solved, str):
        return notice(solved, "warn")
    if solved.achieved:
        table(
            ["Proof tests of", "Assumed, hours #", "Achieved, hours #"],
            solved.achieved.intervals,
            lambda one: (id_link(one.event), f"{one.assumed:,.10g}", one.describe()),
        )
    figures.sensitivity(solved)


def _headlines(solved: Quantification, recorded: Quantification | None) -> None:
    name, value, before = ("Rate per hour", solved.rate, recorded and recorded.rate)
    if solved.rate is None:
        name, value, before = "Probability", solved.probability, recorded and recorded.probability
    remark = f"as recorded: {figure(before)}" if before else solved.mtthe and f"MTTHE {figure(solved.mtthe)} hours"
    tiles(
        (name, figure(value), remark),
        (
            "Target",
            figure(solved.target) or faint("None"),
            join(
                [f"SIL {solved.sil}" if solved.sil else "", limit_phrase(solved.limit), id_links(solved.hazards)], ", "
            ),
        ),
        ("Against the target", figures.standing(solved.standing), solved.margin and f"margin {figure(solved.margin)}"),
        (
            "Minimal cut sets",
            f"{solved.cut_set_count or 0:,}",
            f"{count(len(solved.single_points), 'single point')} of failure",
        ),
    )


def _allocations(visit: Visit, tree: Tree) -> None:
    if visit.may_edit:
        action("Apportion the target", lambda: _apportion(visit, tree.top))
    figures.allocations(tree)


def _apportion(visit: Visit, top: str) -> Form:
    inputs = [
        Input("target", "Target per hour", hint="Leave empty to use the hazard's target"),
        Input("equal", "Give equal shares, and ignore the events' weights", "tick"),
        reason(),
    ]
    return Form(
        f"Apportion {top}",
        inputs,
        lambda values: visit.log.allocate(
            top,
            target=read_number("allocated", values["target"]) if values["target"] else None,
            equal=values["equal"],
            why=values["why"],
        ),
        "The allocated rates are recorded.",
        "Apportion",
        "The target is divided among the events of the tree. The shares replace the allocated rates.",
    )
