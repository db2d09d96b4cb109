"""Controls whose value lives in the page's URL, so that any view can be sent to a colleague."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from haztrace.dashboards.parts.forms import CALENDAR, OPEN_LIST, note_if_cut
from haztrace.graph_schema.text import one_line


def parameter(name: str) -> str:
    return one_line(st.query_params.get(name, ""))


def text_box(label: str, name: str, placeholder: str = "") -> str:
    st.text_input(label, placeholder=placeholder, **_bound(name, parameter(name)))
    return parameter(name)


def day_box(label: str, name: str, placeholder: str = "YYYY-MM-DD") -> str:
    """A date as it is typed, or as it is picked from a calendar."""
    st.text_input(label, placeholder=placeholder, icon=CALENDAR, **_bound(name, parameter(name)))
    return parameter(name)


def filter_by(label: str, name: str, options: Mapping[str, str], unset: str = "Any") -> str:
    """The chosen option, or nothing."""
    chosen = parameter(name) if parameter(name) in options else None
    note_if_cut(options)
    st.selectbox(label, options, index=None, format_func=options.__getitem__, placeholder=unset, **_bound(name, chosen))
    return chosen or ""


def choose(label: str, name: str, options: Mapping[str, str], default: str = "") -> str:
    """The chosen option; at first the default, or else the first."""
    chosen = next(option for option in (parameter(name), default, *options) if option in options)
    st.selectbox(label, options, format_func=options.__getitem__, **_bound(name, chosen))
    return chosen


def choose_item(label: str, name: str, options: Mapping[str, str]) -> str:
    """One of the options, or any id that is typed or is in the URL."""
    chosen = parameter(name) or next(iter(options))
    known = options if chosen in options else {chosen: chosen, **options}
    typing: dict[str, Any] = {"accept_new_options": True, "filter_mode": "contains"}
    note_if_cut(options)
    st.selectbox(label, known, format_func=lambda item: known.get(item, item), **typing, **_bound(name, chosen))
    return chosen


def choose_items(label: str, name: str, options: Mapping[str, str]) -> list[str]:
    chosen = [item for item in map(one_line, st.query_params.get_all(name)) if item]
    known = {item: item for item in chosen} | dict(options)
    hint = "Choose, or type an id"
    note_if_cut(options)
    st.multiselect(
        label,
        known,
        format_func=lambda item: known.get(item, item),
        placeholder=hint,
        **OPEN_LIST,
        **_bound(name, chosen),
    )
    return chosen


def switch(label: str, name: str, options: Mapping[str, str]) -> str:
    chosen = parameter(name) if parameter(name) in options else next(iter(options))
    st.segmented_control(label, list(options), format_func=options.__getitem__, required=True, **_bound(name, chosen))
    return chosen


def tabs(contents: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is worked out."""
    names = list(contents)
    chosen = parameter("tab") if parameter("tab") in contents else names[0]
    with st.tabs(names, **_bound("tab", chosen))[names.index(chosen)]:
        contents[chosen]()


def _bound(name: str, value: str | list[str] | None) -> dict[str, Any]:
    key = f"url {name}"

    def write_to_url() -> None:
        if typed := st.session_state[key]:
            st.query_params[name] = typed
        else:
            st.query_params.pop(name, None)

    st.session_state[key] = value
    return {"key": key, "on_change": write_to_url}
