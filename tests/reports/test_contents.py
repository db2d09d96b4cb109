"""What each report says, read back from its file."""

import re

import pytest

import haztrace
from haztrace.analysis.programme.plan import parts_named
from haztrace.graph_schema.areas.changes import JUDGEMENTS
from haztrace.graph_schema.matrices import MATRICES
from haztrace.reports.fault_trees import study
from haztrace.reports.plain_words import plain
from tests.reports.support import text_of, worksheet, written
from tests.support import CHAIN

RISK = {"severity": "I", "frequency": "B", "residual_severity": "I", "residual_frequency": "D"}
TREE = "id,parent,gate,k,rate,test_interval,ccf_group,beta,allocated,source,title"


@pytest.fixture
def project(local, files, time):
    local.import_files(*files.graph(f"{CHAIN}; H1 ARISES_IN S1; H2 ARISES_IN S2", "T1 pass 2025-01-10"))
    return local


def table(log, name, title, *subjects):
    return worksheet(written(log, name, *subjects, format="xlsx"), title)


def test_a_hazard_sheet_holds_every_field_and_marks_a_critical_item(project):
    project.set("H1", RISK | {"Depot": "North", "threshold": 1.2345e-9, "assignee": "Engineer"})
    first, second = table(project, "hazard-log", "Hazard sheets")
    assert (first["Depot"], first["Threshold, per hour"], first["Assignee"]) == ("North", "1.2345e-9", "Engineer")
    assert first["Initial risk"] == "Intolerable: severity I Catastrophic, frequency B Probable"
    assert (first["Safety Critical Item"], second["Safety Critical Item"]) == (
        "yes (SCI)",
        "not known: it has no severity",
    )
    assert [row["Hazard"] for row in table(project, "hazard-log", "List of hazards")] == ["H1 SCI", "H2"]
    assert {row["Hazard"] for row in table(project, "hazard-log", "Change log")} == {"H1 SCI", "H2"}
    assert second["Threshold, per hour"] == "not recorded"
    assert "justification, threshold" in text_of(written(project, "hazard-log", "H2")).partition("Not recorded")[2]


@pytest.mark.parametrize("matrix", MATRICES)
@pytest.mark.slow
def test_each_hazard_is_in_its_cell_or_named_as_missing_from_the_matrix(local, files, matrix):
    local.init(matrix)
    local.import_files(*files.graph("H1; H2"))
    local.set("H1", RISK)
    cells = [(row["Frequency"], *list(row.values())[1:2]) for row in table(local, "hazard-log", "Residual risk")]
    assert [cell for cell in cells if "H1" in cell[1]] == [
        ("D Remote", f"{local.show('H1').item.residual_risk}\nH1 SCI")
    ]
    assert "With no residual risk, and so not in this matrix: H2." in text_of(written(local, "hazard-log"))


def test_the_change_log_has_old_and_new_values_and_retired_hazards(project):
    project.set("H1", {"title": "Reworded"}, why="Clearer")
    project.retire("H2")
    entered, _, edit, retired = table(project, "hazard-log", "Change log")
    assert "title: Title of H1" in entered["New value"]
    assert [edit[name] for name in ("Old value", "New value", "Made by", "Reason")] == [
        "Title of H1",
        "Reworded",
        "tester",
        "Clearer",
    ]
    assert (retired["Hazard"], retired["New value"]) == ("H2", "retired")
    assert {row["Hazard"] for row in worksheet(written(project, "hazard-log", "H1", format="xlsx"), "Change log")} == {
        "H1"
    }


def test_the_printed_change_log_has_times_and_old_values_and_does_not_repeat_the_sheets(project):
    project.set("H1", {"title": "Reworded"}, why="Clearer")
    project.retire("H2")
    printed = text_of(written(project, "hazard-log")).rpartition("Change log")[2]
    assert re.search(r"\d\d:\d\d H1 Title: Reworded \(was Title of H1\) tester Clearer", printed)
    assert printed.count("Title of H1") == 1
    assert "Title of H2" in printed  # which has no sheet


def test_workbooks_keep_the_worksheets_and_columns_that_scripts_read(project):
    project.waive("safety-class-missing", "S2", why="Not ours")
    path = written(project, "readiness", format="xlsx")
    expected = project.readiness()
    for title, findings in (("Blockers", expected.blockers), ("Recommendations", expected.advice)):
        rows = worksheet(path, title)
        assert list(rows[0]) == ["Item", "Finding", "Owner", "Rule"]
        assert [row["Rule"] for row in rows] == [one.rule for one in findings]
    assert list(worksheet(path, "Blockers by rule")[0]) == ["Rule", "Blockers", "Meaning", "Source"]
    assert worksheet(path, "Waivers")[0]["Rule"] == "safety-class-missing"
    assert re.search(r" \d\d:\d\d", table(project, "hazard-log", "Change log")[0]["Date"])


def test_a_finding_does_not_name_a_trainee_who_has_left(project):
    project.add("Trainee", "Ann-Example", {"title": "Ann Example"})
    project.add("ArgumentElement", "G1", {"title": "Drivers are trained", "under_top_claim": "yes"})
    project.link("G1", "CITES", "Ann-Example")
    project.retire("Ann-Example")
    text = text_of(written(project, "readiness", format="xlsx"))
    assert "G1 rests on (a trainee), which is retired" in text
    assert "Example" not in text


def test_the_trace_matrix_of_a_hazard_reaches_the_tests_of_its_sub_hazards(project):
    project.link("H1", "CAUSES", "H2")
    assert [row["Test"] for row in table(project, "trace-matrix", "Tests to hazards", "H2")] == ["T1: Title of T1"]


def test_readiness_lists_every_blocker_open_srac_and_risk_to_notify(project):
    project.add("Assumption", "A1", {"title": "Brakes are tested daily"})
    project.export_srac("A1", "S2", "S1")
    path = written(project, "readiness", "S1", format="xlsx")
    expected = project.readiness("S1")
    rows = [*worksheet(path, "Blockers by hazard"), *worksheet(path, "Other blockers")]
    assert rows[0]["Hazard"] == "H1: Title of H1"
    shown = [line.removeprefix("\u2022 ") for row in rows for line in row["Findings"].split("\n")]
    assert sorted(shown) == sorted(plain(one.message) for one in expected.blockers)
    assert [(row["Held by"], row["State"]) for row in worksheet(path, "Open SRACs")] == [
        ("S1: Title of S1", "awaiting acceptance")
    ]
    assert [row["Hazard"] for row in worksheet(path, "Risks")] == ["H1: Title of H1"]
    assert "Not ready for service" in text_of(path)


def test_the_safety_plan_marks_what_is_missing(project):
    project.add("Document", "D1", {"title": "Security plan", "psp_part": "15"})
    project.add("Document", "D2", {"title": "Unclear", "psp_part": "2, 21"})
    support = {row["Part"]: row["Supported by"] for row in table(project, "psp", "The twenty parts")}
    assert list(support) == list(range(1, 21))
    assert (support[15], support[6], support[2]) == ("documents", "log content, no document", "missing")
    assert [row["Part not understood"] for row in table(project, "psp", "Documents in no part")] == ["2, 21"]


def test_the_safety_plan_gives_titles_for_ids_that_an_import_made_up(project):
    project.add("Function", "FN.0123abcd", {"title": "Supervise speed"})
    assert "Functions (1) Supervise speed" in text_of(written(project, "psp"))


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("7", [7]),
        ("1, 3 and 5", [1, 3, 5]),
        ("Parts 9-11", [9, 10, 11]),
        ("Security; 2", [2, 15]),
        ("0", []),
        ("9-2", []),
        ("7a", []),
    ],
)
def test_parts_are_read_as_people_write_them(text, parts):
    assert parts_named(text) == parts


def test_a_diff_shows_every_kind_of_change_and_is_stamped_with_its_end(project):
    project.baseline("A")
    project.set("H1", RISK)
    project.add("Hazard", "H3", {"title": "New", "effect": "Delay"})
    project.unlink("E1", "SATISFIES", "R1")
    project.retire("S2")
    project.comment("H2", "Seen")
    head = project.baseline("B").head
    project.set("H1", {"title": "After the end"})
    path = written(project, "diff", "A", "B", format="xlsx")
    assert [row["After"] for row in worksheet(path, "Fields changed")] == list(RISK.values())
    assert {"Intolerable", "Undesirable", "stale"} == {
        row["After"] for row in worksheet(path, "Risk, status and evidence")
    }
    assert "effect: Delay" in worksheet(path, "Items added")[0]["Entered with"]
    assert [row["Change"] for name in ("Links", "Items retired or reinstated") for row in worksheet(path, name)] == [
        "unlinked",
        "retired",
    ]
    assert [row["Item"] for row in worksheet(path, "Steps taken")] == ["H2: Title of H2"]
    assert head in text_of(path)
    assert "After the end" not in text_of(path)
    assert [row["After"] for row in table(project, "diff", "Fields changed")] == ["After the end"]


def test_an_impact_report_gives_paths_retests_and_the_assessment(project):
    project.propose_change("ECN-1", "New firmware", edits={"E1": {"version": "2"}})
    path = written(project, "impact", format="xlsx")
    assert [row["Reached by"] for row in worksheet(path, "Hazards reached")] == ["ECN-1 → E1 → R1 → M1 → H1"]
    assert [row["Test"] for row in worksheet(path, "Tests to run again")] == ["T1: Title of T1"]
    assert [row["Evidence"] for row in worksheet(path, "Before and after")] == ["verified → stale"]
    assert "no valid assessment" in text_of(path)
    project.assess_change("ECN-1", dict.fromkeys(JUDGEMENTS, "Judged low"), significant=False)
    assert [row["Judgement"] for row in table(project, "impact", "Judgements", "ECN-1")] == ["Judged low"] * 6


def test_with_no_change_named_each_open_one_is_reported(project):
    for change in ("ECN-1", "ECN-2", "ECN-3"):
        project.propose_change(change, "Firmware", edits={"E1": {"version": change}})
    project.reject_change("ECN-2", why="Not needed")
    project.set("E1", {"version": "overtakes them"})
    assert [row["About"] for row in table(project, "impact", "Hazards reached")] == ["ECN-1", "ECN-3"]
    assert "It cannot be tried" in text_of(written(project, "impact"))


def test_a_fault_tree_report_has_the_figures_of_a_pair_with_a_common_cause(project, files):
    events = (f"{name},TOP,,,1e-7,10000,pair,0.02,,,Channel" for name in "AB")
    project.import_files(files.csv("tree.csv", TREE, "TOP,H1,and,,,,,,1e-9,,Both fail", *events))
    path = written(project, "fault-tree", format="xlsx")
    (summary,) = worksheet(path, "Fault trees")
    assert (summary["Rate per hour"], summary["Against target"]) == (pytest.approx(2.1e-9, rel=0.01), "missed")
    assert sum(row["Share"] for row in worksheet(path, "Minimal cut sets")) == pytest.approx(1)
    assert [row["Source"] for row in worksheet(path, "Data sources")] == ["none cited"] * 2
    findings = " ".join(row["Findings"] or "" for row in worksheet(path, "The assessors checks"))
    assert all(plain(finding.message) in findings for finding in project.check() if finding.item in ("TOP", "A", "B"))
    assert "MISSES 1e-9" in text_of(written(project, "fault-tree", "H1", format="pdf"))


def test_others_can_write_while_a_tree_is_solved(project, files, monkeypatch):
    project.import_files(files.csv("tree.csv", TREE, "TOP,H1,or,,,,,,1e-9,,Top", "A,TOP,,,1e-7,,,,,,"))
    head, quantify = project.verify().head, study.quantify

    def interrupted(*arguments):
        with haztrace.open(project.location, user="other") as other:
            other.set("H1", {"title": "Meanwhile"})
        return quantify(*arguments)

    monkeypatch.setenv("HAZTRACE_WAIT", "0")
    monkeypatch.setattr(study, "quantify", interrupted)
    text = text_of(written(project, "fault-tree"))
    assert (head in text, "Meanwhile" in text, "not calculated" in text) == (True, False, False)
    assert project.show("H1").item.title == "Meanwhile"


def test_a_tree_that_cannot_be_calculated_is_drawn_and_passes_no_check(project, files):
    project.import_files(
        files.csv("tree.csv", TREE, "TOP,H1,or,,,,,,1e-9,,Top", "A,TOP,,,1e-7,,,,,,", "B,TOP,,,1e-7,,,,,,")
    )
    project.set("B", {"rate": None})
    text = text_of(written(project, "fault-tree"))
    assert all(words in text for words in ("It is not calculated", "Undeveloped event", "not fully checked"))
    assert "no finding" not in text


@pytest.fixture
def in_service(project, files):
    project.set("H1", {"threshold": 1e-7})
    project.import_files(
        files.csv("exposure.csv", "system,start,end,hours", "S1,2024-01-01,2025-05-31,12300000"),
        files.csv(
            "seen.csv",
            "id,hazard,date,description",
            "O1,H1,2025-05-20,First",
            "O2,H1,2025-05-25,Second",
            "O3,,2025-05-28,Unheard of",
        ),
    )
    return project


def test_monitoring_gives_the_bound_and_never_calls_the_unmeasured_safe(in_service):
    rates = {row["Hazard"].split(":")[0]: row for row in table(in_service, "monitoring", "Rates")}
    assert rates["H1"]["Upper bound"] == pytest.approx(5.12e-7, rel=0.001)
    assert {name: row["Verdict"] for name, row in rates.items()} == {
        "H1": "exceeded",
        "Not in the log": "exceeded",
        "H2": "unknown",
    }
    assert written(in_service, "monitoring").read_text(encoding="utf-8").count("<svg") == 2


def test_the_drafts_are_of_one_exceedance_and_invent_nothing(in_service):
    (draft,) = table(in_service, "monitoring", "15-day reports", "H1")
    assert (draft["Report due"], draft["Status"], draft["Nature of the failure"]) == ("2025-06-09", "OVERDUE", "Second")
    assert draft["Model"] == draft["Countermeasures"] == "[to be completed]"
    in_service.add_countermeasure(draft["Case"], "Speed restriction")
    in_service.report_case(draft["Case"])
    in_service.close_case(draft["Case"], "Sensor replaced")
    (final,) = table(in_service, "monitoring", "Final reports", draft["Case"])
    assert (final["Countermeasures"], final["How it was resolved"]) == ("Speed restriction", "Sensor replaced")
    assert "matched no hazard in the hazard log" in text_of(written(in_service, "monitoring", "O3"))


def test_a_draft_lists_what_the_rate_counts_and_names_the_hazards_own_system(project, files):
    project.add("System", "S0", {"title": "Railway"})
    project.link("S1", "PART_OF", "S0")
    project.import_files(files.csv("tree.csv", TREE, "TOP,,or,,,,,,,,Top", "B1,TOP,,,1e-9,,,,,,Event"))
    project.link("TOP", "TOP_EVENT_OF", "H1")
    project.set("H1", {"threshold": 1e-6})
    project.import_files(
        files.csv("exposure.csv", "system,year,hours", "S0,2024,1000"),
        files.csv("one.csv", "id,hazard,date,description", "O1,TOP,2024-01-05,First"),
        files.csv("counts.csv", "hazard,month,count", "H1,2024-02,0", "H1,2024-03,2"),
    )
    listed = table(project, "monitoring", "Occurrences to date", "H1")
    assert [(row["Date"], row["Count"]) for row in listed] == [("2024-01-05", 1), ("2024-03-01 to 2024-03-31", 2)]
    assert table(project, "monitoring", "15-day reports", "H1")[0]["System"] == "Title of S1"


def test_the_summary_of_a_tree_that_meets_its_target_shows_a_branch_that_misses(project, files):
    rows = ("TOP,,or,,,,,,1e-6,,Top", "B1,TOP,,,1e-8,,,,1e-9,,Over", "B2,TOP,,,1e-8,,,,1e-7,,Within")
    project.import_files(files.csv("tree.csv", TREE, *rows))
    (row,) = table(project, "fault-tree", "Fault trees")
    assert (row["Against target"], row["Allocations"]) == ("met", "1 of 2 missed")
