import hashlib
import json
from pathlib import Path

import pytest

import haztrace
from haztrace.platform.journal import FORMAT_VERSION
from tests.support import CHAIN, refusal


def everything(log):
    return log.network().to_json(), log.history().to_json(), log.check().to_json(), log.verify().to_json()


@pytest.fixture
def backup(local, files, tmp_path):
    local.init("rspp")
    local.import_files(*files.graph(f"{CHAIN}; H2; M1 MITIGATES H2", "T1 pass 2025-01-10"))
    local.set("H1", {"title": 'Überfahren\n"Ω"', "severity": "I", "frequency": "E", "threshold": "1e-9"})
    local.review("H1")
    local.set("R1", {"title": "Reworded"})
    local.unlink("M1", "MITIGATES", "H2")
    local.retire("H2")
    local.backup(tmp_path / "log.jsonl")
    return tmp_path / "log.jsonl"


def test_a_log_moves_to_either_store_and_back_unchanged(log, local, backup, tmp_path):
    log.restore(backup)
    assert everything(log) == everything(local)
    assert log.show("H1").item.initial_risk == "Acceptable with review"
    log.backup(tmp_path / "again.jsonl")
    assert (tmp_path / "again.jsonl").read_bytes() == backup.read_bytes()
    assert log.set("H1", {"comment": "Goes on"}).entry == 8


def test_a_log_that_was_only_started_counts_as_empty(log, local, backup):
    log.init()
    assert log.check() == ()
    log.restore(backup)
    assert everything(log) == everything(local)


def test_a_log_with_items_is_never_overwritten(log, backup, files):
    log.import_files(*files.graph("H5"))
    assert "already holds a log" in refusal(log.restore, backup)
    assert [hazard.id for hazard in log.list("Hazard")] == ["H5"]


def test_the_hashes_can_be_checked_as_the_manual_says(backup):
    preamble, *lines = backup.read_bytes().splitlines(keepends=True)
    text, digest = b"", None
    for line in lines:
        if line.startswith(b'{"hash"'):
            digest, text = hashlib.sha256(text).hexdigest(), b""
            assert json.loads(line)["hash"] == digest
        else:
            text += line
    assert json.loads(preamble)["head"] == digest


def test_windows_line_ends_and_a_byte_order_mark_do_no_harm(log, local, backup):
    backup.write_bytes(b"\xef\xbb\xbf" + backup.read_bytes().replace(b"\n", b"\r\n"))
    assert log.restore(backup).head == local.verify().head


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.replace("Reworded", "Forged"), "entry 5 (about R1) was altered"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text[: text.rindex('{"seq"')], "should end at entry 7"),
        (lambda text: "", "not a haztrace backup"),
        (lambda text: "id,kind,title", "not a haztrace backup"),
    ],
)
def test_a_damaged_backup_restores_nothing(log, backup, damage, message):
    backup.write_text(damage(backup.read_text(encoding="utf-8")), encoding="utf-8")
    assert message in refusal(log.restore, backup)
    assert not log.exists()


def test_a_newer_backup_is_refused_by_name(log, backup):
    backup.write_bytes(backup.read_bytes().replace(b'"version":%d' % FORMAT_VERSION, b'"version":99'))
    with pytest.raises(haztrace.StoreError, match="format version 99"):
        log.restore(backup)


def test_a_backup_replaces_only_a_backup(local, backup, tmp_path):
    assert local.backup(backup).entry == 7
    assert "not a haztrace backup" in refusal(local.backup, local.location)
    assert "cannot be written" in refusal(local.backup, tmp_path / "missing" / "log.jsonl")


def test_a_backup_is_replaced_only_by_a_log_that_contains_it(log, cli, backup, files):
    kept = backup.read_bytes()
    log.import_files(*files.graph("H5"))
    for edit in range(8):  # first shorter than the backup, then as long, then longer
        assert "history that this log lacks" in refusal(log.backup, backup)
        log.set("H5", {"title": f"Edit {edit}"})
    assert "--force" in cli("backup", backup, code=2).stderr
    assert backup.read_bytes() == kept
    assert cli.json("backup", backup, "--force")["entry"] == 9
    log.retire("H5")
    assert log.backup(backup).entry == 10


def test_force_replaces_nothing_but_a_backup(local, backup):
    assert "not a haztrace backup" in refusal(local.backup, local.location, force=True)


def test_a_log_that_was_cut_to_nothing_is_called_so_and_costs_no_backup(local, backup, files):
    Path(local.location).write_bytes(b"")
    with pytest.raises(haztrace.StoreError, match=r"empty \(0 bytes\)"):
        local.backup(backup)
    assert "was an empty file" in " ".join(local.import_files(*files.graph("H5")).warnings)
    assert "history that this log lacks" in refusal(local.backup, backup)
    Path(local.location).write_bytes(b"")
    assert local.restore(backup).entry == 7
