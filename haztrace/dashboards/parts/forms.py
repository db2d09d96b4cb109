"""Every write is a form in a dialog. The form is kept as it was opened, so it knows what its author had seen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple
from uuid import uuid4

import streamlit as st

from haztrace.dashboards.identity import require_still_admitted
from haztrace.dashboards.parts.markup import lines, note, notice, show, spaced, tag
from haztrace.dashboards.parts.messages import page_text, points
from haztrace.errors import ConflictError, HaztraceError, InputError
from haztrace.graph_schema.dates import parse_typed_date

Values = dict[str, Any]
Options = Mapping[str, str]  # value: wording
Widget = Literal["line", "text", "choice", "open choice", "choices", "open choices", "date", "tick", "password", "file"]

MOST_OPTIONS = 2000
OPEN_FORM, OUTCOME, DESTINATION = "open form", "outcome", "destination"
CALENDAR = ":material/calendar_month:"  # page.js opens the browser's calendar on a click
# By Streamlit's defaults, an id and Enter would choose every item that has those letters anywhere in its title.
OPEN_LIST: dict[str, Any] = {"accept_new_options": True, "filter_mode": "contains", "select_all": False}
_MARKDOWN_SIGNS = str.maketrans({sign: f"\\{sign}" for sign in "\\`*_[]<>$:~&#"})


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    widget: Widget = "line"
    default: Any = ""  # or a function of the inputs above
    options: Options | Callable[[Values], Options] = field(default_factory=dict)  # a function sees the inputs above
    required: bool = False
    hint: str = ""
    half: bool = False  # shares a row with its neighbour
    note: str = ""  # shown below it
    more: bool = False  # folded away until it is wanted
    check: Callable[[str], object] | None = None  # raises InputError for a text that cannot be read

    def problem_with(self, value: Any) -> str:
        """What is wrong with a value, under this input's label, or nothing."""
        if not value:
            return f"Fill in: {self.label}." if self.required else ""
        check = parse_typed_date if self.widget == "date" else self.check
        if check and value != self.default:
            try:
                check(value)
            except InputError as error:
                return f"{self.label}: " + error.message
        return ""


def reason(label: str = "Reason, for the history", required: bool = False) -> Input:
    return Input("why", label, required=required)


def filled(values: Values) -> Values:
    return {name: value for name, value in values.items() if value}


class Conflict(NamedTuple):
    comparison: object  # of the other person's values with the form's
    overrule: Callable[[], None]  # after which the form replaces those values, and no later ones


@dataclass
class Form:
    title: str
    inputs: Sequence[Input]
    submit: Callable[[Values], object]  # its result may have `warnings`, and `written`
    done: str
    button: str = "Save"
    intro: object = ""
    leads_to: Callable[[Values], str] | None = None  # the address to go to afterwards
    on_conflict: Callable[[Values], Conflict] | None = None
    warn: Callable[[Values], Sequence[str]] | None = None  # what its author must confirm before it is written
    key: str = field(default_factory=lambda: uuid4().hex)
    results: list[object] = field(default_factory=list)  # once there is one, a second click must not write again
    warned_of: Sequence[str] = ()
    opened_at: object = None  # the page and its parameters


def action(label: str, form: Callable[[], Form], *, icon: str = "", primary: bool = False, key: str = "") -> None:
    """A button that opens a form. The form is built from the page as it was drawn, before anything is read again."""

    def open_form() -> None:
        st.session_state[OPEN_FORM] = form

    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.button(label, icon=f":material/{icon}:" if icon else None, type=kind, key=key or label, on_click=open_form)


def menu(label: str, forms: Mapping[str, Callable[[], Form]]) -> None:
    def open_form() -> None:
        st.session_state[OPEN_FORM] = forms[st.session_state[label]]

    st.menu_button(label, list(forms), key=label, on_click=open_form)


def buttons() -> Any:
    return st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom")


def close_form() -> None:
    st.session_state.pop(OPEN_FORM, None)


def draw_open_form(page: str) -> None:
    """A click can interrupt this at any Streamlit call, so a form that is open stays in the session throughout."""
    form = st.session_state.get(OPEN_FORM)
    if callable(form):
        close_form()  # for good, if it cannot be built
        with st.spinner("Opening the form"):
            form = st.session_state[OPEN_FORM] = form()
    if form:
        here = (page, st.query_params.to_dict())
        form.opened_at = form.opened_at or here
        if form.opened_at != here:  # its author has gone Back
            return close_form()
        wide = len(form.inputs) > 6
        # Only Cancel closes it: a stray click beside it must not throw away what was typed.
        st.dialog(literal(form.title), width="medium" if wide else "small", dismissible=False)(_draw)(form)


def refusal(error: HaztraceError) -> None:
    problems = error.problems if isinstance(error, InputError) else ()
    if len(problems) > 1:
        notice(spaced("Nothing was written:", points(problems)), "bad")
    else:
        notice(page_text(error.message), "bad")


def _finish(message: str, result: object, destination: str | None) -> None:
    """Draw the page afresh, with the outcome of a write above it."""
    unchanged = getattr(result, "written", True) is False
    st.session_state[OUTCOME] = (
        "The log already contains this, so nothing was written." if unchanged else message,
        tuple(getattr(result, "warnings", ())),
    )
    if destination:
        st.session_state[DESTINATION] = destination
    close_form()
    st.rerun()


def _draw(form: Form) -> None:
    if form.intro:
        show(tag("div", form.intro, "text"))
    values: Values = {}
    _draw_inputs(form, [entry for entry in form.inputs if not entry.more], values)
    if more := [entry for entry in form.inputs if entry.more]:
        with st.expander("More fields"):
            _draw_inputs(form, more, values)
    if any(entry.required for entry in form.inputs):
        note("* must be filled in")
    problems = st.container()
    with buttons():
        submitted = st.button(form.button, type="primary", key="submit")
        if st.button("Cancel", key="cancel"):
            close_form()
            st.rerun()
    if submitted or st.session_state.get("overrule") or st.session_state.get("confirm"):
        with problems:
            _submit(form, values)


def _draw_inputs(form: Form, inputs: Sequence[Input], values: Values) -> None:
    free_columns: list[Any] = []
    for entry in inputs:
        if entry.half:
            free_columns = free_columns or list(st.columns(2))
            place = free_columns.pop(0)
        else:
            free_columns = []
            place = st.container(gap="xxsmall")
        with place:
            values[entry.name] = _widget(entry, f"{form.key} {entry.name}", values)
            if entry.note:
                note(entry.note)


def _submit(form: Form, values: Values) -> None:
    try:
        problems = [entry.problem_with(values[entry.name]) for entry in form.inputs]
        if any(problems):
            raise InputError(*filter(None, problems))
        require_still_admitted()
        if not form.results:
            if not _is_confirmed(form, values):
                return
            with st.spinner("Writing", show_time=True):
                form.results.append(form.submit(values))
    except ConflictError as error:
        conflict = form.on_conflict(values) if form.on_conflict else None
        notice(
            lines(page_text(error.message), conflict.comparison if conflict else "Cancel shows what changed."), "bad"
        )
        if conflict:  # a button of its own, or the second half of a double click on Save would overrule it unseen
            st.button("Replace theirs with mine", key="overrule", on_click=conflict.overrule)
    except HaztraceError as error:
        refusal(error)
    else:
        _finish(form.done, form.results[0], form.leads_to(values) if form.leads_to else None)


def _is_confirmed(form: Form, values: Values) -> bool:
    """Shows the form's warnings, if it has any. Confirming has its own button, which a double click cannot reach."""
    warnings = form.warn(values) if form.warn else ()
    has_confirmed = st.session_state.get("confirm") or st.session_state.get("overrule")
    if not warnings or (has_confirmed and warnings == form.warned_of):
        return True
    form.warned_of = warnings
    notice(lines("Nothing is written yet.", points(warnings)), "warn")
    st.button(f"{form.button} anyway", key="confirm")
    return False


def _widget(entry: Input, key: str, above: Values) -> Any:
    if callable(entry.default):
        entry = replace(entry, default=entry.default(above))
        key += repr(entry.default)
    label = literal(entry.label) + (" *" if entry.required else "")
    if entry.widget == "tick":
        return st.checkbox(label, bool(entry.default), key=key)
    if entry.widget == "file":
        return st.file_uploader(label, key=key)
    if entry.widget == "text":
        return st.text_area(label, entry.default, "content", key=key, placeholder=entry.hint).strip()
    if entry.widget == "password":
        return st.text_input(label, key=key, type="password", placeholder=entry.hint)
    if entry.widget == "date":
        return date_box(label, entry.default, key)
    if entry.widget == "line":
        return st.text_input(label, entry.default, key=key, placeholder=entry.hint, autocomplete="off").strip()
    options = entry.options(above) if callable(entry.options) else entry.options
    note_if_cut(options)
    shared: dict[str, Any] = {"key": key, "format_func": lambda value: options.get(value, value)}
    is_open = entry.widget.startswith("open")
    shared |= {"placeholder": entry.hint or "Choose", "filter_mode": "contains", "accept_new_options": is_open}
    if entry.widget.endswith("choices"):
        shared |= OPEN_LIST if is_open else {}
        return st.multiselect(label, list(dict.fromkeys([*options, *entry.default])), list(entry.default), **shared)
    known = list(dict.fromkeys([*options, *([entry.default] if entry.default else [])]))
    if entry.default and not entry.required:  # Streamlit lets a box be emptied only if it has no default
        st.session_state.setdefault(key, entry.default)
    start = known.index(entry.default) if entry.default and entry.required else None
    return st.selectbox(label, known, start, **shared) or ""


def date_box(label: str, default: str = "", key: str | None = None) -> str:
    """A text box with a calendar. Streamlit's own date box takes a mistyped day for none, and says nothing."""
    return st.text_input(label, default, key=key, placeholder="YYYY-MM-DD", autocomplete="off", icon=CALENDAR).strip()


def note_if_cut(options: Options) -> None:
    """Above a list of items that may not hold them all."""
    if len(options) >= MOST_OPTIONS:
        note(f"This list stops at {MOST_OPTIONS:,} items. Search finds the id of any other.")


def literal(text: str) -> str:
    """For the few labels that hold a user's words, such as the name of a custom field."""
    return text.translate(_MARKDOWN_SIGNS)
