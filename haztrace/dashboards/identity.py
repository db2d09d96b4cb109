"""Who is at the browser."""

import streamlit as st

from haztrace.dashboards.access.sessions import COOKIE
from haztrace.dashboards.site import Site


def signed_in_name(site: Site) -> str | None:
    """Asked afresh before every page and every write, so that an ended session can do neither."""
    if site.sessions:
        return site.sessions.name_of(st.context.cookies.get(COOKIE))
    if provider := site.hosting.provider:
        return provider.name_in(st.user.to_dict()) if st.user.get("is_logged_in") else None
    return site.log._who
