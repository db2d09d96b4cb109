"""The derived properties in the graph always say what a fresh calculation says."""

import pytest

import haztrace
from haztrace.graph_schema.kinds import KINDS
from haztrace.log.browser import Browser
from haztrace.platform import embedded_transaction, neo4j_building
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.properties import DERIVED, holds_at
from haztrace.queries.derived import updating
from haztrace.queries.derived.calculating import of_whole_log
from haztrace.queries.derived.stored import read_stored
from tests.evidence.crossing import Crossing
from tests.hazards.random_project import RandomProject
from tests.hazards.support import close, prepare
from tests.platform.random_edits import RandomEdits
from tests.platform.test_kept_findings import require_kept_is_fresh
from tests.support import CHAIN

STATE = "MATCH (h:Hazard) RETURN h.verdict AS verdict, h.status AS status"


def stored(log):
    """As a program that reads the graph directly sees them."""
    return log._read(read_stored, None)


def state(log):
    (row,) = log.cypher(STATE).rows
    return row["verdict"], row["status"]


def play(log, files, time, seed, edits):
    session = RandomEdits(log, files, time, seed)
    done = []
    moments = []
    for _ in range(edits):
        done.append(session.edit())
        kept = stored(log)
        moments.append((log._head().seq, time.time))
        fresh = log._read(of_whole_log)
        for item in kept.keys() | fresh.keys():
            if holds_at(kept.get(item, {}), time.time):
                assert kept.get(item) == fresh.get(item), (item, done)
        assert Browser(log).findings() == log.check(), done
        log._read(require_kept_is_fresh)
        network = log.network()
        suspects = {(link.from_id, link.type, link.to_id) for link in network.links if link.suspect}
        assert set(Browser(log).suspect_links()) == suspects
        assert log.list("Hazard") == tuple(item for item in network.items if item.kind == "Hazard"), done
    assert Browser(log).overview().readiness == log.readiness()
    assert log.verify().problems == ()
    return moments


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_they_agree_with_a_fresh_calculation_after_every_edit_and_in_the_past(local, files, time, seed, monkeypatch):
    monkeypatch.setattr(embedded_transaction, "_MOST_TO_UNDO", 1)
    for entry, moment in play(local, files, time, seed, 70)[::6]:
        with local._scratch(entry, moment) as rewound:  # it verifies only if it is what a replay gives
            assert rewound.verify().problems == ()
            assert rewound.list("Hazard") == tuple(item for item in rewound.network().items if item.kind == "Hazard")


@pytest.mark.slow
def test_they_agree_on_neo4j_too(database, files, time):
    with haztrace.open(database.uri, user="tester") as log:
        log.init()
        play(log, files, time, 6, 30)


@pytest.fixture
def periodic(log, files, time):
    """A closed hazard that rests on a test which falls due within 30 days."""
    log.import_files(files.csv("test.csv", "id,kind,title,interval_days", "T1,Test,Title of T1,30"))
    prepare(log, files)
    close(log)
    return log


def test_a_hazard_carries_its_answers(periodic, time):
    properties = stored(periodic)["H1"]
    days_left = (properties.pop("verdict_until") - time.time.timestamp()) / 86_400
    assert 15 < days_left < 18
    hazard = periodic.show("H1").item
    assert properties == {
        "verdict": "verified",
        "status": "closed",
        "needs_review": False,
        "initial_risk": hazard.initial_risk,
        "residual_risk": hazard.residual_risk,
        "safety_critical": True,
    }


def test_an_expired_pass_is_never_shown_verified_even_with_no_write(periodic, time):
    time.advance(days=20)
    (hazard,) = periodic.list("Hazard")
    assert (hazard.verdict, hazard.status, len(hazard.needs_review)) == ("stale", "pending", 1)
    assert periodic.verify().ok
    assert state(periodic) == ("stale", "pending")


def test_any_write_derives_again_what_has_expired(periodic, time):
    time.advance(days=20)
    periodic.add("Document", "D1", {"title": "About something else"})
    assert stored(periodic)["H1"]["verdict"] == "stale"


def test_a_clock_that_was_ahead_leaves_no_mark(periodic, time):
    time.advance(days=20)
    assert state(periodic) == ("stale", "pending")
    time.advance(days=-20)
    assert periodic.list("Hazard")[0].status == "closed"
    assert state(periodic) == ("verified", "closed")


def test_a_view_of_the_past_has_the_answers_of_its_time(periodic, files, time):
    periodic.baseline("Before")
    time.advance(days=20)
    periodic.import_files(files.runs("T1 fail 2025-06-20"))
    assert (state(periodic), state(periodic.as_of("Before"))) == (("failed", "pending"), ("verified", "closed"))


def test_a_rebuild_fills_them_in_batches(periodic, monkeypatch):
    monkeypatch.setattr(neo4j_building, "BATCH_OPERATIONS", 4)
    before = stored(periodic)
    assert periodic.verify(rebuild=True).ok
    assert stored(periodic) == before


def test_a_restore_fills_them(log, files, time, tmp_path):
    with haztrace.open(tmp_path / "other.db", user="tester") as other:
        other.import_files(*files.graph(CHAIN, "T1 fail 2025-06-01"))
        other.backup(tmp_path / "backup.jsonl")
        log.restore(tmp_path / "backup.jsonl")
        assert stored(log) == stored(other) != {}


@pytest.mark.parametrize(
    ("forgery", "problem"),
    [
        ("MATCH (n:Hazard) SET n.verdict = 'verified'", "Item H1 differs from a fresh calculation in verdict."),
        ("MATCH (n:Hazard) SET n.status = 'closed'", "Item H1 differs from a fresh calculation in status."),
        ("MATCH (n:Component) SET n.verdict = 'failed'", "Item E1 differs from a fresh calculation in verdict."),
        ("MATCH ()-[l:MITIGATES]->() SET l.suspect = true", "The link M1 MITIGATES H1 differs from a fresh calc"),
    ],
)
def test_verify_finds_a_forged_one_and_nothing_signed_reads_it(log, files, forgery, problem):
    log.import_files(*files.graph(CHAIN, "T1 fail 2025-06-01"))
    log._store.write(lambda transaction: transaction.graph.query(forgery))
    (found,) = log.verify().problems
    assert found.startswith(problem)
    assert (log.trace("H1").verdict, log.readiness().ready) == ("failed", False)
    assert log.verify(rebuild=True).ok


def test_a_link_is_suspect_until_it_is_reviewed(log, files):
    def suspects():
        return [row["type"] for row in log.cypher("MATCH ()-[l]->() WHERE l.suspect RETURN type(l) AS type").rows]

    log.import_files(*files.graph(CHAIN))
    log.set("M1", {"title": "Reworded"})
    assert sorted(suspects()) == ["IMPLEMENTS", "MITIGATES"]
    log.review("H1")
    assert suspects() == ["IMPLEMENTS"]
    log.set("M1", {"title": "Title of M1"})
    assert suspects() == ["MITIGATES"]


def test_users_own_fields_of_those_names_stay_readable(log):
    log.init()
    own = {"title": (None, "Stop"), "verdict": (None, "Fine"), "verdict_until": (None, "May")}
    log._store.commit(ChangeSet("old", "", [Operation("add", "R1", "Requirement", own)], 1))
    assert log.list("Requirement")[0].fields == {"verdict": "Fine", "verdict_until": "May"}
    (row,) = log.cypher("MATCH (r:Requirement) RETURN r.verdict AS ours, r.custom_verdict AS theirs").rows
    assert row == {"ours": "incomplete", "theirs": "Fine"}


def test_no_kind_declares_a_field_of_those_names():
    assert [kind.name for kind in KINDS.values() if kind.fields.keys() & set(DERIVED)] == []


def test_a_write_derives_only_what_it_can_affect(local, files, monkeypatch):
    local.import_files(*files.graph(CHAIN + "; M2 MITIGATES H2; T2 VERIFIES M2"))
    derived = []
    monkeypatch.setattr(updating, "fill", lambda transaction, ids: derived.extend(ids) or 0)
    local.set("T2", {"title": "Reworded"})
    assert sorted(derived) == ["H2", "M2", "T2"]


def test_the_past_has_a_failure_that_only_the_clock_has_answered_since(log, files, time):
    crossing = Crossing(log, files, time)
    crossing.play("U1 E1 version=1.0; T1 pass 01; T1 fail 02 U1; set U1 removed=2025-06-20")
    log.baseline("Before")
    assert state(log) == ("failed", "open")
    time.advance(days=10)
    assert state(log) == ("verified", "open")
    assert log.as_of("Before").list("Hazard")[0].verdict == "failed"
    assert [(one.old, one.new) for one in log.diff("Before").differences] == [("failed", "verified")]


@pytest.mark.slow
def test_they_and_the_pages_findings_follow_edits_of_every_kind_and_link(example, files):
    project = RandomProject(example, files, seed=1)
    attempt = project._try

    def checked(edit, *arguments):
        attempt(edit, *arguments)
        if project.random.random() < 0.25:
            assert stored(example) == example._read(of_whole_log)
            assert Browser(example).findings() == example.check()

    project._try = checked
    project.disturb()
