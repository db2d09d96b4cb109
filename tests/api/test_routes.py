"""The routes of a real server."""

import hashlib
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from haztrace.api import MOST_FILES, MOST_OTHER_BYTES, MOST_UPLOAD_BYTES, REQUESTS_A_MINUTE
from tests.api.support import junit, refused, upload
from tests.support import Cli

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("route", "command", "code"),
    [
        ("/items?kind=hazard", "list hazard", 0),
        ("/items?kind=hazard&retired=true", "list hazard --retired", 0),
        ("/items/H-13", "show H-13", 0),
        ("/search?q=brake&kind=Hazard", "search brake --kind Hazard", 0),
        ("/trace/H-13", "trace H-13", 0),
        ("/impact?id=H-13&id=H-26", "impact H-13 H-26", 0),
        ("/check", "check", 1),
        ("/readiness", "readiness", 1),
        ("/monitor", "monitor", 1),
        ("/queries", "query", 0),
        ("/queries/horizontal-tracking?hazard=H-13", "query horizontal-tracking hazard=H-13", 0),
        ("/reports", "report", 0),
    ],
)
def test_a_route_gives_the_json_of_its_command(api, client, route, command, code):
    assert client.get(route).json() == Cli(api.log.location).json(*command.split(), code=code)


def test_pages_add_up_to_the_list(client):
    whole = client.get("/items?kind=Hazard").json()
    page = client.get("/items?kind=Hazard&limit=7")
    rows = page.json()
    assert len(rows) == 7
    assert page.headers["x-total-count"] == str(len(whole))
    while "next" in page.links:
        page = client.get(page.url.join(page.links["next"]["url"]))
        rows += page.json()
    assert rows == whole


def test_an_id_may_have_a_slash(api, client):
    api.log.add("Document", "DOC/7 ä", {"title": "Fictional"})
    assert client.get("/trace/DOC%2F7 ä").json()["id"] == "DOC/7 ä"


def test_a_report_comes_as_a_file(api, client):
    response = client.get("/reports/hazard-log?format=html&project=Fictional line")
    written = json.loads(response.headers["x-report"])
    assert written["file"] == "hazard-log.html"
    assert written["head"] == api.log.verify().head
    assert "Fictional line" in response.text
    assert response.headers["cache-control"] == "no-store"


@pytest.mark.parametrize(
    ("route", "status", "words"),
    [
        ("/trace/H-9999", 404, "H-9999"),
        ("/reports/nothing", 404, "nothing"),
        ("/reports/dossier?format=pdf", 400, "Ask for zip"),
        ("/queries/nothing", 404, "nothing"),
        ("/queries/horizontal-tracking", 400, "hazard"),
        ("/queries/horizontal-tracking?hazard=H-13&days=3", 400, "days"),
        ("/items", 400, "kind"),
        ("/items?kind=Hazard&limit=0", 400, "limit"),
        ("/items?kind=Hazard&kind=Test", 400, "more than once"),
        ("/readiness?sytem=S-1", 400, "Did you mean system?"),
        ("/approve/H-13", 404, "no such route"),
        ("/import", 405, "no such route"),
    ],
)
def test_a_bad_request_is_explained(client, route, status, words):
    assert words in refused(client.get(route), status)


def test_every_route_needs_a_token(api):
    with api.client() as stranger, api.client(token="hzt_wrong") as guesser:
        paths = stranger.get("/openapi.json").json()["paths"]
        assert len(paths) > 10
        for path, operations in paths.items():
            for method in operations:
                assert "no token" in refused(stranger.request(method, api.url + path), 401)
                assert "does not know" in refused(guesser.request(method, api.url + path), 401)
        assert "other sites" in refused(stranger.get("/check", headers={"Origin": "https://other.invalid"}), 403)


def test_a_token_has_its_holders_roles(api, client, files):
    table = files.csv("roles.csv", "id,kind,title", "DOC-R,Document,Fictional")
    occurrence = {"date": "2025-03-14", "description": "Fictional", "hazard": "H-13", "id": "OCC-API"}
    with api.client("Viewer") as viewer, api.client("Stranger") as stranger:
        assert "no role" in refused(stranger.get("/trace/H-13"), 403)
        assert "may not" in refused(upload(viewer, table), 403)
        assert "may not" in refused(viewer.post("/occurrences", json=occurrence), 403)
        assert upload(viewer, table, dry_run=True).json()["added"] == {"Document": 1}
    assert client.post("/occurrences", json=occurrence).json()["written"]
    assert "OCC-API" in refused(client.post("/occurrences", json=occurrence), 400)
    assert upload(client, table).json()["added"] == {"Document": 1}
    assert {event.who for item in ("DOC-R", "OCC-API") for event in api.log.history(item)} == {"Nightly tests"}


def test_a_token_is_kept_hashed_and_ends_when_revoked_or_expired(api, time):
    expired = api.token_command("add", "Viewer", "--expires", "2025-06-15")["token"]  # the server's clock is later
    token = api.token("Viewer")
    kept = api.accounts.with_name("accounts.tokens.json")
    assert token not in kept.read_text() + json.dumps(api.token_command("list"))
    assert hashlib.sha256(token.encode()).hexdigest() in kept.read_text()
    assert kept.stat().st_mode & 0o077 == 0
    with api.client(token=token) as holder, api.client(token=expired) as late:
        assert "expired after 2025-06-15" in refused(late.get("/reports"), 401)
        assert holder.get("/reports").is_success
        assert [row["name"] for row in api.token_command("revoke", token[:12])] == ["Viewer"]
        assert "revoked" in refused(holder.get("/reports"), 401)


def test_a_mistyped_dry_run_writes_nothing(api, client, files):
    table = files.csv("typo.csv", "id,kind,title", "DOC-T,Document,Fictional")
    assert "dryrun" in refused(upload(client, table, dryrun=True), 400)
    assert "dry_run" in refused(client.post("/import?dry_run=true", files={"files": table.read_bytes()}), 400)
    refused(client.get("/items/DOC-T"), 404)


def test_an_encoding_with_a_null_is_refused(client, files):
    assert "is not an encoding" in refused(upload(client, files.csv("a.csv", "id"), encoding="a\0b"), 400)


def test_a_request_names_no_path_on_the_server(client, files, tmp_path):
    table = files.csv("path.csv", "id,kind,title", "DOC-P,Document,Fictional")
    assert "mapping" in refused(upload(client, table, mapping=str(table)), 400)
    assert "write_mapping" in refused(upload(client, table, write_mapping=str(tmp_path / "out.toml")), 400)
    elsewhere = tmp_path / "elsewhere.xlsx"
    message = refused(client.post("/import", files={"files": (str(elsewhere), b"PK\x03\x04 cut short")}), 400)
    assert message.startswith("elsewhere.xlsx")
    assert not elsewhere.exists()


@pytest.mark.parametrize("timestamp", ["2025-05-01T10:00:00", ""])
def test_an_upload_sent_twice_writes_once(api, client, tmp_path, timestamp):
    name = f"twice{len(timestamp)}"
    report = junit(tmp_path, timestamp, **{name: "pass"})
    before = api.log.verify().entries
    with ThreadPoolExecutor() as pool:
        answers = list(pool.map(lambda _: upload(client, report, date="now").json(), range(3)))
    assert sorted(answer["added"].get("TestRun", 0) for answer in answers) == [0, 0, 1]
    assert api.log.verify().entries == before + 1


def test_the_usual_slips_with_curl_get_their_remedy(client):
    assert "files=@FILE" in refused(client.post("/import", files={"files": (None, "results.xml")}), 400)
    as_a_form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert "Content-Type" in refused(client.post("/occurrences", content='{"date": "x"}', headers=as_a_form), 400)


def test_sizes_are_limited(client):
    assert "50 MB" in refused(client.post("/import", files={"files": ("a.csv", bytes(MOST_UPLOAD_BYTES))}), 413)
    assert "500 files" in refused(client.post("/import", files=[("files", ("a.csv", b"a"))] * (MOST_FILES + 1)), 413)
    of_no_stated_length = iter([b" " * MOST_OTHER_BYTES, b"{}"])
    assert "100 kB" in refused(client.post("/occurrences", content=of_no_stated_length), 413)


def test_the_rate_is_limited_for_each_token(api, client):
    with api.client("Viewer") as eager:
        for allowed in range(3 * REQUESTS_A_MINUTE):  # noqa: B007
            response = eager.get("/nothing")
            if response.status_code == 429:
                break
    assert allowed >= REQUESTS_A_MINUTE
    assert "600 requests" in refused(response, 429)
    assert 1 <= int(response.headers["retry-after"]) <= 60
    assert client.get("/reports").is_success
