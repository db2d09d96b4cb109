"""Who reaches the dashboards."""

import json
import os
import socket
from urllib.parse import quote

import httpx
import pytest
from typer.testing import CliRunner

import haztrace
from haztrace.dashboards.access.accounts import Accounts
from haztrace.dashboards.access.gate import own_path
from haztrace.dashboards.access.oidc import Provider
from haztrace.dashboards.access.sessions import SESSION_SECONDS, Sessions
from tests.dashboards.browser import PASSWORD
from tests.support import APP, Cli, refusal


@pytest.fixture
def accounts(tmp_path):
    known = Accounts(tmp_path / "accounts.json")
    known.set_password("Engineer", PASSWORD)
    return known


@pytest.fixture
def client(team_site):
    with httpx.Client(base_url=team_site[0], trust_env=False, timeout=300) as opened:
        yield opened


@pytest.mark.parametrize(
    ("options", "environment", "message"),
    [
        (["--address", "0.0.0.0"], {}, "people must sign in"),
        (["--address", ""], {}, "people must sign in"),
        (["--url", "https://hazards.invalid"], {}, "people must sign in"),
        (["--url", "localhost/log"], {}, "is not an address"),
        ([], {"ISSUER": "https://provider.invalid"}, "HAZTRACE_OIDC_CLIENT_ID and HAZTRACE_OIDC_CLIENT_SECRET"),
        (["--accounts", "a"], {"ISSUER": "https://provider.invalid", "CLIENT_ID": "a", "CLIENT_SECRET": "b"}, "Both"),
    ],
)
def test_it_refuses_to_start_unsafely(monkeypatch, options, environment, message):
    for name, value in environment.items():
        monkeypatch.setenv(f"HAZTRACE_OIDC_{name}", value)
    assert message in Cli("log.db")("serve", *options, code=2).stderr


def test_a_port_in_use_gets_a_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another with --port" in Cli("log.db")("serve", "--port", taken.getsockname()[1], code=2).stderr


@pytest.mark.slow
def test_nothing_is_served_before_signing_in(client):
    for path in ("/item?id=H-01", "/media/x.pdf", "/_stcore/host-config", "/vis-network.js"):
        answer = client.get(path)
        assert (answer.status_code, answer.headers["location"]) == (303, f"/sign-in?next={quote(path, '')}")
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    upgrade["Sec-WebSocket-Key"] = "AAAAAAAAAAAAAAAAAAAAAA=="
    assert client.get("/_stcore/stream", headers=upgrade).status_code == 403
    assert client.get("/_stcore/health").status_code == 200


def test_another_host_or_origin_is_refused(client):
    assert client.get("/sign-in", headers={"Host": "elsewhere.invalid"}).status_code == 400
    form = {"name": "Viewer", "password": PASSWORD}
    assert client.post("/sign-in", data=form, headers={"Origin": "http://localhost:1"}).status_code == 403
    assert not client.cookies


@pytest.mark.slow
def test_signing_in_and_out(client):
    answer = client.post("/sign-in", data={"name": "<b>Nobody", "password": PASSWORD})
    assert (answer.status_code, "is wrong" in answer.text, "<b>" in answer.text) == (403, True, False)
    answer = client.post("/sign-in?next=/hazards", data={"name": "viewer", "password": PASSWORD})
    assert (answer.headers["location"], "HttpOnly" in answer.headers["set-cookie"]) == ("/hazards", True)
    assert "default-src 'self'" in client.get("/hazards").headers["content-security-policy"]
    kept = dict(client.cookies)
    client.get("/sign-out")
    client.cookies = kept
    assert client.get("/hazards").status_code == 303


@pytest.mark.parametrize("target", ["//x.invalid", "https://x.invalid", "/\\x.invalid", "/\t/x.invalid", ""])
def test_signing_in_leads_only_to_this_site(target):
    assert own_path(target) == "/"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Engineer", "Nobody"])
def test_wrong_passwords_bring_ever_longer_waits(accounts, name):
    now = [0.0]
    sessions = Sessions(accounts, lambda: now[0])
    for wait in (0, 0, 5, 10, 20):
        assert "is wrong" in refusal(sessions.sign_in, name, "a guess")
        if wait:
            assert f"in {wait} s" in refusal(sessions.sign_in, name.upper(), PASSWORD)
        now[0] += wait
    assert sessions.name_of(sessions.sign_in("engineer", PASSWORD)) == "Engineer"


@pytest.mark.slow
def test_a_session_ends_with_time_a_new_password_or_the_account(accounts):
    now = [0.0]
    sessions = Sessions(accounts, lambda: now[0])
    for end in (
        lambda: now.__setitem__(0, SESSION_SECONDS),
        lambda: accounts.set_password("Engineer", PASSWORD),
        lambda: accounts.remove("engineer"),
    ):
        token = sessions.sign_in("Engineer", PASSWORD)
        assert sessions.name_of(token) == "Engineer"
        end()
        assert sessions.name_of(token) is None


@pytest.mark.slow
def test_accounts_are_kept_apart_from_the_log(local, tmp_path, monkeypatch):
    monkeypatch.setenv("HAZTRACE_ACCOUNTS", "accounts.json")
    head, cli = local.init().head, Cli(local.location)
    add = ["--log", local.location, "account", "add", "Engineer"]
    assert "needs 10 to" in CliRunner().invoke(APP, add, input="short\n").stderr
    assert CliRunner().invoke(APP, add, input=f"{PASSWORD}\r\n").exit_code == 0
    file = tmp_path / "accounts.json"
    assert json.loads(file.read_text())["accounts"]["Engineer"].startswith("$argon2id$")
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
    assert Accounts(file).check("Engineer", PASSWORD)
    assert (cli.json("account", "list"), local.verify().head) == ([{"name": "Engineer"}], head)
    assert "Did you mean Engineer?" in cli("account", "remove", "Enginer", code=2).stderr
    assert cli.json("account", "remove", "Engineer") == []


@pytest.mark.slow
@pytest.mark.parametrize("content", ["", "[]", '{"accounts": {"a": 1}}', "id,kind,title", "[" * 100_000])
def test_another_file_is_never_taken_for_accounts(accounts, content):
    accounts.path.write_text(content)
    with pytest.raises(haztrace.StoreError, match="is not a file of haztrace accounts"):
        accounts.set_password("Engineer", PASSWORD)
    assert accounts.path.read_text() == content


def test_an_unverified_or_missing_address_is_no_identity():
    provider = Provider("https://provider.invalid", "id", "secret", "email")
    assert provider.name_in({"email": "a@railway.invalid", "email_verified": True}) == "a@railway.invalid"
    assert "not verified" in refusal(provider.name_in, {"email": "a@railway.invalid", "email_verified": False})
    assert "HAZTRACE_OIDC_CLAIM" in refusal(provider.name_in, {"name": "Safety authority"})
