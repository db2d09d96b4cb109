"""The side panel in which the selected gate or event is edited, moved or removed, or gets an input."""

from dataclasses import dataclass, field
from functools import partial
from uuid import uuid4

import streamlit as st

from haztrace.analysis.hazards.rate_limits import limit_phrase
from haztrace.analysis.subgraph import reach
from haztrace.dashboards.identity import require_still_admitted
from haztrace.dashboards.pages.fault_trees import figures
from haztrace.dashboards.pages.fault_trees.event_types import TYPES, change_of_type, type_of
from haztrace.dashboards.parts.forms import OUTCOME, buttons, refusal
from haztrace.dashboards.parts.markup import facts, id_link, id_links, join, link, note, notice, show, spaced, strong
from haztrace.dashboards.parts.messages import page_text, warn
from haztrace.dashboards.parts.picking import option
from haztrace.dashboards.parts.words import figure
from haztrace.dashboards.visit import Visit
from haztrace.errors import HaztraceError, InputError
from haztrace.graph_schema.areas.fault_trees import FAULT_EVENT, GATES
from haztrace.graph_schema.figures import all_figures
from haztrace.graph_schema.phrases import field_label
from haztrace.log.tree_editor import Preview, TreeEditor
from haztrace.queries.fault_trees.results import Branch, Tree
from haztrace.workflow.fault_trees.editing import Action, TreeEdit

_DRAFTS = "tree drafts"
_TABS: dict[Action, str] = {"edit": "Edit", "add": "Add input", "reuse": "Reuse", "move": "Move", "remove": "Remove"}


@dataclass
class Draft:
    """What has been typed for one action on one event. It is kept while other events are looked at."""

    seen: int  # the entry at which it was begun
    stored: dict[str, str]
    typed: dict[str, str] = field(default_factory=dict)
    key: str = field(default_factory=lambda: uuid4().hex)

    def ask(self, name: str, label: str, options: dict[str, str] | None = None) -> str:
        """Draw the box for one value, and give what it holds."""
        key = f"{self.key} {name}"
        before = self.typed.get(name, self.stored.get(name, ""))
        keep = partial(self._keep, name, key)
        if options is None:
            st.session_state.setdefault(key, before)
            self.typed[name] = st.text_input(label, key=key, autocomplete="off", on_change=keep).strip()
        else:
            st.session_state.setdefault(key, before if before in options else None)
            chosen = st.selectbox(
                label, options, None, options.__getitem__, key, on_change=keep, filter_mode="contains"
            )
            self.typed[name] = chosen or ""
        return self.typed[name]

    def is_untouched(self) -> bool:
        """Whether every box still holds what the log held."""
        return all(typed == self.stored.get(name, "") for name, typed in self.typed.items())

    def _keep(self, name: str, key: str) -> None:
        """The click that ends the typing may select another event, so that this box is not drawn again."""
        self.typed[name] = (st.session_state.get(key) or "").strip()


def draw(visit: Visit, tree: Tree, branch: Branch) -> None:
    """The actions that apply to the selected box, the fields of the chosen one, and the rate that saving would give."""
    show(spaced(strong(id_link(branch.id)), branch.title))
    actions: list[Action] = ["edit"]
    if branch.symbol in GATES:
        actions += ["add", "reuse"]
    if branch.id != tree.top:
        actions += ["move", "remove"]
    key = f"tree action {branch.id}"
    chosen = st.segmented_control(
        "Action",
        actions,
        default="edit",
        required=True,
        format_func=_TABS.__getitem__,
        key=key,
        label_visibility="collapsed",
    )
    action = chosen or "edit"
    draft = _draft(visit, branch.id, action)

    edit = _ASK[action](draft, tree, branch)
    why = draft.ask("why", "Reason *" if action == "remove" else "Reason, for the history")
    with st.container(key="tree-outcome"):
        if edit:
            _show_preview(visit, tree, edit, draft)
        with buttons():
            wants_saving = st.button("Save", type="primary", key=f"{draft.key} save")
            is_discarded = st.button("Discard", key=f"{draft.key} discard")
        if is_discarded or (wants_saving and _save(visit, tree.top, edit, why, draft)):
            del st.session_state[_DRAFTS][branch.id, action]
            st.rerun()
    warn_of_unsaved(tree, (branch.id, action))


def warn_of_unsaved(tree: Tree, in_hand: tuple[str, Action] | None = None) -> None:
    """Name the drafts that are out of sight, since the drawing and its rates leave them out."""
    events = {node.id for node in tree.nodes}
    unsaved = []
    for (event, action), draft in st.session_state.get(_DRAFTS, {}).items():
        if event in events and (event, action) != in_hand and not draft.is_untouched():
            unsaved.append(link(f"{event} ({_TABS[action]})", "fault-trees", id=tree.top, event=event))
    if unsaved:
        notice(spaced("What you typed here is not saved yet:", join(unsaved, ", ")), "warn")


def _draft(visit: Visit, event: str, action: Action) -> Draft:
    """One in which nothing is typed yet follows the log."""
    drafts = st.session_state.setdefault(_DRAFTS, {})
    draft: Draft | None = drafts.get((event, action))
    stored = _stored(visit, event) if action == "edit" else {"type": "rate"}
    if draft is None or (draft.stored != stored and draft.is_untouched()):
        draft = drafts[event, action] = Draft(visit.seen, stored)
    elif draft.stored == stored:
        draft.seen = visit.seen
    return draft


def _stored(visit: Visit, event: str) -> dict[str, str]:
    item = visit.items([event])[event]
    texts = {"title": item.title, "type": type_of(item.fields)}
    for name, value in item.fields.items():
        if name in FAULT_EVENT.fields:
            texts[name] = value if isinstance(value, str) else all_figures(value)
    return texts


def _ask_fields(draft: Draft, old_type: str) -> dict[str, str]:
    """Only the fields that apply to the type are shown, and only those that changed are given."""
    texts = {"title": draft.ask("title", "Title *")}
    new_type = draft.ask("type", "Type *", {name: one.label for name, one in TYPES.items()}) or old_type
    _ask_in_pairs(draft, TYPES[new_type].figures, texts)
    if TYPES[new_type].notes:
        with st.expander("Allocation and justification"):
            _ask_in_pairs(draft, TYPES[new_type].notes, texts)
    changed = {name: text for name, text in texts.items() if text != draft.stored.get(name, "")}
    return change_of_type(old_type, new_type) | changed


def _ask_in_pairs(draft: Draft, names: tuple[str, ...], texts: dict[str, str]) -> None:
    for first in range(0, len(names), 2):
        for name, column in zip(names[first : first + 2], st.columns(2, vertical_alignment="bottom"), strict=False):
            with column:
                texts[name] = draft.ask(name, field_label(name, FAULT_EVENT.name))


def _ask_edit(draft: Draft, _: Tree, branch: Branch) -> TreeEdit | None:
    fields = _ask_fields(draft, draft.stored["type"])
    return TreeEdit("edit", branch.id, fields) if fields else None


def _ask_add(draft: Draft, _: Tree, branch: Branch) -> TreeEdit | None:
    fields = _ask_fields(draft, "undeveloped")
    return TreeEdit("add", branch.id, fields) if fields.get("title") else None


def _ask_reuse(draft: Draft, tree: Tree, branch: Branch) -> TreeEdit | None:
    note("The same event can be an input of several gates. It still fails only once.")
    others = [node for node in tree.nodes if node.id not in (tree.top, branch.id, *branch.inputs)]
    other = draft.ask("other", "Event of this tree *", _options(others))
    return TreeEdit("reuse", branch.id, other=other) if other else None


def _ask_move(draft: Draft, tree: Tree, branch: Branch) -> TreeEdit | None:
    parent = _ask_parent(draft, tree, branch)
    inputs = {node.id: node.inputs for node in tree.nodes}
    below = reach([branch.id], inputs.__getitem__)
    gates = [node for node in tree.nodes if node.symbol in GATES and branch.id not in node.inputs]
    other = draft.ask("other", "Move to the gate *", _options([gate for gate in gates if gate.id not in below]))
    return TreeEdit("move", branch.id, parent=parent, other=other) if parent and other else None


def _ask_remove(draft: Draft, tree: Tree, branch: Branch) -> TreeEdit | None:
    parent = _ask_parent(draft, tree, branch)
    return TreeEdit("remove", branch.id, parent=parent) if parent else None


_ASK = {"edit": _ask_edit, "add": _ask_add, "reuse": _ask_reuse, "move": _ask_move, "remove": _ask_remove}


def _ask_parent(draft: Draft, tree: Tree, branch: Branch) -> str:
    parents = [node for node in tree.nodes if branch.id in node.inputs]
    if len(parents) == 1:
        return parents[0].id
    return draft.ask("parent", "Take it from the gate *", _options(parents))


def _options(branches: list[Branch]) -> dict[str, str]:
    return {branch.id: option(branch.id, branch.title) for branch in branches}


def _show_preview(visit: Visit, tree: Tree, edit: TreeEdit, draft: Draft) -> None:
    try:
        preview = TreeEditor(visit.log).preview(tree.top, edit, draft.seen)
    except HaztraceError as error:
        return refusal(error)
    facts(
        ("Top rate now", figure(tree.nodes[0].verified) or "No rate yet"),
        ("After saving", _rate_after(preview)),
        ("Will be retired", id_links(preview.retired)),
    )
    if preview.problem:
        note(page_text(preview.problem))
    warn(preview.lapses)


def _rate_after(preview: Preview) -> object:
    rate, target, _, status, limit, _ = preview.comparison
    if rate is None:
        return "No rate yet"
    if target is None:
        return strong(f"{figure(rate)} per hour")
    return spaced(
        strong(f"{figure(rate)} per hour"), figures.standing(status), f"{limit_phrase(limit)} {figure(target)}"
    )


def _save(visit: Visit, top: str, edit: TreeEdit | None, why: str, draft: Draft) -> bool:
    try:
        if edit is None:
            raise InputError("There is nothing to save. Change a value, and fill in each box that is marked *.")
        if edit.action == "remove" and not why:
            raise InputError("Give the reason for removing it.")
        require_still_admitted()
        receipt = TreeEditor(visit.log).save(top, edit, why, draft.seen)
    except HaztraceError as error:
        notice(spaced("Nothing was saved.", page_text(error.message)), "bad")
        return False
    st.session_state[OUTCOME] = "The change is saved.", receipt.warnings
    return True
