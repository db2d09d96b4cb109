"""Helpers for the tests on changes."""

import random

import networkx

from tests.support import KIND_BY_LETTER

JUDGEMENTS = dict.fromkeys(
    ["failure_consequence", "novelty", "complexity", "monitoring", "reversibility", "additionality"], "Considered"
)
FLEET = (
    "M1 MITIGATES H1; R1 IMPLEMENTS M1; T1 VERIFIES R1; E1 SATISFIES R1; "
    "U1 INSTANCE_OF E1; U2 INSTANCE_OF E1; U3 INSTANCE_OF E1; "
    "R2 MITIGATES H2; T2 VERIFIES R2; E2 SATISFIES R2"
)
KINDS = KIND_BY_LETTER | {"G": "FaultEvent", "N": "Assumption", "B": "Barrier"}
COUNTS = {"H": 12, "A": 3, "C": 6, "M": 7, "R": 16, "T": 16, "E": 12, "U": 7, "F": 5, "S": 3, "D": 2, "N": 2, "G": 6}
COUNTS["B"] = 2
SHAPES = {
    **{"C CAUSES H": 6, "H CAUSES H": 3, "H LEADS_TO A": 6, "H ARISES_IN F": 5, "H ARISES_IN S": 5},
    **{"M MITIGATES H": 5, "M MITIGATES C": 3, "R MITIGATES H": 4, "R MITIGATES C": 2, "R IMPLEMENTS M": 7},
    **{"R REFINES R": 7, "T VERIFIES R": 17, "T VERIFIES M": 3, "E SATISFIES R": 10, "E PERFORMS F": 3},
    **{"E FAILS_AS C": 2, "E PART_OF E": 5, "E PART_OF S": 4, "F PART_OF F": 2, "F PART_OF S": 2, "S PART_OF S": 1},
    **{"U INSTANCE_OF E": 7, "D SUPPORTS R": 2, "D SUPPORTS E": 1, "N SUPPORTS H": 2, "R RELATES_TO H": 2},
    **{"E MODELLED_BY G": 2, "C MODELLED_BY G": 1, "H MODELLED_BY G": 1, "G INPUT_OF G": 4, "G TOP_EVENT_OF H": 2},
    "B GUARDS H": 2,
}


def fleet(log, files):
    """Three units at version 1 behind the verified hazard H1, and H2 apart from them."""
    log.import_files(*files.graph(FLEET, "T1 pass 2025-01-10 U1", "T2 pass 2025-01-10")[:2])
    rows = (f"U{n},ConfigItem,Title of U{n},1,Train {n}" for n in (1, 2, 3))
    log.import_files(files.csv("units.csv", "id,kind,title,version,location", *rows), why="Entered")
    log.review("E1")
    log.import_files(files.runs("T1 pass 2025-06-15 U1", "T2 pass 2025-01-10"))
    log.set_roles("tester", "administrator", "safety authority")


def approve(log, change, significant=False):
    log.assess_change(change, JUDGEMENTS, significant=significant)
    log.approve_change(change)


def random_project(seed, log, files):
    """Plain tables with loops, diamonds, shared tests and retired items. Returns the live graph."""
    chance, graph = random.Random(seed), networkx.MultiDiGraph()
    ids = {letter: [f"{letter}{number}" for number in range(count)] for letter, count in COUNTS.items()}
    graph.add_nodes_from(item for group in ids.values() for item in group)
    for shape, count in SHAPES.items():
        start, link_type, end = shape.split()
        for _ in range(count):
            pair = chance.choice(ids[start]), chance.choice(ids[end])
            if pair[0] != pair[1]:
                graph.add_edge(*pair, key=link_type)
    runs = {
        f"{test} {chance.choice(['pass'] * 9 + ['fail'])} 2025-01-{chance.choice([10, 11])} "
        + chance.choice(["", *chance.sample(ids["U"], 2)])
        for test in ids["T"]
        for _ in range(chance.randint(0, 3))
    }
    log.import_files(
        files.csv("items.csv", "id,kind,title", *(f"{item},{KINDS[item[0]]},Title of {item}" for item in graph)),
        files.csv("links.csv", "from,type,to", *(f"{a},{kind},{b}" for a, b, kind in graph.edges(keys=True))),
        files.runs(*sorted(runs)),
    )
    for item in chance.sample(sorted(graph), 4):
        log.retire(item)
        graph.remove_node(item)
    return graph
