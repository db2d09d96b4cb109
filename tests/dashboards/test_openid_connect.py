"""Signing in through a real OpenID Connect provider, started on loopback."""

from contextlib import contextmanager
from threading import Thread

import oidc_provider_mock
from werkzeug.serving import make_server

from tests.dashboards.browser import expect, serving

ADMINISTRATOR = "administrator@railway.invalid"


@contextmanager
def provider():
    """It signs in whoever is typed, with that as their email. Its own page's link to a style sheet is taken out."""
    application = oidc_provider_mock.app()

    @application.after_request
    def stay_local(response):
        if response.mimetype == "text/html":
            response.data = response.data.replace(b'href="https://', b'data-href="https://')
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
