"""Signing in through a real OpenID Connect provider, started on loopback."""

import json
from contextlib import contextmanager
from threading import Thread

import flask
import httpx
import oidc_provider_mock
from werkzeug.serving import make_server

from tests.dashboards.browser import expect, serving
from tests.support import Cli

ADMINISTRATOR = "administrator@railway.invalid"


@contextmanager
def provider(only_in_userinfo=None):
    """It signs in whoever is typed, with that as their email. Its own page's link to a style sheet is taken out."""
    application = oidc_provider_mock.app()

    @application.after_request
    def stay_local(response):
        if response.mimetype == "text/html":
            response.data = response.data.replace(b'href="https://', b'data-href="https://')
        if only_in_userinfo and flask.request.path == "/userinfo":
            response.data = json.dumps(response.json | only_in_userinfo)
        return response

    server = make_server("127.0.0.1", 0, application, threaded=True)
    Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()


def sign_in(visitor, email):
    visitor.button("Sign in").click()
    visitor.page.locator("input[name=sub]").first.fill(email)
    visitor.page.get_by_role("button", name="Authorize", exact=True).click()


def test_the_log_says_who_gets_in_and_the_journal_says_who_wrote(chain, visit, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # the provider has no certificate
    client = {"HAZTRACE_OIDC_CLIENT_ID": "haztrace", "HAZTRACE_OIDC_CLIENT_SECRET": "fictional"}
    with (
        provider() as issuer,
        serving(chain.location, "--administrator", ADMINISTRATOR, HAZTRACE_OIDC_ISSUER=issuer, **client) as url,
    ):
        visitor = visit(url)
        visitor.open("item?id=H1")
        assert "Title of H1" not in visitor.page.content()
        sign_in(visitor, ADMINISTRATOR)
        expect(visitor.main.locator("h1")).to_have_text("Title of H1")
        visitor.press("Comment")
        visitor.fill("Comment", "Signed in")
        visitor.submit()
        visitor.sees("The comment is recorded")
        assert chain.history()[-1].who == ADMINISTRATOR

        chain.set_roles("tester", "administrator")  # the log now names someone, and not them
        visitor.click(visitor.page.get_by_role("tab", name="Links"))
        visitor.sees("has no role in this log")
        expect(visitor.main).not_to_contain_text("Title of H1")


def prepared_download(visitor):
    """The address of a backup, prepared on the Reports page."""
    visitor.open("reports")
    visitor.click(visitor.page.get_by_role("tab", name="Exports and backup"))
    visitor.press("Back up")
    with visitor.page.expect_download() as download:
        visitor.main.get_by_test_id("stDownloadButton").get_by_role("button").click()
    return download.value.url


def test_a_name_stays_with_its_account_and_a_download_needs_a_role(chain, visit, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    chain.set_roles("tester", "administrator")
    chain.set_roles(ADMINISTRATOR, "administrator")
    settings = {"CLIENT_ID": "haztrace", "CLIENT_SECRET": "fictional", "SCOPE": "openid email", "PROMPT": "login"}
    environment = {f"HAZTRACE_OIDC_{name}": value for name, value in settings.items()}
    with provider() as issuer, serving(chain.location, HAZTRACE_OIDC_ISSUER=issuer, **environment) as url:

        def signed_in(subject, email):
            httpx.put(f"{issuer}/users/{subject}", json={"email": email}, trust_env=False).raise_for_status()
            visitor = visit(url)
            visitor.open("item?id=H1")
            sign_in(visitor, subject)
            return visitor

        owner = signed_in("first", ADMINISTRATOR)
        expect(owner.main.locator("h1")).to_have_text("Title of H1")
        asked = next(request for request in owner.requests if request.startswith(f"{issuer}/oauth2/authorize"))
        assert "scope=openid+email&" in asked
        assert "prompt=login" in asked
        other = signed_in("second", ADMINISTRATOR)
        other.sees("belongs to another account")

        link = prepared_download(owner)
        assert owner.context.request.get(link).status == 200
        assert other.context.request.get(link).status == 403
        assert httpx.get(link, trust_env=False).status_code == 403
        assert httpx.get(f"{url}/api/v1/check", trust_env=False).status_code == 401
        assert owner.context.request.get(f"{url}/api/v1/check").status == 401  # a cookie is no token
        chain.set_roles(ADMINISTRATOR)
        assert owner.context.request.get(link).status == 403

        signed_in("first", "tester").sees(f"You are signed in as {ADMINISTRATOR}, who has no role")
        Cli(chain.location)("account", "release", ADMINISTRATOR)
        chain.set_roles(ADMINISTRATOR, "viewer")
        assert owner.context.request.get(link).status == 403
        other.open("item?id=H1")
        expect(other.main.locator("h1")).to_have_text("Title of H1")


def test_a_claim_that_the_id_token_lacks_is_read_from_userinfo(chain, visit, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    client = {"HAZTRACE_OIDC_CLIENT_ID": "haztrace", "HAZTRACE_OIDC_CLIENT_SECRET": "fictional"}
    client |= {"HAZTRACE_OIDC_CLAIM": "login", "HAZTRACE_OIDC_PROMPT": ""}
    with (
        provider(only_in_userinfo={"login": "chief"}) as issuer,
        serving(chain.location, "--administrator", "chief", HAZTRACE_OIDC_ISSUER=issuer, **client) as url,
    ):
        visitor = visit(url)
        visitor.open("item?id=H1")
        sign_in(visitor, "first")
        expect(visitor.main.locator("h1")).to_have_text("Title of H1")
        assert not any("select_account" in request for request in visitor.requests)


def test_a_download_needs_a_role_under_local_accounts_too(team_site, visit):
    url, _ = team_site
    viewer = visit(url).sign_in("Viewer")
    viewer.settle()
    stranger = visit(url).sign_in("Stranger")
    stranger.sees("has no role")
    link = prepared_download(viewer)
    assert viewer.context.request.get(link).status == 200
    assert stranger.context.request.get(link).status == 403
    assert httpx.get(link, trust_env=False).headers["location"].startswith("/sign-in")
