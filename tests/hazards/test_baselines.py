import haztrace
from tests.hazards.support import close, prepare, status
from tests.support import CHAIN, refusal


def test_the_past_by_baseline_date_or_entry(log, files, time):
    prepare(log, files)
    entry = log.baseline("Design review", why="For the board").entry
    time.advance(days=2)
    close(log)
    assert [status(log.as_of(point)) for point in ("design  REVIEW", "2025-06-16", entry)] == ["open"] * 3
    assert status(log.as_of("17 June 2025")) == "closed"
    assert [(one.name, one.entry, one.why) for one in log.baselines()] == [("Design review", entry, "For the board")]
    assert "cannot be changed" in refusal(log.as_of(entry).comment, "H1", "Late")
    for point, complaint in [
        ("Design reviw", "Did you mean Design review"),
        ("2025-06-14", "was started on 2025-06-15"),
        ("2025-06-18", "has not come yet"),
        ("0", "no entry 0"),
        ("", "not a baseline"),
    ]:
        assert complaint in refusal(log.as_of, point)
    assert "for good" in refusal(log.baseline, "design review")
    assert "haztrace baselines" in refusal(log.baseline, "list")
    assert all("Add a word" in refusal(log.baseline, name) for name in ("7", "2025-01-01"))


def test_a_diff_is_what_is_left_of_the_changes(log, files, time):
    log.import_files(*files.graph(f"{CHAIN}; D1", "T1 pass 2025-06-01"))
    log.baseline("A")
    for title in ("Once", "Twice"):
        log.set("R1", {"title": title, "owner": "Eve" if title == "Once" else ""})
    log.link("D1", "SUPPORTS", "M1")
    log.unlink("D1", "SUPPORTS", "M1")
    log.unlink("E1", "SATISFIES", "R1")
    log.retire("D1")
    log.add("Cause", "C1", {"title": "New"})
    log.baseline("B")
    log.set("H1", {"title": "After both"})
    assert [(one.item, one.change, one.field, one.old, one.new) for one in log.diff("A", "B").differences] == [
        ("C1", "added", "title", None, "New"),
        ("D1", "retired", None, None, None),
        ("E1", "unlinked", "SATISFIES", "R1", None),
        ("H1", "computed", "verdict", "verified", "stale"),
        ("R1", "changed", "title", "Title of R1", "Twice"),
    ]
    assert [one.new for one in log.diff("B").differences] == ["After both"]
    assert "earlier one first" in refusal(log.diff, "B", "A")


def test_a_backup_holds_the_people_approvals_and_baselines(local, files, tmp_path):
    prepare(local, files)
    close(local)
    local.baseline("Signed")
    local.backup(tmp_path / "backup.jsonl")
    with haztrace.open(tmp_path / "copy.db") as copy:
        copy.restore(tmp_path / "backup.jsonl")
        for question in ("people", "baselines", "sheets", "changelog", "readiness"):
            assert getattr(copy, question)() == getattr(local, question)()


def test_a_time_keeps_its_own_offset(local, time):
    local.init()
    time.advance(days=2)
    then = local.as_of("2025-06-15T23:40:09-07:00")._read(lambda transaction: transaction.now())
    assert (then.day, then.hour) == (15, 23)


def test_a_step_of_a_change_is_one_line_of_a_diff(local, files):
    local.import_files(*files.graph(CHAIN))
    entry = local.propose_change("ECN1", "Swap the relay", targets=["E1"]).entry
    local.reject_change("ECN1", why="Not needed")
    assert [(one.item, one.change, one.new) for one in local.diff(entry).differences] == [
        ("ECN1", "step", "ECN1 rejected by tester")
    ]
