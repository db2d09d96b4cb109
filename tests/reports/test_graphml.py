import networkx

from haztrace.reports.graphml import write_graphml
from tests.support import CHAIN, refusal


def test_networkx_reads_every_item_and_link_back(log, files, tmp_path):
    log.import_files(*files.graph(f"{CHAIN}; T1 RELATES_TO R1", "T1 pass 2025-01-10"))
    log.set("H1", {"title": '<b> & "Ωμέγα"\n Поезд', "threshold": 1e-9, "a <field>": "x"})
    log._read(write_graphml, tmp_path / "log.graphml")
    graph, network = networkx.read_graphml(tmp_path / "log.graphml"), log.network()
    assert set(graph) == {item.id for item in network.items}
    assert {(a, data["type"], b, data["suspect"]) for a, b, data in graph.edges(data=True)} == {
        (link.from_id, link.type, link.to_id, link.suspect) for link in network.links
    }
    expected = {"title": '<b> & "Ωμέγα"\n Поезд', "threshold": 1e-9, "a <field>": "x", "verdict": "stale"}
    assert expected.items() <= graph.nodes["H1"].items()
    assert graph.graph["head"] == log.verify().head


def test_a_missing_folder_is_named(local, tmp_path):
    local.init()
    assert "cannot be written" in refusal(local._read, write_graphml, tmp_path / "nowhere" / "log.graphml")
