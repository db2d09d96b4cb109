"""What surrounds every page: sign-in, the menu, links, and the outcome of the last write."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import streamlit as st
from markupsafe import Markup
from streamlit.navigation.page import Page

from haztrace.dashboards import ASSETS, asset
from haztrace.dashboards.access.gate import SIGN_OUT
from haztrace.dashboards.identity import signed_in_name
from haztrace.dashboards.menu import MENU, MenuItem
from haztrace.dashboards.pages import welcome
from haztrace.dashboards.parts import forms
from haztrace.dashboards.parts.controls import parameter
from haztrace.dashboards.parts.markup import address, faint, heading, lines, notice, show, strong
from haztrace.dashboards.parts.messages import page_text, warn
from haztrace.dashboards.parts.risk import risk_styles
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.site import Site
from haztrace.dashboards.visit import Visit
from haztrace.errors import HaztraceError
from haztrace.graph_schema.text import one_line

_WHOSE = "whose session"


def run() -> None:
    st.set_page_config(page_icon=asset("icon.svg"), layout="wide", initial_sidebar_state=220)
    st.html(ASSETS / "style.css")
    st.html(risk_styles())
    site = Site.current
    try:
        name = signed_in_name(site)
        visit = Visit.begin(site, name) if name else None
        is_in = visit is not None and site.admits(visit.name)
    except HaztraceError as error:
        problem = page_text(error.message)
        return _navigate(lambda _: _trouble(site, problem))
    if visit and is_in:
        if st.session_state.setdefault(_WHOSE, name) != name:  # someone else has signed in at this browser
            st.session_state.clear()
        return _navigate(partial(_draw, visit), visit)
    return _navigate(lambda _: _door(site, name))


def _navigate(draw: Callable[[MenuItem], None], visit: Visit | None = None) -> None:
    """Every path exists for those who are kept out too, so that a link still leads to its item after signing in."""
    pages = {item.path: _page(item, draw) for items in MENU.values() for item in items}
    menu = {group: [pages[item.path] for item in items] for group, items in MENU.items()}
    page = st.navigation(menu, position="sidebar" if visit else "hidden", expanded=True)
    st.set_page_config(page_title=" \u00b7 ".join(filter(None, [parameter("id"), page.title, "haztrace"])))
    if visit:
        _sidebar(visit)
        _go_to_destination()
    page.run()


def _page(item: MenuItem, draw: Callable[[MenuItem], None]) -> Page:
    return st.Page(
        partial(draw, item),
        title=item.title,
        icon=f":material/{item.icon}:" if item.icon else None,
        url_path=item.path or "status",
        default=not item.path,
        visibility="visible" if item.icon else "hidden",
    )


def _draw(visit: Visit, item: MenuItem) -> None:
    with st.container(key="above"), _explaining_failures():
        if outcome := st.session_state.pop(forms.OUTCOME, None):
            _outcome(*outcome)
        forms.draw_open_form(item.path)
    with st.container(key=f"page-{item.path}"), _explaining_failures():
        (item.draw if visit.has_log else welcome.draw)(visit)


def _outcome(message: str, warnings: Sequence[str]) -> None:
    notice(message, "good")
    warn(warnings)


@contextmanager
def _explaining_failures() -> Iterator[None]:
    try:
        yield
    except HaztraceError as error:
        notice(page_text(error.message), "bad")
    except Exception:
        logging.getLogger(__name__).exception("A page failed")
        notice("This page failed because of a fault in haztrace. The server's terminal has the details.", "bad")


def _go_to_destination() -> None:
    """The browser does it, since `st.switch_page` leaves in its history an address that was never shown."""
    destination = st.session_state.pop(forms.DESTINATION, "")
    with st.container(key="script"):
        st.components.v2.component("page", js=asset("page.js"))(data={"address": destination})
    if destination:
        st.stop()


def _sidebar(visit: Visit) -> None:
    def search() -> None:
        """An id, as it is typed or in capitals, leads straight to its item."""
        if text := one_line(st.session_state["search"]):
            same_id = next(iter(visit.items([text]) or visit.items([text.upper()])), "") if visit.has_log else ""
            st.session_state[forms.DESTINATION] = address("item", id=same_id) if same_id else address("search", q=text)
        st.session_state["search"] = ""

    st.logo(asset("logo.svg"), size="large", icon_image=asset("icon.svg"))
    roles = visit.ask(visit.log.roles_of, visit.name) if visit.has_log else ()
    with st.sidebar:
        st.text_input(
            "Find", placeholder="Find an id or words", key="search", on_change=search, label_visibility="collapsed"
        )
        log_name = visit.log.location.replace("\\", "/").rpartition("/")[2]
        place = f"{log_name}, entry {visit.seen:,}" if visit.has_log else log_name
        show(lines(strong(visit.name), faint(sentence(", ".join(roles))), faint(place)))
        _sign_out(visit.site)


def _door(site: Site, name: str | None) -> None:
    with st.container(horizontal_alignment="center"), st.container(width=440, border=True, key="door"):
        if name:
            heading("No access")
            show(lines(f"You are signed in as {name}, who has no role in this log. Ask its administrator for one."))
            _sign_out(site)
        elif site.hosting.provider:
            heading("haztrace", "Sign in with your organisation's account to see this hazard log.")
            st.button("Sign in", type="primary", on_click=st.login)
        else:
            heading("You are signed out", Markup('<a href="{}">Sign in again</a>').format(SIGN_OUT))


def _trouble(site: Site, message: str) -> None:
    notice(message, "bad")
    _sign_out(site)


def _sign_out(site: Site) -> None:
    if site.sessions:
        show(Markup('<a href="{}">Sign out</a>').format(SIGN_OUT))
    elif site.hosting.provider:
        st.button("Sign out", type="tertiary", on_click=st.logout)
