import pytest

from haztrace.platform.graph import Graph
from tests.support import CHAIN, pairs

WORLD = (
    f"{CHAIN}; H1 CAUSES H0; H9 CAUSES H0; H0 LEADS_TO A1; H0 ARISES_IN S2; H1 ARISES_IN F1; F1 PART_OF S1; "
    "H8 ARISES_IN F1; C1 CAUSES H1; H2 CAUSES H1; H2 ARISES_IN S3; M1 MITIGATES H7; E2 PERFORMS F1; D1 SUPPORTS M1"
)


def ids(trace):
    return {item.id for item in trace.items if item.kind != "TestRun"}


def test_a_hazard_is_traced_down_and_up_but_not_sideways(log, files):
    log.import_files(*files.graph(WORLD, "T1 fail 2025-01-01", "T1 pass 2025-01-10"))
    trace = log.trace("H1")
    assert ids(trace) == {"H1", "M1", "R1", "T1", "E1", "D1", "C1", "H2", "S3", "H0", "A1", "S2", "F1", "S1"}
    assert [item.fields["date"] for item in trace.items if item.kind == "TestRun"] == ["2025-01-10"]
    assert {end for link in trace.links for end in (link.from_id, link.to_id)} == {item.id for item in trace.items}


def test_a_test_is_traced_to_why_it_exists(log, files):
    log.import_files(*files.graph(WORLD))
    assert ids(log.trace("T1")) == {"T1", "R1", "M1", "H1", "H7", "H0", "A1", "S2", "F1", "S1"}


def test_a_component_reaches_the_hazards_of_its_function(log, files):
    log.import_files(*files.graph(WORLD))
    trace = log.trace("E2")
    assert (trace.verdict, ids(trace)) == (None, {"E2", "F1", "S1", "H1", "H8", "H0", "A1", "S2"})


@pytest.mark.slow
def test_every_item_can_be_traced_and_shown(cli, log, files):
    log.import_files(*files.graph(f"{WORLD}; U1 INSTANCE_OF E1", "T1 pass 2025-01-10 U1"))
    for item in log.network().items:
        assert item.title in cli("trace", item.id).stdout
        assert item.id in cli("show", item.id).stdout


def test_diamonds_do_not_multiply_the_work(log, cli, files, monkeypatch):
    layers = 40  # 2**40 paths
    ladder = [f"R{n + 1}{a} REFINES R{n}{b}" for n in range(layers) for a in "ab" for b in "ab"]
    ends = f"R0a MITIGATES H1; T1 VERIFIES R{layers}a; T1 VERIFIES R{layers}b"
    log.import_files(*files.graph("; ".join([*ladder, ends]), "T1 fail 2025-01-10"))
    rows, query = [], Graph.query

    def counting(self, cypher, **parameters):
        result = query(self, cypher, **parameters)
        rows.extend(result)
        return result

    monkeypatch.setattr(Graph, "query", counting)
    trace = log.trace("H1")
    assert (trace.verdict, len(trace.reasons)) == ("failed", 1)
    assert len(rows) < 2 * len(ladder)
    assert len(cli("trace", "H1").stdout.splitlines()) < 2 * len(ladder)


@pytest.mark.slow
def test_a_chain_deeper_than_pythons_stack(log, cli, files):
    chain = "; ".join(f"R{n + 1} REFINES R{n}" for n in range(1100))
    log.import_files(*files.graph(f"{chain}; T1 VERIFIES R1100", "T1 fail 2025-01-10"))
    assert "Test T1 failed" in cli("trace", "R0").stdout


def test_check_names_each_kind_of_gap(log, files):
    sketch = (
        f"{CHAIN}; H2 LEADS_TO A1; M2 MITIGATES H1; R2 MITIGATES H1; T2 VERIFIES R1; "
        "T3; E2; R3 REFINES R4; R4 REFINES R3"
    )
    log.import_files(*files.graph(sketch, "T1 fail 2025-01-10", "T3 pass 2025-01-10"))
    assert pairs(log.check()) == {
        ("test-failed", "T1"),
        ("test-never-run", "T2"),
        ("hazard-without-mitigation", "H2"),
        ("mitigation-without-requirement-or-test", "M2"),
        ("requirement-unverified", "R2"),
        ("requirement-unallocated", "R2"),
        ("loop", "R3"),
        ("orphan", "T3"),
        ("orphan", "E2"),
    }


def test_results_convert_to_pandas_and_networkx(log, files):
    log.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))
    assert log.list("hazards").to_pandas().loc[0, ["id", "verdict"]].tolist() == ["H1", "verified"]
    graph = log.trace("H1").to_networkx()
    assert graph.nodes["R1"]["kind"] == "Requirement"
    assert graph.edges["M1", "H1", "MITIGATES"] == {"type": "MITIGATES", "suspect": False}
    assert log.check().to_pandas().empty
    assert log.cypher("MATCH (h:Hazard) RETURN h.id AS id").to_pandas()["id"].tolist() == ["H1"]
