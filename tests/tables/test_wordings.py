"""Headings and cells as public worksheets word them."""

import pytest

from tests.support import titles
from tests.tables.support import link_texts, risks, told


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("Mögliche Ursache im Stellwerk", "Cause"),
        ("Cause typique", "Cause"),
        ("Cause 1", "Cause"),
        ("Control in the software", "Mitigation"),
        ("Technical mitigation (as built)", "Mitigation"),
        ("Additional safety measures / actions", "Mitigation"),
        ("Hazard elimination / control", "Mitigation"),
        ("Safety mechanism", "Mitigation"),
        ("What do you do to control the risk?", "Mitigation"),
        ("Action", "Mitigation"),
        ("Possible harm in service", "Accident"),
        ("Mitigation and closure status", None),
        ("Mitigation to be done by", None),
        ("Cause category", None),
    ],
)
def test_a_heading_among_strange_words(local, files, heading, kind):
    added = local.import_files(files.csv("a.csv", f"ID,Hazard,{heading}", "H-1,Slide,Some words")).added
    assert added == {"Hazard": 1} | ({kind: 1} if kind else {})


@pytest.mark.parametrize(
    ("kind", "header", "row"),
    [
        ("Hazard", "Hazard scenario,S,E,C,ASIL,Safety goal", "Slide,S3,E4,C2,C,Keep grip"),
        ("Hazard", "ID,Description,S,E,C,ASIL", "7,Slide,S3,E4,C2,C"),
        ("Hazard", "ID,Event,Severity,Exposure,Control,ASIL,Goal", "7,Slide,S3,E4,C2,C,Keep grip"),
        ("Hazard", "Ref,What if?,Consequence", "7,Slide,Overrun"),
        ("Hazard", "Ref,Risk,Cause,Mitigating actions", "7,Slide,Ice,Sand"),
        ("Hazard", "ID,Title,Severity", "H-7,Slide,II"),
        ("Hazard", "Hazard,Description", "Slide,On wet leaves"),
        ("Mitigation", "ID,Description,Hazards", "M-7,Slide,H-1"),
        ("Test", "ID,Name,Requirement,Status", "T-7,Slide,SR-1,Passed"),
        ("Requirement", "Issue Type,Issue key,Issue id,Summary", "Requirement,SR-7,1007,Slide"),
        ("Test", "ID,Title,Steps,Expected result", "C7,Slide,Brake hard,It stops"),
        ("Test", "Test case ID,Req ID,Steps,Expected result", "TC-7,R-1,Slide,It stops"),
        ("Test", "Test case ID,Req ID,Test scenario", "TC-7,R-1,Slide"),
    ],
)
def test_what_the_rows_are(local, files, kind, header, row):
    local.import_files(files.csv("a.csv", header, row))
    assert list(titles(local, kind).values()) == ["Slide"]
    assert "C2" not in titles(local, "Mitigation")


@pytest.mark.parametrize("words", ["None currently", "No further action required", "Not implemented", "Derzeit keine"])
def test_words_for_having_no_control(local, files, words):
    path = files.csv("a.csv", "ID,Hazard,Cause,Mitigation,Requirement ID", f"H-1,Slide,No controls,{words},{words}")
    assert local.import_files(path).added == {"Cause": 1, "Hazard": 1}


@pytest.mark.parametrize("cells", [("No hazard", "None (fail safe)"), ("Yes", "No"), ("Non-hazardous", "Safe failure")])
def test_a_failure_mode_may_name_no_hazard(local, files, cells):
    rows = [f"Relay,{mode},{cell}" for mode, cell in zip(("Open", "Stuck"), cells, strict=True)]
    added = local.import_files(files.csv("a.csv", "Component,Failure mode,Hazard", *rows)).added
    assert added == {"Cause": 2, "Component": 1}


def test_the_requirement_that_an_item_fails_is_no_control(local, files):
    local.import_files(files.csv("a.csv", "Item,Requirement,Failure mode,RPN", "Door,Stays shut,Opens,90"))
    assert not [link for link in link_texts(local) if "MITIGATES" in link]
    assert local.search("Stays shut", kind="Cause")


@pytest.mark.parametrize(
    ("cell", "ids"),
    [
        ("SR-4, 5, 6", "SR-4;SR-5;SR-6"),
        ("REQ-IXL-002/003", "REQ-IXL-002;REQ-IXL-003"),
        ("SR-1|SR-2", "SR-1;SR-2"),
        ("[SR-1] [SR-2]", "SR-1;SR-2"),
        ("SR-L2-ATP-1 und SR_3.1.a", "SR-L2-ATP-1;SR_3.1.a"),
        ("SR-1 (braking), SR-2 (doors)", "SR-1;SR-2"),
        ("SR-1: Stop, then hold", "SR-1"),
        ("SR-1 (in part)", "SR-1 (in part)"),
    ],
)
def test_several_ids_in_a_cell(local, files, cell, ids):
    local.import_files(files.csv("a.csv", "ID,Hazard,SRS Req ID(s)", f'H-1,Slide,"{cell}"', "H-2,Fire,"))
    assert set(titles(local, "Requirement")) == set(ids.split(";"))


def test_a_hazop_may_cite_the_hazard_log(local, files):
    rows = ["No,No brake demand,Cut,H-1", "Late,Late brake demand,Load,H-1"]
    local.import_files(files.csv("a.csv", "Guide word,Deviation,Cause,Hazard ID", *rows))
    assert sum(link.startswith("HAZ") and link.endswith("CAUSES H-1") for link in link_texts(local)) == 2


@pytest.mark.parametrize(
    ("lines", "risk"),
    [
        (("ID,Hazard,Severity,Frequency", "1,Slide,Cat. II,Level C"), ("Undesirable", None)),
        (("ID,Hazard,Severity,Frequency", "1,Slide,Class II,C", "2,Fire,Class V,C"), (None, None)),
        (
            (
                ",,Initial,,Current,,Residual,",
                "ID,Hazard,Severity,Frequency,Severity,Frequency,Severity,Frequency",
                "1,Slide,I,B,I,D,I,E",
            ),
            ("Intolerable", "Tolerable"),
        ),
    ],
)
def test_ranks(local, files, lines, risk):
    local.import_files(files.csv("a.csv", *lines))
    assert risks(local)[0] == risk


def test_an_impact_beside_a_severity_is_not_the_residual_one(local, files):
    local.import_files(files.csv("a.csv", "ID,Hazard,Severity,Likelihood,Impact", "1,Slide,I,C,Marginal"))
    assert "residual_severity" not in local.show("1").item.fields


def test_section_headings_notes_and_sign_offs_are_no_hazards(local, files):
    rows = [["Doors"], ["Slide", "Ice", "Sand"], ["Note: ranks will follow."], ["Approved by", "Safety manager"]]
    report = local.import_files(files.xlsx("a.xlsx", ["Hazard", "Cause", "Control"], *rows, merges=["A2:C2"]))
    assert list(titles(local, "Hazard").values()) == ["Slide"]
    assert told(report).count("skipped") == 3


def test_a_mitigations_type_is_its_precedence(local, files):
    rows = [
        ["H-1", "Slide", "M-1: Sand\nM-2: Lamp", "Design\nWarning", "Depot"],
        ["H-2", "Fire", "M-3: Sign", "Warning"],
    ]
    path = files.xlsx("a.xlsx", ["ID", "Hazard", "Mitigation", "Type of mitigation", "Responsible organization"], *rows)
    local.import_files(path)
    assert [one.fields["precedence"] for one in local.list("Mitigation")] == ["Design", "Warning", "Warning"]
    assert local.show("H-1").item.fields["organisation"] == "Depot"
    assert not local.import_files(path).differences()


def test_a_register_with_type_from_and_to_is_no_table_of_links(local, files):
    path = files.csv("a.csv", "Unit,Type,Version,Location,From,To", "U-1,Balise,1.0,Depot,2024-01-13,")
    assert local.import_files(path).added["ConfigItem"] == 1


@pytest.mark.parametrize("is_left", [True, False])
def test_a_pick_list_beside_the_table_is_no_residual_risk(local, files, is_left):
    table = ["ID,Hazard,Severity,Frequency", "1,Slide,I,C", "2,Fire,II,C", ",,,"]
    lists = ["Severity,Frequency", "Insignificant,Incredible", "Marginal,Improbable", "Critical,Remote"]
    lines = [",,".join(parts[::-1] if is_left else parts) for parts in zip(table, lists, strict=True)]
    report = local.import_files(files.csv("a.csv", *lines))
    assert risks(local) == [("Intolerable", None), ("Undesirable", None)]
    assert len(report.warnings) == 1 and "pick list beside the table" in told(report)


def test_an_empty_column_may_set_off_the_residual_ranks(local, files):
    rows = ["1,Slide,I,C,,I,E", "2,Fire,II,C,,II,F", "3,Fall,II,C,,III,D"]
    local.import_files(files.csv("a.csv", "ID,Hazard,Severity,Frequency,,Severity,Frequency", *rows))
    assert [residual for _, residual in risks(local)] == ["Tolerable", "Negligible", "Tolerable"]


@pytest.mark.parametrize(
    "row",
    [
        "Nr.,Gefährdung,Schwere",
        "Unique number,Short description of it,From table 1",
        ",(what goes wrong),1-4",
        "Total,1,",
    ],
)
def test_rows_about_the_table_are_no_hazards(local, files, row):
    report = local.import_files(files.csv("a.csv", "No.,Hazard,Severity", row, "1,Slide,I"))
    assert titles(local, "Hazard") == {"1": "Slide"}
    assert "row 2: skipped" in told(report)


def test_a_grid_with_titles_and_totals(local, files):
    rows = ["Test,Title,Stop,Lock,Hold", "TC-1,Brake,x,,", "TC-2,Door,,x,x", "TC-3,Horn,,,", "Total,,1,1,1"]
    local.import_files(files.csv("a.csv", ",Requirement,SR-1,SR-2,SR-3", *rows))
    assert link_texts(local) == {"TC-1 VERIFIES SR-1", "TC-2 VERIFIES SR-2", "TC-2 VERIFIES SR-3"}
