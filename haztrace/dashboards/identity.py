"""Who is at the browser."""

import streamlit as st

from haztrace.dashboards.access.sessions import COOKIE
from haztrace.dashboards.site import Site
from haztrace.errors import InputError
from haztrace.log.users import user_of


def signed_in_name(site: Site) -> str | None:
    """Asked afresh before every page and every write, so that an ended session can do neither."""
    if site.sessions:
        return site.sessions.name_of(st.context.cookies.get(COOKIE))
    if site.provider_sessions:
        if not st.user.get("is_logged_in"):
            return None
        cookie = st.context.cookies.get(COOKIE)
        return site.provider_sessions.recognise(cookie, st.user.to_dict(), st.user.tokens.get("access", ""))
    return user_of(site.log)


def may_still_write() -> bool:
    """A form stays open while its author's session ends, or their roles are taken away."""
    name = signed_in_name(Site.current)
    return name is not None and Site.current.admits(name)


def require_still_admitted(remedy: str = "Copy what you typed, then reload the page.") -> None:
    """Refuse a write by someone who may no longer make it."""
    if not may_still_write():
        raise InputError(f"You are signed out, or have lost your role. {remedy}")
