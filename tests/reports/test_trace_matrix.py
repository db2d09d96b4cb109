import random

import pytest

from haztrace.reports.evidence.trace_rows import worst_verdict
from tests.reports.support import worksheet, written
from tests.support import CHAIN, refusal


def ways(rows):
    return [
        (row.hazard, row.cause, row.mitigation, row.requirement, row.test, row.outcome, row.verdict) for row in rows
    ]


def test_every_way_down_has_a_row_and_so_has_every_dead_end(log, files):
    sketch = f"{CHAIN}; R2 REFINES R1; T2 VERIFIES R2; M2 MITIGATES C1; C1 CAUSES H1; H2 CAUSES H1; T3 VERIFIES R3"
    log.import_files(*files.graph(sketch, "T1 fail 2025-01-10", "T1 pass 2025-02-10", "T2 fail 2025-01-10"))
    assert ways(log.trace_matrix()) == [
        ("H1", None, "M1", "R1", "T1", "pass", "verified"),
        ("H1", None, "M1", "R2", "T2", "fail", "failed"),
        ("H1", "C1", "M2", None, None, None, "incomplete"),
        ("H1", "H2", None, None, None, None, "incomplete"),
        ("H2", None, None, None, None, None, "incomplete"),
        (None, None, None, "R3", "T3", None, "incomplete"),
    ]
    assert log.trace_matrix("H1") == log.trace_matrix()[:4]
    assert "not a live hazard" in refusal(log.trace_matrix, "M1")


def test_a_pass_behind_changed_equipment_is_not_shown_as_verified(local, files):
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))
    local.set("E1", {"version": "2"})
    (row,) = worksheet(written(local, "trace-matrix", format="xlsx"), "Hazards to tests")
    assert row["Evidence"] == "stale"
    assert "E1 satisfies R1 is suspect" in row["Finding"]


def test_the_reverse_names_each_test_once_with_all_its_hazards(local, files):
    local.import_files(*files.graph(f"{CHAIN}; M1 MITIGATES H2; T2; R2 IMPLEMENTS M1", "T1 pass 2025-01-10"))
    rows = worksheet(written(local, "trace-matrix", format="xlsx"), "Tests to hazards")
    assert [(row["Test"], row["Hazard"], row["Evidence"]) for row in rows] == [
        ("T1: Title of T1", "H1, H2", "verified"),
        ("T2: Title of T2", "no hazard", "incomplete"),
        ("no test", "H1, H2", "incomplete"),
    ]


def test_diamonds_do_not_multiply_the_rows(local, files):
    steps = [f"R{n + 1}{a} REFINES R{n}{b}" for n in range(30) for a in "ab" for b in "ab"]
    local.import_files(*files.graph("; ".join(["R0a MITIGATES H1", "R0b MITIGATES H1", *steps])))
    assert len(local.trace_matrix()) == len(steps) + 2


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.slow
def test_a_hazards_worst_row_is_its_verdict(local, files, seed):
    generator = random.Random(seed)
    types = "M MITIGATES H,M MITIGATES C,R MITIGATES H,C CAUSES H,H CAUSES H,R IMPLEMENTS M,R REFINES R,T VERIFIES R"
    types += ",T VERIFIES R,T VERIFIES R,T VERIFIES M,E SATISFIES R,E FAILS_AS C,D SUPPORTS M,D SUPPORTS T,E PART_OF E"
    links = {
        f"{a}{i} {name} {b}{j}"
        for a, name, b in map(str.split, types.split(","))
        for i, j in (generator.sample(range(5), 2) for _ in range(2))
    }
    tests = sorted({word for link in links for word in link.split() if word[0] == "T"})
    runs = [f"{test} {generator.choice(['pass'] * 9 + ['fail'])} 2025-01-10" for test in tests]
    local.import_files(*files.graph("; ".join(sorted(links)), *runs))
    local.set(generator.choice(sorted(links)).split()[0], {"title": "Changed"})
    rows = local.trace_matrix()
    for hazard in local.list("hazards"):
        assert worst_verdict(row.verdict for row in rows if row.hazard == hazard.id) == hazard.verdict
    assert set(tests) == {row.test for row in rows} - {None}
