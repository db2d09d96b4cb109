import pytest

from tests.changes.support import approve, fleet
from tests.support import CHAIN, refusal


def test_the_json_of_the_command(cli, files):
    cli("import", *files.graph(f"{CHAIN}; H1 CAUSES H2; H2 LEADS_TO A1; R2 MITIGATES H3; T2 VERIFIES R2"))
    entries = cli.json("verify")["entries"]
    answer = cli.json("impact", "E1")
    assert (answer["hazards"], answer["tests"], answer["accidents"]) == (["H1", "H2"], ["T1"], ["A1"])
    assert answer["paths"]["A1"] == ["E1", "R1", "M1", "H1", "H2", "A1"]
    assert answer["paths"]["T1"] == ["E1", "R1", "T1"]
    assert "H2: E1 satisfies R1 > implements M1 > mitigates H1 > causes H2" in cli("impact", "E1").stdout
    assert cli.json("verify")["entries"] == entries


def test_an_unknown_id_gets_the_nearest_matches(cli, files):
    cli("import", files.csv("items.csv", "id,kind,title", "C-ODO,Component,Odometry"))
    assert "Did you mean C-ODO?" in cli("impact", "c-odo", code=2).stderr
    assert "No hazard is reached from C-ODO" in cli("impact", "C-ODO").stderr


@pytest.mark.parametrize(
    ("sketch", "item", "hazards"),
    [
        ("E1 PART_OF E0; E2 PART_OF E0; E2 SATISFIES R2; R2 MITIGATES H2", "E1", []),
        ("E1 PART_OF E0; E2 PART_OF E0; E2 SATISFIES R2; R2 MITIGATES H2", "E0", ["H2"]),
        ("E1 PART_OF S1; H1 ARISES_IN S1", "E1", []),
        ("E1 PERFORMS F1; F1 PART_OF F0; H0 ARISES_IN F0; F2 PART_OF F0; H2 ARISES_IN F2", "E1", ["H0"]),
        ("R1 MITIGATES H1; H1 ARISES_IN F1; H2 ARISES_IN F1", "R1", ["H1"]),
        ("R1 MITIGATES H1; H2 CAUSES H1; H1 LEADS_TO A1; H3 LEADS_TO A1", "R1", ["H1"]),
        ("R1 RELATES_TO H1", "R1", []),
    ],
)
def test_it_never_goes_down_again(local, files, sketch, item, hazards):
    local.import_files(*files.graph(sketch))
    assert list(local.impact(item).hazards) == hazards


def test_a_deep_chain_of_diamonds(log, files):
    sketch = [f"R{n}{a} REFINES R{n + 1}{b}" for n in range(30) for a in "ab" for b in "ab"]
    log.import_files(*files.graph("; ".join([*sketch, "R30a MITIGATES H1"])))
    assert len(log.impact("R0a").paths["H1"]) == 32


def test_safety_critical_items_come_first_and_then_the_worst_risk(local, files):
    ranks = {"H1": "III,F", "H2": "III,A", "H3": "I,F", "H4": ",", "H5": "II,A"}
    sketch = "; ".join(f"R1 MITIGATES {hazard}" for hazard in ranks)
    local.import_files(*files.graph(f"{sketch}; E1 SATISFIES R1; E1 PART_OF S1; H1 ARISES_IN S1; H2 ARISES_IN S2"))
    rows = (f"{hazard},Hazard,Hazard,{rank}" for hazard, rank in ranks.items())
    local.import_files(files.csv("ranks.csv", "id,kind,title,severity,frequency", *rows))
    impact = local.impact("E1")
    assert impact.hazards == ("H5", "H3", "H4", "H2", "H1")
    assert [hazard.id for hazard in impact.ranked_hazards if hazard.other_subsystem] == ["H2"]


def test_hazards_that_are_not_reached_but_deserve_a_look(local, files):
    sketch = "R1 MITIGATES H1; R2 MITIGATES H2; T1 VERIFIES R1; T1 VERIFIES R2; H3 ARISES_IN S1; H3 LEADS_TO A1"
    local.import_files(*files.graph(sketch, "T1 pass 2025-01-10"))
    paths = {item: [hazard.path for hazard in local.impact(item).indirect_hazards] for item in ("R1", "S1", "A1")}
    assert paths == {"R1": [("R1", "T1", "R2", "H2")], "S1": [("S1", "H3")], "A1": [("A1", "H3")]}


@pytest.mark.parametrize(
    ("sketch", "items", "paths"),
    [
        ("H1 ARISES_IN S2; S2 PART_OF S1; H1 CAUSES H2", "S1", ["S1 S2 H1", "S1 S2 H1 H2"]),
        ("U1 INSTANCE_OF E1; E2 PART_OF E1; E2 PERFORMS F1; H1 ARISES_IN F1", "U1", ["U1 E1 E2 F1 H1"]),
        ("U1 INSTANCE_OF E1; E1 PART_OF E0; E2 PART_OF E0; E2 FAILS_AS C1; C1 CAUSES H1", "U1", []),
        (
            "U1 INSTANCE_OF E1; E2 PART_OF E1; E3 PART_OF E2; E4 PART_OF E2; E4 FAILS_AS C1; C1 CAUSES H1",
            "U1 E3",
            ["U1 E1 E2 E4 C1 H1"],
        ),
    ],
)
def test_what_lies_inside_a_changed_system_or_unit_is_not_lost(log, files, sketch, items, paths):
    log.import_files(*files.graph(sketch))
    impact = log.impact(*items.split())
    assert not impact.hazards and [" ".join(hazard.path) for hazard in impact.indirect_hazards] == paths


def test_papers_places_people_and_gaps(log, files, time):
    fleet(log, files)
    more = ["D1,Document,Manual,,", "N1,Assumption,Dry rail,no,", "N2,Assumption,Daily test,yes,Operator"]
    more += ["R3,Requirement,Untested,,operator ", "R4,Requirement,Tested below,,", "D2,Document,Elsewhere,,Nobody"]
    links = ["D1,SUPPORTS,E1", "N1,SUPPORTS,H1", "N2,SUPPORTS,R1", "E1,SATISFIES,R3", "E1,SATISFIES,R4"]
    log.import_files(
        files.csv("more.csv", "id,kind,title,srac,owner", *more),
        files.csv("more_links.csv", "from,type,to", *links, "R2,REFINES,R4", "D2,SUPPORTS,E2"),
    )
    impact = log.impact("U2")
    assert (impact.documents, impact.assumptions, impact.sracs) == (("D1",), ("N1",), ("N2",))
    assert impact.uncovered_requirements == ("R3",)
    assert impact.locations == {"Train 2": ("U2",)}
    assert list(log.impact("E1").locations) == ["Train 1", "Train 2", "Train 3"]
    assert [(person.name, person.items) for person in impact.people] == [("Operator", ("N2", "R3"))]


def test_open_changes_that_overlap(log, files, time):
    fleet(log, files)
    log.add("Component", "E3", {"title": "Another"})
    log.link("E3", "SATISFIES", "R1")
    for change, target in {"X1": "U1", "X2": "E1", "X3": "E3", "X4": "E2", "X5": "U1", "X6": "U2"}.items():
        log.propose_change(change, "A change", targets=[target])
    log.reject_change("X5", why="Withdrawn")
    overlaps = {other.id: other.shared for other in log.impact("X1").overlapping_changes}
    assert overlaps == {"X2": ("E1", "H1"), "X3": ("H1",), "X6": ("H1",)}
    assert [other.id for other in log.impact("E1").overlapping_changes] == ["X1", "X2", "X6"]


def test_changes_overlap_through_assemblies_and_functions_but_not_through_other_hazards(log, files):
    sketch = (
        "E1 FAILS_AS C1; C1 CAUSES H1; E1 PART_OF E2; U1 INSTANCE_OF E2; U2 INSTANCE_OF E2; H1 ARISES_IN F1; "
        "E3 PERFORMS F1; H1 CAUSES H3; H2 CAUSES H3; M2 MITIGATES H2; M3 MITIGATES H3; T3 VERIFIES M3"
    )
    log.import_files(*files.graph(sketch)[:2])
    for target in ("U1", "U2", "E3", "M2", "H2", "T3"):
        log.propose_change(f"X-{target}", "A change", targets=[target])
    for own, other in (("X-U1", "X-E3"), ("X-E3", "X-U1")):
        overlaps = {other.id: other.shared for other in log.impact(own).overlapping_changes}
        assert overlaps == {other: ("H1", "H3"), "X-U2": ("H1", "H3"), "X-H2": ("H3",), "X-T3": ("H3",)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edits", "lapsing"),
    [
        ({"U2": {"version": 2}}, ["H1"]),
        ({"A1": {"severity": "III"}}, ["H2"]),
        ({"F1": {}, "S1": {}}, ["H1"]),
        ({"E3": {}}, []),
        ({"R3": {}}, ["H2"]),
        ({"H2": {"residual_frequency": "E"}}, ["H2"]),
        ({"R1": {"title": "Title  of R1", "comment": "Tidied"}}, []),
    ],
)
def test_approvals_lapse_where_the_analysis_said(local, files, time, edits, lapsing):
    fleet(local, files)
    more = "H2 LEADS_TO A1; H1 ARISES_IN F1; H2 ARISES_IN S1; E3 PERFORMS F1; T2 VERIFIES R3"
    local.import_files(*files.graph(more)[:2])
    for hazard in ("H1", "H2"):
        ranks = {"severity": "III", "frequency": "C", "residual_severity": "III", "residual_frequency": "F"}
        local.set(hazard, ranks | {"acceptance_principle": "code of practice", "acceptance_reference": "A code"})
        local.review(hazard)
        local.assign(hazard, "tester")
        local.accept(hazard)
        local.submit(hazard)
        local.control(hazard, reference="Baseline 1")
        local.approve(hazard)
    local.propose_change("X1", "A change", edits=edits)
    said, tried = local.impact("X1").lapsing_approvals, local.what_if("X1")
    assert [shift.id for shift in tried.hazards if shift.after.status != "controlled"] == lapsing and not tried.added
    assert [(approval.hazard, approval.approvers) for approval in said] == [(item, ("tester",)) for item in lapsing]
    approve(local, "X1")
    local.implement_change("X1")
    assert [hazard.id for hazard in local.list("Hazard") if hazard.needs_review] == lapsing


def test_a_change_from_plain_tables(local, files):
    local.import_files(*files.graph(CHAIN))
    local.import_files(
        files.csv("ecn.csv", "id,kind,title", "X1,Change,New firmware"),
        files.csv("targets.csv", "from,type,to", "X1,CHANGES,E1"),
    )
    assert local.impact("X1").paths["H1"] == ("X1", "E1", "R1", "M1", "H1")
    local.retire("X1")
    assert "X1 is retired" in local.impact("X1").warnings[0]
    assert "nothing to analyse" in refusal(local.impact)


def test_nothing_is_reached_through_a_retired_item(log, files):
    log.import_files(*files.graph(f"{CHAIN}; E2 PART_OF E3; E3 PART_OF E4; E2 SATISFIES R1"))
    log.retire("M1")
    log.retire("E3")
    assert log.impact("E1").hazards == () and log.impact("E4").requirements == ()
    assert "retired" in log.impact("M1").warnings[0]
