"""The safety argument: its top claim, what stands against it, its drawing and its gaps."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import streamlit as st

from haztrace.analysis.argument.states import WORST_FIRST
from haztrace.dashboards.pages.argument import diagram, element_forms
from haztrace.dashboards.pages.argument.view import TONES, View, state_badge
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.downloads import download
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import bullets, heading, id_link, lines, link, note, notice, spaced, strong, whole
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import count, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.text import excerpt
from haztrace.log import HazardLog
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.reports.argument.diagrams import ArgumentDrawer
from haztrace.reports.argument.wording import OwnGap, own_gaps, standing

T = TypeVar("T")
_WORST_SHOWN = 2
_LONGEST_CLAIM = 160


class _Built(NamedTuple):
    """What is worked out once for each state of the log, so that a click has little to do."""

    argument: Argument
    gaps: list[OwnGap]
    drafts: list[ArgumentElement]
    drawer: ArgumentDrawer


def draw(visit: Visit) -> None:
    """For one system or the whole log, as it is now or as it stood at a baseline."""
    baselines = {one.name: one.name for one in reversed(visit.ask(visit.log.baselines))}
    with buttons():
        heading("Safety argument", "Built from the log, in Goal Structuring Notation.")
        if controls.parameter("tab") in ("", "Drawing"):
            with st.container(width=190):
                controls.text_box("Draw from", "claim", "The id of a hazard, say")
        with st.container(width=220):
            system = controls.filter_by("System", "system", options_of(visit, "System"), "The whole log")
        with st.container(width=190):
            baseline = controls.filter_by("As the log stood at", "baseline", baselines, "Now")
    view = View.in_address(system, baseline)

    def argument_at(baseline: str, system: str) -> _Built:
        argument = _as_of(visit, baseline, lambda log: log.argument(system or None))
        gaps = own_gaps(argument.beneath(argument.top.id))
        return _Built(argument, gaps, argument.roots()[1:], ArgumentDrawer(argument))

    with st.spinner("Building the argument"):
        built = visit.ask(argument_at, baseline, system)
    _answer(view, built)
    controls.tabs(
        {
            "Drawing": lambda: diagram.draw(visit, view, built.argument, built.drawer),
            "Gaps": lambda: _gaps(view, built.gaps),
            "Own elements": lambda: _own_elements(visit, view, built.argument, built.drafts),
            "Download": lambda: _downloads(visit, view),
        }
    )


def _as_of(visit: Visit, baseline: str, work: Callable[[HazardLog], T]) -> T:
    if not baseline:
        return work(visit.log)
    with visit.log.as_of(baseline) as past:
        return work(past)


def _answer(view: View, built: _Built) -> None:
    argument, gaps, drafts, _ = built
    top = argument.top
    answer = spaced(view.baseline and f"At {view.baseline}:", strong(standing(top)))
    if top.state == "supported":
        answer = spaced(answer, "The log shows no gap. A person must make the decision.")
        not_applied = argument.by_id().get("C:programme")
        answer = lines(answer, not_applied and not_applied.text)
    else:
        answer = spaced(answer, f"It has {count(len(gaps), 'gap')}.")
    worst = [spaced(_link_to(view, gap.element), page_text(gap.reason)) for gap in gaps[:_WORST_SHOWN]]
    notice(lines(answer, bullets(worst) if worst and not view.claim else ""), TONES[top.state])
    if drafts:
        tab = link("Own elements", "argument", system=view.system, baseline=view.baseline, tab="Own elements")
        note(spaced(f"Not part of the argument yet: {count(len(drafts), 'draft')}. See", tab))


def _link_to(view: View, element: ArgumentElement) -> object:
    """A defeater is drawn beneath the claim that it challenges."""
    top = next(iter(element.challenges), element.id)
    return view.drawn_from(top, selected=element.id).link(top if element.generated else element.id)


def _gaps(view: View, gaps: Sequence[OwnGap]) -> None:
    def cells(gap: OwnGap) -> Sequence[object]:
        element = gap.element
        where = whole(_link_to(view, element))
        return state_badge(element), page_text(gap.reason), where, id_link(element.item), element.module

    counts = Counter(gap.element.state for gap in gaps)
    states: dict[str, str] = {name: f"{sentence(name)} ({counts[name]:,})" for name in WORST_FIRST if counts[name]}
    modules = Counter(gap.element.module for gap in gaps if gap.element.module)
    with buttons():
        state = controls.filter_by("State", "state", states)
        module = controls.filter_by("Module", "module", {name: f"{name} ({n:,})" for name, n in modules.most_common()})
        words = controls.text_box("Words", "words").casefold().split()
    shown = []
    for gap in gaps:
        text = f"{gap.element.id} {gap.reason}".casefold()
        is_chosen = state in ("", gap.element.state) and module in ("", gap.element.module)
        if is_chosen and all(word in text for word in words):
            shown.append(gap)
    table(
        ["Element's state", "What is wrong", "In the drawing", "Item", "Module"], shown, cells, empty="There is no gap."
    )


def _own_elements(visit: Visit, view: View, argument: Argument, drafts: Sequence[ArgumentElement]) -> None:
    def cells(element: ArgumentElement) -> Sequence[object]:
        place = view.drawn_from(element.id, selected=element.id).link(excerpt(element.text, _LONGEST_CLAIM))
        return id_link(element.item), sentence(element.type), place, state_badge(element), element.module

    headings = ["Item", "Type", "Text", "State", "Module"]
    if drafts:
        note("These drafts hang under nothing, so they and the elements beneath them neither support nor block it.")
        table(headings, drafts, cells, key="drafts", size=10)
        if visit.may_edit and not view.baseline:
            action("Attach a draft", lambda: element_forms.attach_form(visit, drafts), icon="add_link")
    attached = [element for element in argument.beneath(argument.top.id) if not element.generated]
    note("In the argument:")
    table(headings, attached, cells, empty="None. To add one, click an element in the drawing.")


def _downloads(visit: Visit, view: View) -> None:
    def write_yaml(path: Path) -> None:
        _as_of(visit, view.baseline, lambda log: log.export(path, system=view.system or None))

    def write_report(path: Path) -> object:
        subjects = [view.system] if view.system else []
        return _as_of(visit, view.baseline, lambda log: log.report("safety-case", path, *subjects))

    with buttons():
        download("The whole argument, for gsn2x", "argument.gsn.yaml", write_yaml)
        download("The safety case, as PDF", "safety-case.pdf", write_report)
    note(spaced("The safety case has the drawings. For Word, or to issue it, go to", link("Reports", "reports")))
