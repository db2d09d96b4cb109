import hashlib

import pytest

from tests.evidence.support import links
from tests.support import CHAIN, refusal

PASSED = {"outcome": "pass", "date": "2025-03-01"}


@pytest.fixture
def record(log, files, time):
    log.import_files(*files.graph(f"{CHAIN}; R2; R3; U1"))

    def record(*items, revision="A", text="Signed", **options):
        return log.record_evidence("DOC-7", *items, revision=revision, file=files.csv("report.pdf", text), **options)

    return record


def test_the_command_records_revision_location_and_checksum(cli, files):
    cli("import", *files.graph(CHAIN))
    report = files.csv("Brake trial.pdf", "Signed")
    arguments = ("evidence", "DOC-7", "T1", "--revision", "B", "--file", report, "--location", "DMS/42")
    assert "Recorded revision B of DOC-7" in cli(*arguments, "--outcome", "pass", "--date", "2025-03-01").stdout
    (document,), (run,) = cli.json("list", "Document"), cli.json("list", "TestRun")
    assert (document["title"], document["version"], document["location"]) == ("Brake trial", "B", "DMS/42")
    assert document["sha256"] == run["report_sha256"] == hashlib.sha256(b"Signed\n").hexdigest()
    assert cli.json("trace", "H1")["verdict"] == "verified"
    assert not cli.json(*arguments, "--outcome", "pass", "--date", "2025-03-01")["written"]


def test_a_document_alone_verifies_nothing(log, record):
    assert "does not verify R2" in record("R2", "H1").warnings[0]
    assert links(log, "SUPPORTS") == {"DOC-7 SUPPORTS R2", "DOC-7 SUPPORTS H1"}
    assert log.trace("R2").verdict == "incomplete"


def test_a_new_revision_leaves_stale_whatever_it_does_not_confirm(log, record):
    record("R2", "R3", method="analysis", ran_on="U1", **PASSED)
    assert [log.trace(item).verdict for item in ("R2", "R3")] == ["verified", "verified"]
    assert len(links(log, "RAN_ON")) == 2
    receipt = record("R2", revision="B", text="Signed again", outcome="pass", date="2025-04-01")
    assert [log.trace(item).verdict for item in ("R2", "R3")] == ["verified", "stale"]
    assert "links to DOC-7.R3 are suspect" in receipt.warnings[0]
    record("R3", revision="B", text="Signed again", outcome="fail", date="2025-04-01")
    assert [log.trace(item).verdict for item in ("R2", "R3")] == ["verified", "failed"]


def test_refusals_write_nothing(log, record, files):
    record("R2")
    before = log.history()
    for cause, items, options in [
        ("the checksums differ", (), {"text": "Altered"}),
        ("needs the --date", ("R2",), {"outcome": "pass"}),
        ("Add its --outcome", ("R2",), {"date": "2025-03-01"}),
        ("in the future", ("R2",), {"outcome": "pass", "date": "2030-01-01"}),
        ("only a test, requirement or mitigation", ("R2", "H1"), PASSED),
        ("Name a ConfigItem", ("R2",), PASSED | {"ran_on": ["E1"]}),
        ("R9", ("R9",), {}),
        ("for itself", ("DOC-7",), {}),
        ("64 hexadecimal digits", (), {"sha256": "abc"}),
        ("the right copy", (), {"sha256": "a" * 64}),
    ]:
        assert cause in refusal(record, *items, **options)
    assert "needs a checksum" in refusal(log.record_evidence, "DOC-7", revision="B")
    assert "needs a location" in refusal(log.record_evidence, "DOC-8", revision="A", sha256="a" * 64)
    assert "is taken by a Hazard" in refusal(log.record_evidence, "H1", revision="A", sha256="a" * 64, location="x")
    assert "is empty" in refusal(log.record_evidence, "DOC-8", revision="A", file=files.csv("empty.pdf"))
    assert log.history() == before
