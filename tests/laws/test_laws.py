"""The seven laws of docs/verdicts.md, on random projects. No test here knows a rule: each compares answers.

Set HAZTRACE_LAW_SEEDS to try more projects.
"""

import os
from contextlib import ExitStack
from itertools import count

import pytest

import haztrace
from tests.laws.projects import JUDGED, Project, answers, improved

pytestmark = pytest.mark.slow
SEEDS = range(int(os.environ.get("HAZTRACE_LAW_SEEDS", "2")))

FAILURES = ("run {test} fail @0 {unit}", "run {test} error @0", "report @0 test_{test}:failure unit={spare}")
EXCEEDANCE = "table id,hazard,start,end,count {new},{hazard},@60,@40,30"
BAD_NEWS = (
    *FAILURES,
    EXCEEDANCE,
    "run {test} fail @25 {spare}",
    "occur {new} {hazard} @3",
    "occur {new} {event} @3",
    "occur {new} '' @3",
    "set {event} rate=1e-3",
    "set {hazard} residual_frequency=A",
    "add Accident {new} severity=I; link {hazard} LEADS_TO {new}",
    "add Cause {new}; link {new} CAUSES {hazard}",
    "hazard {new} {system}; link {new} CAUSES {hazard}",
    "propose {new} 'supplier notice' {design}",
    "unit {new} {design} version=3.0",
    "set {requirement} status=Deleted",
)
FORGETTING = (
    *(f"retire {{{name}}}" for name in ("test", "requirement", "mitigation", "hazard", "design", "unit", "spare")),
    *(f"retire {{{name}}}" for name in ("event", "top", "system", "accident")),
    "retire_run",
    "retire_every Occurrence",
    "retire_every Exposure",
    "unlink {test} VERIFIES {requirement}",
    "unlink {requirement} IMPLEMENTS {mitigation}",
    "unlink {mitigation} MITIGATES {hazard}",
    "unlink {unit} INSTANCE_OF {design}",
    "unlink {event} INPUT_OF {top}",
    "unlink {top} TOP_EVENT_OF {hazard}",
    "unlink {hazard} ARISES_IN {system}",
    "edit {hazard} threshold=1",
    "set {hazard} no_mitigation_reason=Rare; edit {hazard} frequency=E",
    "set {top} allocated=",
    "do withdraw_case {hazard} why=Tidying",
)
IN_ORDER = (
    "run {test} pass @0 {unit}",
    "run {test} pass @0",
    "run {test} fail @200",
    "report @0 test_{test} unit={spare}",
    "unit {new} {design} version=2.0",
    "unit {new} {design} version=V2.0; retire {new}",
    "set {requirement} comment=Read owner=Eve status=Approved",
    "do comment {hazard} Noted",
    "do baseline {new}",
    "table system,start,end,hours {system},2020-01-01,2020-12-31,1e7",
    "propose {new} ECN {design}",
    "add Document {new}",
    "edit {parent} title={new}",
    "edit {assumption} title={new}",
    "wait 10",
)
ANY_STEP = BAD_NEWS + FORGETTING + IN_ORDER


def pytest_generate_tests(metafunc):
    on_neo4j = pytest.param("neo4j", len(SEEDS), marks=pytest.mark.neo4j)
    metafunc.parametrize(
        ("location", "seed"), [*(("embedded", seed) for seed in SEEDS), on_neo4j], indirect=["location"]
    )


@pytest.fixture
def location(request, tmp_path):
    """Without the usual parameters, since Neo4j gets one seed only."""
    return request.getfixturevalue("database").uri if request.param == "neo4j" else str(tmp_path / "log.db")


@pytest.fixture
def project(log, files, time, seed, request):
    made = Project(log, files, time, f"{request.function.__name__} {seed}").build()
    yield made
    print(made.story())  # shown if the test fails


@pytest.fixture
def twin(project, files, time):
    """Makes an embedded copy of the project as it is now."""
    opened = ExitStack()
    numbers = count()

    def copy():
        backup = files.folder / f"twin{next(numbers)}.jsonl"
        project.log.backup(backup)
        log = opened.enter_context(haztrace.open(backup.with_suffix(".db")))
        log.restore(backup)
        return project.on(log)

    with opened:
        yield copy


def test_bad_news_never_helps(project):
    for _ in range(5):
        before = answers(project.log)
        project.attempt(project.random.choice(BAD_NEWS))
        assert not improved(before, answers(project.log))
        project.attempt(project.random.choice(ANY_STEP))
        project.sign_what_can_be_signed()


def test_bad_news_ends_the_signatures_that_it_is_about(project):
    chain = project.chains[-1]
    news = (*FAILURES, EXCEEDANCE, "set {hazard} residual_frequency=A", "set {accident} severity=II")
    project.take(project.random.choice(news), chain)
    assert project.log.show(chain.hazard).item.status != "closed"
    assert [waiver.state for waiver in project.log.waivers()] == ["basis changed"]


def test_forgetting_needs_a_signature(project, twin):
    """The approvers may close the hazard again, because that does not say why the trouble should not count."""
    troubles = (*FAILURES, EXCEEDANCE, "retire_every Exposure; occur {new} {hazard} @3", "edit {event} rate=1e-5")
    chain = project.chain()
    project.take(project.random.choice(troubles), chain)
    for trial in (twin(), twin(), project):
        for step in project.random.sample(FORGETTING, 4):
            trial.attempt(step, chain)
            trial.sign_what_can_be_signed()
            assert not trial.log.readiness().ready


def test_a_closed_hazard_keeps_its_duties(project):
    duties = (
        "retire {hazard}",
        "retire {accident}",
        "retire {assumption}",
        "retire {parent}",
        "unlink {hazard} ARISES_IN {system}",
        "edit {hazard} severity=IV residual_severity=IV",
    )
    chain = project.chain()
    project.take(project.random.choice(duties), chain)
    assert not project.log.readiness().ready
    project.attempt("do reopen {hazard} why=Tidying; Dana do notify {hazard} party=Railway reference=L1", chain)
    assert not project.log.readiness().ready


def test_replacing_is_changing(project, twin):
    chain = project.chain()
    old = project.random.choice([chain.mitigation, chain.requirement, chain.design, chain.parent, chain.assumption])
    edited = twin()
    edited.take(f"set {old} title=Different", chain)

    item = project.log.show(old).item
    links = [(link.from_id, link.type, link.to_id) for link in project.log.network().links]
    links = [link for link in links if old in link]
    fields = [f"{name}={item.fields[name]}" for name in ("precedence", "version") if name in item.fields]
    removal = project.random.choice([[f"retire {old}"], [f"unlink {' '.join(link)}" for link in links]])
    steps = removal + ["link " + " ".join("NEW" if end == old else end for end in link) for link in links]
    project.random.shuffle(steps)
    project.take("; ".join([" ".join(["add", item.kind, "NEW", *fields]), *steps]), chain)

    def of_the_hazard(log):
        return {name: value for name, value in answers(log).items() if name == "ready" or chain.hazard in name}

    assert not improved(of_the_hazard(edited.log), of_the_hazard(project.log))


def test_unknown_is_not_good(project, twin):
    chain = project.chain()
    losses = [
        ("set {event} rate=", ("met", chain.hazard)),
        ("tree {new},{top}", ("met", chain.hazard)),
        ("retire_every Exposure", ("in service", chain.hazard)),
        ("unlink {hazard} ARISES_IN {system}", ("in service", chain.hazard)),
        ("retire_every Exposure; occur {new} {hazard} @3", "ready"),
        ("set {hazard} residual_frequency=", "ready"),
        ("run {test} pass @0 {unit}; retire {spare}; unit {new} {design}", "ready"),
    ]
    best = answers(project.log)
    for trial, (step, answer) in zip((twin(), twin(), project), project.random.sample(losses, 3), strict=True):
        trial.take(step, chain)
        trial.sign_what_can_be_signed()
        assert answers(trial.log)[answer] < best[answer]


def test_the_log_does_not_contradict_itself(project, twin):
    chain = project.chain()
    sub_tree = "hazard HSUB {system}; link {mitigation} MITIGATES HSUB; tree SUB,HSUB,or FSUB,SUB,,9e-8,1"
    contradictions = [
        ("edit {event} rate=1e-5", (chain.top, "1e-05")),
        (sub_tree + "; link HSUB MODELLED_BY {event}", (chain.event, "HSUB")),
        ("set {hazard} residual_severity=III", (chain.hazard, chain.accident)),
        ("set {requirement} status=Obsolete", (chain.requirement, "Obsolete")),
        ("table id,hazard,start,end,count {new},{event},@60,@40,9", (chain.top,)),
    ]
    for trial, (step, named) in zip((twin(), twin(), project), project.random.sample(contradictions, 3), strict=True):
        trial.take(step, chain)
        trial.sign_what_can_be_signed()
        texts = [f"{one.item} {one.message}" for one in trial.log.readiness().blockers]
        assert any(all(word in text for word in named) for text in texts), texts


def test_every_view_agrees(project, twin):
    for _ in range(2):
        for step in project.random.sample(ANY_STEP, 3):
            project.attempt(step)
        compare_views(project)
        project.sign_what_can_be_signed()
    copy = twin().log
    assert answers(copy) == answers(project.log)
    assert copy.readiness().to_json() == project.log.readiness().to_json()


def compare_views(project):
    log = project.log
    readiness = log.readiness()
    blockers = _texts(readiness.blockers)
    assert _texts(log.check()) <= blockers | _texts(readiness.advice)
    for kind in JUDGED:
        for item in log.list(kind):
            assert item.verdict == log.trace(item.id).verdict == log.show(item.id).item.verdict
    of_systems = set()
    for system in log.list("System"):
        of_systems |= _texts(log.readiness(system.id).blockers)
    assert bool(of_systems) == bool(blockers) or not log.list("System")
    for hazard in log.list("Hazard"):
        sheet = log.sheet(hazard.id)
        assert (sheet.hazard.status, sheet.hazard.verdict) == (hazard.status, hazard.verdict)
        on_sheet = {(one.rule, one.item) for one in sheet.outstanding if one.blocks_service or one.blocks_closing}
        assert {(rule, item) for rule, item, _ in blockers if item == hazard.id} <= on_sheet
        assert _texts(one for one in sheet.outstanding if one.blocks_service and not one.blocks_closing) <= blockers
        project.attempt(f"do close {hazard.id}")
        assert (log.show(hazard.id).item.status == "closed") == (not sheet.missing)


def _texts(findings):
    return {(finding.rule, finding.item, finding.message) for finding in findings}


def test_work_that_is_in_order_stays_ready(project):
    before = answers(project.log)
    for step in project.random.sample(IN_ORDER, 8):
        project.take(step, project.chain())
        assert not improved(answers(project.log), before)


def test_a_trouble_that_is_put_right_is_cleared(project):
    mended = (
        "run {test} fail @1 {unit}; run {test} pass @0 {unit}",
        "run {test} fail @1 {unit}; retire_run; waive failure-dropped {test}",
        "edit {design} version=3.0; edit {unit} version=3.0; retire {spare}; wait 1; run {test} pass @0 {unit}",
        "edit {requirement} title=Tighter; wait 1; run {test} pass @0",
        "edit {event} rate=1e-5; edit {event} rate=1e-8",
        "occur {new} '' @3; do classify {new} {hazard}",
        "set {requirement} status=Deleted; set {requirement} status=Approved",
    )
    for step in project.random.sample(mended, 2):
        project.attempt(step, project.chains[0])
        project.wait(1)
        for chain in project.chains:
            project.take("run {test} pass @0", chain)
        project.attempt("waive procedure-unapproved {mitigation}", project.chains[-1])
        project.sign_what_can_be_signed()
        project.sound()
