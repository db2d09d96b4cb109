"""The part of the People page about tokens for the HTTP API."""

import streamlit as st

from haztrace.api.tokens import Token
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons
from haztrace.dashboards.parts.markup import notice, section
from haztrace.dashboards.parts.picking import person
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.workflow.permissions import ADMINISTRATOR, identity

_NEW_TOKEN = "new token"


def draw(visit: Visit) -> None:
    """Everyone manages their own tokens, and an administrator everyone's."""
    section("Tokens for scripts and CI jobs")
    secret = st.session_state.pop(_NEW_TOKEN, None)
    if secret:
        notice("Copy this token now. It cannot be shown again.", "warn")
        st.code(secret, language=None, wrap_lines=True)
    is_administrator = visit.holds(ADMINISTRATOR)
    tokens = visit.site.tokens.all() if is_administrator else visit.site.tokens.held_by(visit.name)
    with buttons():
        action("Add a token", lambda: _adding(visit, is_administrator), icon="add")
        if tokens:
            action("Revoke a token", lambda: _revoking(visit, tokens), icon="block")
    table(["Id", "Acts as", "Created", "Expires"], tokens, Token.cells, empty="There are no tokens.")


def _adding(visit: Visit, for_anyone: bool) -> Form:
    def submit(values: Values) -> None:
        name = values.get("name", visit.name)
        _require_own_or_administrator(visit, name)
        st.session_state[_NEW_TOKEN] = visit.site.tokens.add(name, values["expires"] or None)

    inputs = [Input("expires", "Last day on which it works", "date", note="Leave it empty for no limit.")]
    if for_anyone:
        inputs.insert(0, person(visit, "name", "Acts as", visit.name))
    intro = "Whoever has the token can read the log, and import with this name and its roles. It cannot approve."
    return Form("Add a token", inputs, submit, "The token is made. It is shown below.", intro=intro)


def _revoking(visit: Visit, tokens: list[Token]) -> Form:
    holders = {token.id: token.name for token in tokens}

    def submit(values: Values) -> None:
        _require_own_or_administrator(visit, holders[values["id"]])
        visit.site.tokens.revoke(values["id"])

    options = {token.id: f"{token.id} ({token.name})" for token in tokens}
    inputs = [Input("id", "Token", "choice", options=options, required=True)]
    return Form("Revoke a token", inputs, submit, "The token no longer works.", button="Revoke")


def _require_own_or_administrator(visit: Visit, name: str) -> None:
    """Asked of the log as it is now: a form stays open while roles change."""
    if identity(name) != identity(visit.name) and not visit.browser.holds(visit.name, [ADMINISTRATOR], False):
        raise InputError("Only an administrator may add or revoke another person's token.")
