"""Who is signed in through OpenID Connect.

Only a page can read Streamlit's own cookie. So each sign-in also gets a random cookie, and its first page records
here whose it is. That is how a request for a download is known to come from that person.
"""

import time
from collections.abc import Mapping
from typing import NamedTuple

from haztrace.dashboards.access.identities import Identities
from haztrace.dashboards.access.oidc import Provider

PROVIDER_SESSION_SECONDS = 30 * 24 * 3600  # as long as Streamlit's cookie lasts


class _Session(NamedTuple):
    issuer: str
    subject: str
    ends: float


class ProviderSessions:
    def __init__(self, provider: Provider, identities: Identities) -> None:
        self.identities = identities
        self._provider = provider
        self._sessions: dict[str, _Session] = {}

    def recognise(self, cookie: str | None, claims: Mapping[str, object], access_token: str) -> str | None:
        """The name of the person whose ID token has these claims, or None if their session has ended."""
        if not cookie:
            return None
        if cookie not in self._sessions:
            issuer = str(claims["iss"])
            subject = str(claims["sub"])
            if self.identities.name_of(issuer, subject) is None:
                name = self._provider.name_in(self._provider.completed(claims, access_token))
                self.identities.bind(name, issuer, subject)
            self._sessions[cookie] = _Session(issuer, subject, time.time() + PROVIDER_SESSION_SECONDS)
        return self.name_of(cookie)

    def name_of(self, cookie: str | None) -> str | None:
        """A session ends early when its name is released."""
        session = self._sessions.get(cookie or "")
        if session is None or session.ends <= time.time():
            return None
        return self.identities.name_of(session.issuer, session.subject)

    def sign_out(self, cookie: str | None) -> None:
        """The session is kept as ended, or a window that is still open would start it again."""
        if cookie and cookie in self._sessions:
            self._sessions[cookie] = self._sessions[cookie]._replace(ends=0)
