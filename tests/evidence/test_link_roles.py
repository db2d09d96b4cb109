"""A link type's roles are all that says what it means, so a partial load gives the whole graph's answer."""

import subprocess
import sys
from pathlib import Path

import pytest

import haztrace
from haztrace.graph_schema.links import LINK_TYPES, links_with
from haztrace.queries.link_lists import underived_lists, with_derived_lists
from tests.evidence.link_trials import assert_every_view_agrees, build, trials_of, try_in_a_new_log

ROOT = Path(__file__).parents[2]
QUERIES = {path.relative_to(ROOT): path.read_text(encoding="utf-8") for path in (ROOT / "haztrace").rglob("*.cypher")}
# It needs a process of its own, because the declarations must change before anything is derived from them.
WITH_THE_EVIDENCE_ROLE = """
import dataclasses, sys
from haztrace.graph_schema.declared import LINK_TYPES
lacking = [name for name, link_type in LINK_TYPES.items() if not link_type.has_role("evidence")]
for name in lacking:
    LINK_TYPES[name] = dataclasses.replace(LINK_TYPES[name], roles={"evidence", *LINK_TYPES[name].roles})
from tests.evidence.link_trials import try_in_a_new_log
trials = try_in_a_new_log(sys.argv[1], lacking)
assert trials and all(trial.passes_on_the_gap() for trial in trials)
"""


@pytest.mark.parametrize("link_type", LINK_TYPES)
@pytest.mark.slow
def test_every_view_agrees_on_each_link_type(tmp_path, link_type):
    assert try_in_a_new_log(tmp_path / "log.db", [link_type])


@pytest.mark.slow
def test_every_view_agrees_on_neo4j(database):
    trials = [trials_of(link_type)[0] for link_type in LINK_TYPES]
    with haztrace.open(database.uri) as log:
        build(log, trials)
        assert_every_view_agrees(log, trials)


@pytest.mark.slow
def test_the_evidence_role_is_enough_for_every_view_to_follow_a_link(tmp_path):
    command = [sys.executable, "-c", WITH_THE_EVIDENCE_ROLE, tmp_path / "log.db"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_a_role_brings_the_weaker_ones():
    assert links_with("equipment") < links_with("evidence") < links_with("approval") < links_with("impact")


def test_the_lists_in_the_cypher_files_are_current():
    outdated = [path for path, query in QUERIES.items() if with_derived_lists(query) != query]
    assert outdated == [], "Run python tools/link_lists.py."


def test_every_list_in_a_cypher_file_is_derived():
    underived = {path: underived_lists(query) for path, query in QUERIES.items() if underived_lists(query)}
    assert underived == {}, "Put a comment such as `// links: evidence + GUARDS` on the line above each list."


def test_a_list_is_rewritten_from_its_comment():
    query = "// links: run + CAUSES - RAN_ON\nMATCH (a)-[l:OLD*0..4]->(b)\nMATCH (b)-[:GUARDS|PREVENTS]->(c)"
    assert with_derived_lists(query) == query.replace("OLD", "CAUSES|RESULT_OF")
    assert underived_lists(query) == ["GUARDS|PREVENTS"]
