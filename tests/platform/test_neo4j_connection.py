"""Addresses, certificates, and servers that are too small or that go back in time."""

import shutil
import socket
import ssl
import subprocess
from contextlib import suppress
from threading import Thread

import pytest

import haztrace
from tests.support import Cli


@pytest.mark.parametrize("ending", ["/project-b", "/project-b/", "?database=project-b"])
def test_a_database_in_the_address_is_never_mistaken_for_the_home_database(database, ending):
    assert "no such database" in Cli(database.uri + ending)("init", code=2).stderr
    assert database.run("MATCH (n) RETURN n") == []


def test_the_address_counts_before_the_environment(database, monkeypatch):
    [home] = database.run("CALL db.info() YIELD name")
    monkeypatch.setenv("NEO4J_DATABASE", "project-b")
    Cli(f"{database.uri}/{home['name']}")("init")
    assert database.run("MATCH (n:HazardLog) RETURN n.seq AS seq") == [{"seq": 1}]


@pytest.mark.parametrize("ending", ["/a/b", "/a?db=b", "#a"])
def test_an_unclear_database_is_refused(ending):
    with pytest.raises(haztrace.InputError, match="does not name one database"):
        haztrace.open(f"neo4j://127.0.0.1{ending}")


@pytest.fixture
def self_signed_port(tmp_path):
    """A TLS server on loopback, whose certificate no authority has signed."""
    if not shutil.which("openssl"):
        pytest.skip("openssl cannot be found")
    making = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out certificate.pem"
    subprocess.run(making.split(), check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("certificate.pem", "key.pem")

    def answer(server):
        while server.fileno() != -1:
            with suppress(OSError), server.accept()[0] as connection:
                context.wrap_socket(connection, server_side=True).close()

    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(0.2)
        Thread(target=answer, args=(server,), daemon=True).start()
        yield server.getsockname()[1]


@pytest.mark.parametrize("scheme", ["neo4j+s", "bolt+s"])
def test_an_untrusted_certificate_is_given_as_the_cause(self_signed_port, scheme):
    error = Cli(f"{scheme}://127.0.0.1:{self_signed_port}")("check", code=2).stderr
    assert "is not trusted: self" in error
    assert "SSL_CERT_FILE" in error


@pytest.mark.slow
def test_an_open_log_goes_on_after_the_servers_data_are_put_back(own_server, files, tmp_path):
    data = own_server.home / "data"
    with haztrace.open(own_server.uri) as log:
        log.import_files(*files.graph("H1"))
        own_server.stop()
        shutil.copytree(data, tmp_path / "earlier")
        own_server.start()
        for edit in range(5):
            log.set("H1", {"title": f"Lost {edit}"})
        assert log.list("Hazard")[0].title == "Lost 4"
        own_server.stop()
        shutil.rmtree(data)
        shutil.copytree(tmp_path / "earlier", data)
        own_server.start()
        assert not log.list("Hazard")[0].title.startswith("Lost")
        assert log.set("H1", {"title": "Goes on"}).entry == 2


@pytest.mark.slow
def test_a_log_too_large_for_one_transaction_is_not_imported_but_is_restored_and_rebuilt(own_server, local, files):
    own_server.stop()
    own_server.settings = "db.memory.transaction.max=16m"
    own_server.start()
    table = files.csv("many.csv", "id,kind,title", *(f"R{n},Requirement,Number {n}" for n in range(20_000)))
    with haztrace.open(own_server.uri) as log:
        with pytest.raises(haztrace.StoreError, match=r"too large for the memory.*split it"):
            log.import_files(table)
        assert not log.exists()
        local.import_files(table)
        local.backup("many.jsonl")
        log.restore("many.jsonl")
        assert log.verify(rebuild=True) == local.verify()
