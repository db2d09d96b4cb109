"""Other people's files, read from ../shared/data."""

import csv

import openpyxl
import pytest

from tests.support import Cli, titles


def take_fha_to_verified(cli, files, fha):
    report = cli.json("import", fha)
    assert report["added"] == {"Accident": 3, "Function": 7, "Hazard": 8, "Requirement": 8}
    hazards, requirements = cli.json("list", "Hazard"), cli.json("list", "Requirement")
    assert {(hazard["initial_risk"], hazard["residual_risk"]) for hazard in hazards} == {("Intolerable", "Tolerable")}
    tree = cli.json("cypher", "MATCH (a:Function)-[:PART_OF]->(b) RETURN a.id AS part, b.id AS whole ORDER BY part")
    assert [f"{row['part']} {row['whole']}" for row in tree] == [
        "FN.1.1 FN.1",
        "FN.1.2 FN.1",
        "FN.2.1 FN.2",
        "FN.3.1 FN.3",
    ]
    before = [cli.json("trace", hazard["id"]) for hazard in hazards]
    assert {trace["verdict"] for trace in before} == {"incomplete"}

    ids = [requirement["id"] for requirement in requirements]
    evidence = cli.json(
        "import",
        files.csv("tests.csv", "id,kind,title", *(f"T-{item},Test,Test of {item}" for item in ids)),
        files.csv("links.csv", "from,type,to", *(f"T-{item},VERIFIES,{item}" for item in ids)),
        files.runs(*(f"T-{item} pass 2025-01-10" for item in ids)),
    )
    after = [cli.json("trace", hazard["id"]) for hazard in hazards]
    assert {trace["verdict"] for trace in after} == {"verified"}
    assert cli.json("import", fha)["changed"] == {}
    return [report, hazards, requirements, before, evidence, after, cli.json("check", code=1)]


@pytest.mark.slow
def test_the_etcs_fha_from_import_to_verified(cli, files, shared_tables):
    assert take_fha_to_verified(cli, files, shared_tables / "etcs_onboard_fha.xlsx")


def test_the_etcs_fha_gives_identical_json_on_both_stores(database, files, shared_tables):
    fha = shared_tables / "etcs_onboard_fha.xlsx"
    embedded, server = (take_fha_to_verified(Cli(location), files, fha) for location in ("log.db", database.uri))
    assert repr(embedded) == repr(server)


def test_the_etcs_fha_saved_as_csv_gives_the_same_items_and_links(files, shared_tables, tmp_path):
    fha = shared_tables / "etcs_onboard_fha.xlsx"
    with (tmp_path / "fha.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(openpyxl.load_workbook(fha).active.values)
    graphs = []
    for cli, path in ((Cli("a.db"), fha), (Cli("b.db"), tmp_path / "fha.csv")):
        cli("import", path)
        graphs.append(cli.json("cypher", "MATCH (a)-[l]->(b) RETURN a.id, a.title, type(l), b.id ORDER BY a.id, b.id"))
    assert graphs[0] == graphs[1]


@pytest.mark.parametrize("name", ["genpres_hazard_analysis.xlsx", "udacity_hara_darienmt.xlsx"])
def test_hazard_logs_on_other_scales_stay_unassessed(local, shared_tables, name):
    local.import_files(shared_tables / name)
    assert len(titles(local, "Hazard")) == 4
    assert {hazard.initial_risk for hazard in local.list("Hazard")} == {None}


@pytest.mark.parametrize(
    ("name", "added", "links"),
    [
        ("cern_cooling_fmea", {"Cause": 18, "Component": 8, "Function": 9}, 27),
        ("openventilator_fmea", {"Cause": 35}, 0),
        ("genpres_hazard_control", {"Mitigation": 4, "Hazard": 4}, 4),
        ("genpres_traceability_matrix", {"Requirement": 20, "Test": 20}, 20),
    ],
)
def test_other_sorts_of_sheet_give_their_true_counts(local, shared_tables, name, added, links):
    report = local.import_files(shared_tables / f"{name}.xlsx")
    assert (report.added, report.links) == (added, links)
    assert not local.import_files(shared_tables / f"{name}.xlsx").differences()


@pytest.mark.slow
def test_all_the_tables_import_together_and_leave_no_hazard_a_placeholder(local, shared_tables):
    report = local.import_files(*shared_tables.iterdir())
    assert {kind: report.added[kind] for kind in ("Hazard", "Cause", "Requirement")} == {
        "Hazard": 16,
        "Cause": 53,
        "Requirement": 32,
    }
    assert not local.import_files(*shared_tables.iterdir()).differences()
