"""Signing in through an OpenID Connect provider, which Streamlit's `st.login` talks to."""

import os
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from haztrace.errors import InputError
from haztrace.graph_schema.text import one_line

_DISCOVERY = "/.well-known/openid-configuration"


@dataclass(frozen=True)
class Provider:
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    claim: str  # the one that holds the name under which the log knows a person

    def streamlit_secrets(self, url: str) -> dict[str, Any]:
        """The cookie's key is new at every start, so it is never on disk and a restart signs everyone out."""
        return {
            "redirect_uri": f"{url}/oauth2callback",
            "cookie_secret": secrets.token_urlsafe(32),
            "client_id": self.client_id,
            "client_secret": self.client_secret,
            "server_metadata_url": self.issuer.removesuffix(_DISCOVERY).rstrip("/") + _DISCOVERY,
        }

    def name_in(self, claims: Mapping[str, object]) -> str:
        name = claims.get(self.claim)
        if not isinstance(name, str) or not one_line(name):
            raise InputError(
                f"The sign-in service did not give your '{self.claim}'. "
                "An administrator can choose another claim with HAZTRACE_OIDC_CLAIM."
            )
        if self.claim == "email" and claims.get("email_verified") in (False, "false"):
            raise InputError("The sign-in service has not verified your email address. Verify it, then sign in again.")
        return one_line(name)


def configured_provider() -> Provider | None:
    settings = {part: os.environ.get(f"HAZTRACE_OIDC_{part}", "") for part in ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")}
    if not any(settings.values()):
        return None
    if missing := [f"HAZTRACE_OIDC_{part}" for part, value in settings.items() if not value]:
        raise InputError(f"OpenID Connect is only partly set up. Set {' and '.join(missing)} too.")
    issuer, client_id, client_secret = settings.values()
    if not issuer.startswith(("https://", "http://")):
        raise InputError(f"HAZTRACE_OIDC_ISSUER is '{issuer}'. Give the provider's address, starting with https://.")
    return Provider(issuer, client_id, client_secret, os.environ.get("HAZTRACE_OIDC_CLAIM") or "email")
