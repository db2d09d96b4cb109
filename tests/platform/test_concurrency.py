import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import haztrace
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.locations import open_store
from haztrace.queries.derived.deriver import RuleDeriver
from tests.support import CHAIN


@pytest.fixture
def store(location, log, files):
    log.import_files(*files.graph(CHAIN))
    opened = open_store(location, RuleDeriver())
    yield opened
    opened.close()


def comment_on(item):
    return ChangeSet("tester", "", [Operation("edit", item, fields={"comment": (None, "mine")})], based_on=1)


@pytest.mark.usefixtures("store")
def test_a_clash_on_one_field_is_refused_and_other_fields_merge(log):
    seen = log.show("H1").at_entry
    log.set("H1", {"title": "Theirs"})
    with pytest.raises(haztrace.ConflictError, match="tester changed title of H1"):
        log.set("H1", {"title": "Mine"}, based_on=seen)
    log.set("H1", {"comment": "Mine"}, based_on=seen)
    item = log.show("H1").item
    assert (item.title, item.fields["comment"]) == ("Theirs", "Mine")


@pytest.mark.usefixtures("store")
def test_a_review_does_not_cover_a_change_that_the_reviewer_never_saw(log):
    log.set("M1", {"title": "Second"})
    seen = log.show("M1").at_entry
    log.set("M1", {"title": "Third"})
    with pytest.raises(haztrace.ConflictError):
        log.review("M1", based_on=seen)


def test_a_change_set_sent_twice_is_applied_once(store, log):
    change = comment_on("H1")
    first = store.commit(change)
    log.set("H1", {"comment": None})
    assert store.commit(change) == first
    assert (log.verify().entries, log.show("H1").item.fields) == (3, {})


def test_a_change_set_is_revalidated_when_the_head_has_moved(store, log):
    log.retire("H1")
    with pytest.raises(haztrace.ConflictError, match="retired"):
        store.commit(comment_on("H1"))


def test_a_write_that_fails_late_leaves_no_trace(store, log, monkeypatch):
    transaction_type = store.read(type)
    append = transaction_type.append

    def append_then_fail(self, entry):
        append(self, entry)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(transaction_type, "append", append_then_fail)
        log.set("H1", {"comment": "lost"})
    assert (log.show("H1").item.fields, log.verify().entries, log.verify().ok) == ({}, 1, True)


@pytest.mark.slow
def test_processes_that_start_and_write_one_log_together_lose_nothing(log, location, files):
    script = (
        "import sys, haztrace\n"
        "with haztrace.open(sys.argv[1]) as log:\n"
        "    log.import_files(sys.argv[2])\n"
        "    for n in range(10): log.set('H1', {f'{sys.argv[3]}{n}': 'x'})"
    )
    items = files.graph("H1")[0]
    writers = [subprocess.Popen([sys.executable, "-c", script, location, items, name]) for name in "abcd"]
    assert [writer.wait(timeout=180) for writer in writers] == [0] * 4
    assert (len(log.show("H1").item.fields), log.verify().entries, log.verify().ok) == (40, 41, True)


@pytest.mark.usefixtures("store")
@pytest.mark.slow
def test_threads_may_share_one_object(log):
    def edit_and_read(number):
        log.set("H1", {f"note {number}": "x"})
        return log.trace("H1").verdict

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(edit_and_read, range(20))) == {"incomplete"}
    assert len(log.show("H1").item.fields) == 20


def test_an_import_is_checked_again_if_another_lands_first(log, location, files):
    log.import_files(*files.graph("H1 ARISES_IN S1"))
    year = files.csv("year.csv", "system,start,end,hours", "S1,2024-01-01,2024-12-31,1000")
    month = files.csv("month.csv", "system,start,end,hours", "S1,2024-03-01,2024-03-31,80")

    def colleague_gets_in_first(news):
        if news.startswith("Writing"):
            with haztrace.open(location) as other:
                other.import_files(month)

    with pytest.raises(haztrace.InputError, match="overlap"):
        log.import_files(year, progress=colleague_gets_in_first)
    assert len(log.list("Exposure")) == 1
