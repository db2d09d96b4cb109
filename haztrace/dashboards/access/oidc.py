"""Signing in through an OpenID Connect provider, which Streamlit's `st.login` talks to."""

import os
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import httpx

from haztrace.errors import InputError
from haztrace.graph_schema.text import one_line

DEFAULT_SCOPE = "openid email profile"
DEFAULT_PROMPT = "select_account"
_DISCOVERY = "/.well-known/openid-configuration"


@dataclass(frozen=True)
class Provider:
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    claim: str  # the one that holds the name under which the log knows a person
    scope: str = DEFAULT_SCOPE
    prompt: str = DEFAULT_PROMPT

    @property
    def _discovery_url(self) -> str:
        return self.issuer.removesuffix(_DISCOVERY).rstrip("/") + _DISCOVERY

    def streamlit_secrets(self, url: str) -> dict[str, Any]:
        """The cookie's key is new at every start, so it is never on disk and a restart signs everyone out."""
        return {
            "redirect_uri": f"{url}/oauth2callback",
            "cookie_secret": secrets.token_urlsafe(32),
            "client_id": self.client_id,
            "client_secret": self.client_secret,
            "server_metadata_url": self._discovery_url,
            "client_kwargs": {"scope": self.scope, "prompt": self.prompt},
            "expose_tokens": "access",  # to the pages' code, which asks for UserInfo with it
        }

    def completed(self, claims: Mapping[str, object], access_token: str) -> Mapping[str, object]:
        """The claims of an ID token, with those that it lacks taken from the provider's UserInfo."""
        has_name = bool(claims.get(self.claim))
        if has_name and (self.claim != "email" or "email_verified" in claims):
            return claims
        try:
            more = self._user_info(access_token)
        except (httpx.HTTPError, httpx.InvalidURL, ValueError, LookupError, TypeError):
            if has_name:  # UserInfo is optional, and some providers never say whether an address is verified
                return claims
            raise InputError(
                f"The sign-in service did not give your '{self.claim}', and its UserInfo cannot be read. Sign in "
                "again. If that fails too, an administrator should check HAZTRACE_OIDC_CLAIM and HAZTRACE_OIDC_SCOPE."
            ) from None
        if more.get("sub") != claims["sub"]:
            raise InputError("The sign-in service described another person than the one who signed in. Sign in again.")
        return more | {name: value for name, value in claims.items() if value not in (None, "")}

    def _user_info(self, access_token: str) -> dict[str, object]:
        with httpx.Client(timeout=20) as client:
            endpoint = client.get(self._discovery_url).raise_for_status().json()["userinfo_endpoint"]
            answer = client.get(endpoint, headers={"Authorization": f"Bearer {access_token}"})
        return dict(answer.raise_for_status().json())

    def name_in(self, claims: Mapping[str, object]) -> str:
        name = claims.get(self.claim)
        if not isinstance(name, str) or not one_line(name):
            raise InputError(
                f"The sign-in service did not give your '{self.claim}'. "
                "An administrator can choose another claim with HAZTRACE_OIDC_CLAIM, or widen HAZTRACE_OIDC_SCOPE."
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
    scope = os.environ.get("HAZTRACE_OIDC_SCOPE") or DEFAULT_SCOPE
    if "openid" not in scope.split():
        raise InputError(f"HAZTRACE_OIDC_SCOPE is '{scope}'. It must include openid, as in '{DEFAULT_SCOPE}'.")
    claim = os.environ.get("HAZTRACE_OIDC_CLAIM") or "email"
    prompt = os.environ.get("HAZTRACE_OIDC_PROMPT", DEFAULT_PROMPT)  # empty leaves it to the provider
    return Provider(issuer, client_id, client_secret, claim, scope, prompt)
