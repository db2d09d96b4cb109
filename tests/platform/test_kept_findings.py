"""What the pages keep from one write to the next is always what a fresh calculation gives."""

from dataclasses import replace
from importlib import import_module
from itertools import count
from pathlib import Path

import pytest

from haztrace.analysis.rulebook import REPORTED_RULES, RULES, evaluate
from haztrace.log.base import LogBase
from haztrace.log.browser import Browser
from haztrace.queries.browsing import kept_findings, overview
from haztrace.queries.hazards import progress
from haztrace.queries.snapshots import whole_log
from tests.hazards.closing_troubles import add_closing_troubles, add_forgotten_things
from tests.hazards.random_project import RandomProject
from tests.programme.support import ALL, ready_project, require
from tests.support import CHAIN

TROUBLES = sorted(path.stem for path in (Path(__file__).parents[1] / "programme").glob("*_troubles.py"))


def require_kept_is_fresh(transaction):
    transaction.frozen_at = transaction.now()
    kept = kept_findings.whole_log_for_pages(transaction)
    assert evaluate(kept, REPORTED_RULES) == evaluate(whole_log(transaction), REPORTED_RULES)
    answers = overview.overview(transaction), progress.progress(transaction)
    transaction.memory = {}
    assert answers == (overview.overview(transaction), progress.progress(transaction))


def check_after_writes(monkeypatch, every):
    commit = LogBase._commit
    writes = count()

    def checked(log, *arguments):
        receipt = commit(log, *arguments)
        if next(writes) % every == 0:
            log._read(require_kept_is_fresh)
        return receipt

    monkeypatch.setattr(LogBase, "_commit", checked)


@pytest.mark.slow
def test_it_follows_each_trouble_of_a_hazard_log(local, files, monkeypatch):
    check_after_writes(monkeypatch, every=3)
    local.init("arema")
    project = RandomProject(local, files, seed=1)
    project.add_rare_troubles()
    add_closing_troubles(project.log)
    add_forgotten_things(project.log, files)


@pytest.mark.slow
@pytest.mark.parametrize("topic", TROUBLES)
def test_it_follows_each_trouble_of_the_safety_programme(local, files, topic, monkeypatch):
    require(ready_project(local, files), *ALL)
    check_after_writes(monkeypatch, every=1)
    import_module(f"tests.programme.{topic}").add_troubles(local, files)


def with_rule(monkeypatch, function):
    rule = replace(RULES["risk-misstated"], function=function)
    monkeypatch.setattr(kept_findings, "_ON_EACH_ITEM", [rule])
    return lambda transaction: kept_findings.whole_log_for_pages(transaction).findings_of(rule)


def test_a_rule_is_called_again_only_for_what_a_write_can_affect(local, files, monkeypatch):
    called = []
    findings = with_rule(monkeypatch, lambda log, hazard: called.append(hazard.id) or [hazard.title])
    local.import_files(*files.graph(CHAIN + "; M2 MITIGATES H2"))
    local._read(findings)
    called.clear()
    local.set("H2", {"title": "Reworded"})
    assert [finding.message for finding in local._read(findings)] == ["Title of H1", "Reworded"]
    assert called == ["H2"]


@pytest.mark.parametrize("look", [lambda log: log.now, lambda log: len(log.of_kind("Document"))])
def test_a_rule_that_looks_at_the_clock_or_at_other_items_is_not_kept(local, files, time, monkeypatch, look):
    findings = with_rule(monkeypatch, lambda log, hazard: [str(look(log))])
    local.import_files(*files.graph(CHAIN))
    before = local._read(findings)
    time.advance(minutes=1)
    local.add("Document", "D1", {"title": "About something else"})
    assert local._read(findings) != before


def test_adopting_a_requirement_reaches_the_pages(local, files):
    ready_project(local, files).add("Hazard", "H2", {"title": "Keeps the log from being ready"})
    Browser(local).overview()
    require(local, *ALL)
    assert Browser(local).overview().readiness == local.readiness()
