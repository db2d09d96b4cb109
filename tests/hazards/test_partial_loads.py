"""Every declared rule finds the same on an item whether it sees the whole log or only what it says that it needs."""

import random
from collections import defaultdict
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import pytest

import haztrace
from haztrace.analysis.rulebook import DECLARATIONS, RULES, evaluate
from haztrace.analysis.rules import Needs
from haztrace.queries.snapshots import part_of_log, whole_log
from tests.hazards.closing_troubles import add_closing_troubles, add_forgotten_things
from tests.hazards.random_project import RandomProject
from tests.programme.support import ALL, ready_project, require

ROUNDS = 2
# The declarations that this project cannot make fire, by the name of their function, and why.
SILENT = {}
PROGRAMME_RULES = [rule for rule in DECLARATIONS if rule.area == "programme"]
OTHER_RULES = [rule for rule in DECLARATIONS if rule.area not in ("programme", "argument")]  # see tests/argument


def compare(transaction, rules, chance):
    """Returns the functions that found something. A rule that needs the whole log always gets it, so has no part."""
    transaction.frozen_at = transaction.now()
    whole = whole_log(transaction)
    fired = set()
    for rule in rules:
        expected = defaultdict(list)
        for finding in evaluate(whole, [rule]):
            expected[finding.item].append(finding)
            fired.add(rule.function.__name__)
        if Needs.WHOLE_LOG in rule.needs:
            continue
        for node in some_items(transaction, whole, rule, expected, chance):
            part = part_of_log(transaction, [node], [rule])
            assert evaluate(part, [rule]) == expected[node.id], f"{rule.function.__name__} needs more than it declares"
    return fired


def some_items(transaction, whole, rule, expected, chance):
    """Some with a finding, and some of the same kinds without."""
    found = transaction.graph.nodes(chance.sample(sorted(expected), min(4, len(expected))))
    nodes = list(found.values())
    for kind in sorted({node.kind for node in nodes} | set(rule.each)):
        clear = sorted(node.id for node in whole.of_kind(kind) if node.id not in expected)
        nodes += [whole.graph.nodes[item] for item in chance.sample(clear, min(3, len(clear)))]
    return nodes


@pytest.mark.slow
def test_a_partial_load_gives_the_findings_of_the_whole_log(example, local, files):
    local.init("arema")
    small = RandomProject(local, files, seed=1)
    fired = local._read(compare, OTHER_RULES, small.random)
    small.add_rare_troubles()
    add_closing_troubles(small.log)
    add_forgotten_things(small.log, files)
    example.set("C-RBC-HW", {"version": "C"})  # after the rates of its trees were allocated
    for log, project in ((local, small), (example, RandomProject(example, files, seed=2))):
        fired |= log._read(compare, OTHER_RULES, project.random)
        for _ in range(ROUNDS):
            project.disturb()
            fired |= log._read(compare, OTHER_RULES, project.random)
    silent = {rule.function.__name__ for rule in OTHER_RULES} - fired
    assert silent <= SILENT.keys(), "These found nothing: " + ", ".join(sorted(silent - SILENT.keys()))


@pytest.mark.slow
def test_the_same_holds_for_the_safety_programme(files, tmp_path):
    """Each tests/programme/*_troubles.py has `add_troubles(log, files)`, and gets a ready project of its own."""
    fired = set()
    for path in sorted((Path(__file__).parents[1] / "programme").glob("*_troubles.py")):
        with haztrace.open(tmp_path / f"{path.stem}.db") as log:
            require(ready_project(log, files), *ALL)
            import_module(f"tests.programme.{path.stem}").add_troubles(log, files)
            fired |= log._read(compare, PROGRAMME_RULES, random.Random(0))
    silent = {rule.function.__name__ for rule in PROGRAMME_RULES} - fired
    assert not silent, "These found nothing: " + ", ".join(sorted(silent))


def test_a_rule_that_declares_too_little_is_caught(example):
    careless = replace(RULES["orphan"], needs=Needs.ITEM)
    with pytest.raises(AssertionError, match="orphan needs more than it declares"):
        example._read(compare, [careless], random.Random(0))


def test_each_name_is_declared_once():
    names = [rule.name for rule in DECLARATIONS if not rule.is_further_case]
    assert sorted(names) == sorted({rule.name for rule in DECLARATIONS})
