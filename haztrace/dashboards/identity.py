"""Who is at the browser."""

import streamlit as st

from haztrace.analysis.hazards.people import identity
from haztrace.dashboards.access.sessions import COOKIE
from haztrace.dashboards.site import Site
from haztrace.dashboards.visit import Visit
from haztrace.log.users import user_of


def signed_in_name(site: Site) -> str | None:
    """Asked afresh before every page and every write, so that an ended session can do neither."""
    if site.sessions:
        return site.sessions.name_of(st.context.cookies.get(COOKIE))
    if provider := site.hosting.provider:
        return provider.name_in(st.user.to_dict()) if st.user.get("is_logged_in") else None
    return user_of(site.log)


def is_admitted(visit: Visit) -> bool:
    """Without sign-in, whoever sits at this computer could open the file anyway."""
    hosting = visit.site.hosting
    if not hosting.signs_in:
        return True
    if visit.has_log and visit.ask(visit.log.people):
        return bool(visit.ask(visit.log.roles_of, visit.name))
    return identity(visit.name) == identity(hosting.first_administrator or "")


def may_still_write() -> bool:
    """A form stays open while its author's session ends, or their roles are taken away."""
    name = signed_in_name(Site.current)
    return name is not None and is_admitted(Visit.begin(Site.current, name))
