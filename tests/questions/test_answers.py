"""Each ready-made question, held against the answer that Python works out, on both stores."""

from collections import Counter

import networkx
import pytest

import haztrace
from haztrace.graph_schema.links import links_with
from tests.support import CHAIN

pytestmark = pytest.mark.slow
DEPTH = 14  # the embedded engine ends an unbounded pattern at 10 links


def ladder(letter, link_type, depth=DEPTH):
    """Two items on each rung, each linked to both above it, so that the paths double at every step."""
    links = [f"{letter}{side}0 {link_type} {letter}1" for side in "ab"]
    for rung in range(depth):
        links += [f"{letter}{low}{rung + 1} {link_type} {letter}{high}{rung}" for low in "ab" for high in "ab"]
    return "; ".join(links)


def chain_of(letter, link_type):
    return "; ".join(f"{letter}{at + 1} {link_type} {letter}{at}" for at in range(20, 20 + DEPTH))


PROJECT = "; ".join(
    [
        # H1 is verified, through a long chain of requirements, by a test that must be repeated every 30 days.
        f"M1 MITIGATES H1; R20 IMPLEMENTS M1; {chain_of('R', 'REFINES')}; T1 VERIFIES R34",
        f"E20 SATISFIES R34; {chain_of('E', 'PART_OF')}; U1 INSTANCE_OF E34",
        # H20 lies above a long chain of hazards, and has a failed test.
        f"{chain_of('H', 'CAUSES')}; H20 LEADS_TO A1; C1 CAUSES H34; C2 CAUSES H34; E3 FAILS_AS C1",
        "M2 MITIGATES C1; T2 VERIFIES M2; M2 MITIGATES H2",
        f"{chain_of('S', 'PART_OF')}; F1 PART_OF S34; H3 ARISES_IN F1; E34 PERFORMS F1; H3 CAUSES H4",
        "H1 ARISES_IN S20; H1 ARISES_IN S21; H2 ARISES_IN S2; E3 PART_OF S2",
        # A loop, and a way round a retired requirement.
        "M5 MITIGATES H5; R5 IMPLEMENTS M5; R6 REFINES R5; R7 REFINES R6; R5 REFINES R7; T5 VERIFIES R7",
        "R8 IMPLEMENTS M5; R9 REFINES R8; T9 VERIFIES R9; E9 SATISFIES R9; R7 REFINES R8",
        "M2 MITIGATES H9; H9 ARISES_IN S2; C9 CAUSES H2; M9 MITIGATES C2",
    ]
)


@pytest.fixture
def project(log, files, time):
    log.import_files(*files.graph(PROJECT))
    log.set("T1", {"interval_days": 30})
    log.review("T1")
    log.set("H2", {"severity": "I", "frequency": "B"})
    log.set("M5", {"title": "Reworded"})
    time.advance(days=2)
    log.import_files(files.runs("T1 pass 2025-06-16", "T2 pass 2025-06-01", "T2 fail 2025-06-16", "T9 pass 2025-06-16"))
    for item in ("R8", "H9", "C9", "M9"):
        log.retire(item)
    return log


def column(result, name="id"):
    return [row[name] for row in result.rows]


def steps(result):
    found = [(row["from_id"], row["type"], row["to_id"]) for row in result.rows]
    assert len(set(found)) == len(found)
    return set(found)


def verdicts(log, *kinds):
    return {item.id: item.verdict for kind in kinds for item in log.list(kind)}


def graph_of(log, link_types):
    graph = networkx.MultiDiGraph()
    network = log.network()
    graph.add_nodes_from(item.id for item in network.items)
    graph.add_edges_from((link.from_id, link.to_id, link.type) for link in network.links if link.type in link_types)
    return graph


def links_below(graph, top):
    below = networkx.ancestors(graph, top) | {top}
    return {(start, link_type, end) for start, end, link_type in graph.edges(keys=True) if end in below}


def assert_verdicts_agree(log):
    """Every question that shows a verdict shows the one that Python gives."""
    expected = verdicts(log, "Hazard", "Cause", "Mitigation", "Requirement", "Test")
    for name, parameters, subject in [
        ("horizontal-tracking", {"hazard": "H1"}, "from_id"),
        ("evidence-paths", {"hazard": "H1"}, "id"),
        ("vertical-tracking-up", {"item": "T1"}, "to_id"),
        ("vertical-tracking-down", {"item": "A1"}, "from_id"),
        ("hazards-resting-on", {"equipment": "U1"}, "id"),
        ("tests-after-change", {"item": "E20"}, "id"),
        ("hazards-of-system", {"system": "S20"}, "id"),
        ("shared-mitigations", {"at_least": 1}, "id"),
    ]:
        shown = {row[subject]: row["verdict"] for row in log.query(name, parameters).rows}
        assert shown, name
        assert shown == {item: expected.get(item) for item in shown}, name
    unverified = {item: verdict for item, verdict in verdicts(log, "Hazard").items() if verdict != "verified"}
    assert {row["id"]: row["verdict"] for row in log.query("unverified-hazards").rows} == unverified


def test_verdicts_agree_before_and_after_a_pass_expires(project, time):
    assert project.trace("H1").verdict == "verified"
    assert_verdicts_agree(project)
    assert column(project.query("tests-to-repeat")) == ["T2"]
    assert [(row["id"], row["days_left"]) for row in project.query("expiring-verdicts").rows] == [("H1", 29)]
    assert project.query("expiring-verdicts", days=20).rows == ()

    time.advance(days=31)
    assert_verdicts_agree(project)
    assert project.trace("H1").verdict == "stale"
    assert column(project.query("tests-to-repeat")) == ["T1", "T2"]
    assert project.query("expiring-verdicts").rows == ()
    with project.as_of("2025-06-20") as past:
        assert "H1" not in column(past.query("unverified-hazards"))


def test_tracking_follows_every_live_link_to_any_depth(project):
    evidence = graph_of(project, links_with("evidence"))
    for hazard, latest_runs in {"H1": ["pass"], "H20": ["fail"], "H5": []}.items():
        result = project.query("horizontal-tracking", hazard=hazard)
        assert {step for step in steps(result) if step[1] != "RESULT_OF"} == links_below(evidence, hazard)
        assert [outcome for outcome in column(result, "outcome") if outcome] == latest_runs
    for hazard, test in {"H1": "T1", "H20": "T2"}.items():
        (path,) = column(project.query("evidence-paths", hazard=hazard), "path")
        assert [node["id"] for node in path["nodes"]] == networkx.shortest_path(evidence, test, hazard)[::-1]
    assert set(column(project.query("evidence-paths", hazard="H5"))) == {"T5"}

    causal = graph_of(project, {"CAUSES", "LEADS_TO", "FAILS_AS"})
    assert steps(project.query("vertical-tracking-down", item="A1")) == links_below(causal, "A1")
    upwards = graph_of(project, links_with("evidence") | {"ARISES_IN", "LEADS_TO"}).reverse()
    for item in ("T2", "H3", "T9", "T5"):
        expected = {step[::-1] for step in links_below(upwards, item)}
        assert steps(project.query("vertical-tracking-up", item=item)) == expected


def test_what_rests_on_equipment_is_what_impact_finds(project):
    assert column(project.query("hazards-resting-on", equipment="U1")) == ["H1", "H3", "H4"]
    for item in ("U1", "E20", "E3", "E9"):
        assert column(project.query("hazards-resting-on", equipment=item)) == sorted(project.impact(item).hazards)
    for item in ("U1", "E20", "E9", "R5", "R20", "T2"):
        assert column(project.query("tests-after-change", item=item)) == sorted(project.impact(item).tests)
    project.reinstate("R8")
    assert column(project.query("hazards-resting-on", equipment="E9")) == ["H5"]


def test_the_summaries_count_only_live_items(project):
    assert column(project.query("hazards-of-system", system="S20")) == ["H1", "H3"]
    assert column(project.query("hazards-of-system", system="S2")) == ["H2"]
    assert [(row["id"], row["hazards"]) for row in project.query("unmitigated-causes").rows] == [("C2", ["H34"])]
    (shared,) = project.query("shared-mitigations").rows
    assert (shared["id"], shared["ids"]) == ("M2", sorted(project.impact("M2").hazards))
    suspect = {(link.from_id, link.type, link.to_id) for link in project.network().links if link.suspect}
    assert steps(project.query("suspect-links")) == suspect > {("R5", "IMPLEMENTS", "M5")}

    by_system = {row["system"]: row for row in project.query("open-risk-by-system").rows}
    assert (by_system["S20"]["ids"], by_system["S34"]["ids"]) == (["H1", "H3"], ["H3"])
    assert (by_system["S2"]["hazards"], by_system["S2"]["risk"]) == (1, project.show("H2").to_json()["initial_risk"])
    assert by_system[None]["ids"] == sorted(set(verdicts(project, "Hazard")) - {"H1", "H2", "H3"})


def test_occurrences_are_added_up_by_month(log, files):
    log.import_files(*files.graph("C1 CAUSES H1; H2"))
    for item, subject, fields in [
        ("O1", "H1", {"date": "2025-01-03"}),
        ("O2", "H1", {"date": "2025-01-31", "start": "2025-01-10", "count": 3}),
        ("O3", "H1", {"date": "2025-02-01T10:00"}),
        ("O4", "H1", {"date": "2025-02-02"}),
        ("O5", "C1", {"date": "2025-02-02"}),
    ]:
        log.add("Occurrence", item, {"title": "Overrun", **fields})
        log.link(item, "OCCURRENCE_OF", subject)
    log.retire("O4")
    rows = log.query("occurrences-by-month").rows
    assert [(row["id"], row["month"], row["occurrences"]) for row in rows] == [
        ("H1", "2025-01", 4),
        ("H1", "2025-02", 1),
    ]


def test_paths_that_split_and_join_are_not_listed_one_by_one(log, files):
    ladders = [ladder("R", "REFINES", 40), ladder("H", "CAUSES", 40), ladder("E", "PART_OF", 40)]
    loops = "R1 REFINES Ra30; H1 CAUSES Ha30; E1 PART_OF Ea30"
    log.import_files(*files.graph("; ".join([CHAIN, *ladders, loops, "E1 SATISFIES Ra40; M1 MITIGATES Ha40"])))
    log.retire("Rb7")
    assert len(log.query("horizontal-tracking", hazard="H1").rows) > 450
    assert len(log.query("vertical-tracking-up", item="Ea40").rows) > 450
    assert len(log.query("vertical-tracking-down", item="H1").rows) == 163
    assert column(log.query("hazards-resting-on", equipment="E1")) == sorted(log.impact("E1").hazards)
    assert column(log.query("tests-after-change", item="E1")) == ["T1"]
    assert column(log.query("shared-mitigations"), "hazards") == [82]


def test_pasted_into_neo4j_no_file_calls_an_expired_pass_verified(database, files, time):
    """haztrace last wrote in 2025 by its clock. Neo4j has the real time, and nothing refreshes the verdicts."""
    with haztrace.open(database.uri) as log:
        log.import_files(*files.graph(f"{CHAIN}; H1 ARISES_IN S1; H1 LEADS_TO A1"))
        log.set("T1", {"interval_days": 30})
        log.review("T1")
        time.advance(days=2)
        log.import_files(files.runs("T1 pass 2025-06-16"))
        questions = log.questions()
    assert database.run("MATCH (h:Hazard) RETURN h.verdict AS verdict") == [{"verdict": "verified"}]
    values = {"hazard": "H1", "equipment": "E1", "system": "S1", "item": "R1", "days": 30, "at_least": 1}
    for question in questions:
        if question.name == "vertical-tracking-down":
            rows = database.run(question.cypher, item="A1")
        else:
            rows = database.run(question.cypher, **values)
        if "AS verdict" in question.cypher:
            assert {row["verdict"] for row in rows} - {None} == {"stale"}, question.name


def test_on_the_example_each_file_runs_as_pasted(example):
    for question in example.questions():
        result = example.cypher(question.cypher)
        assert not result.warnings
        assert result.rows or not question.parameters or question.name == "expiring-verdicts", question.name
    hazards = example.list("Hazard").to_json()
    unverified = sorted(hazard["id"] for hazard in hazards if hazard["verdict"] != "verified")
    assert column(example.query("unverified-hazards")) == unverified
    risks = {item: row["risk"] for row in example.query("open-risk-by-system").rows for item in row["ids"]}
    still_open = [hazard for hazard in hazards if hazard["status"] != "closed"]
    assert risks == {hazard["id"]: hazard["residual_risk"] or hazard["initial_risk"] for hazard in still_open}
    occurred = Counter()
    for row in example.query("occurrences-by-month").rows:
        occurred[row["id"]] += row["occurrences"]
    assert occurred["H-26"] == next(rate.count for rate in example.monitor() if rate.hazard == "H-26")
