import pytest

import haztrace
from tests.support import CHAIN, refusal, titles

ITEMS = "id,kind,title"


def test_every_bad_row_is_listed_and_nothing_is_written(log, files):
    items = files.csv("items.csv", ITEMS, "H1,Hazard,a", "H1,Hazard,a", "T1,Test,b", "X1,Hazzard,c", ",Test,d")
    links = files.csv(
        "links.csv", "from,type,to", "T1,VERIFIES,R9", "T1,VERIFIES,H1", "T1,FIXES,H1", "T1,VERIFIES,R9", "T1,VERIFIES,"
    )
    runs = files.runs(
        "T9 pass 2025-01-10", "T1 maybe 2025-01-10", "T1 pass 2025-02-30", "T1 pass 2999-01-01", "T1 pass"
    )
    with pytest.raises(haztrace.InputError) as raised:
        log.import_files(items, links, runs)
    expected = [
        "items.csv, row 3: duplicate id H1",
        "items.csv, row 5: 'Hazzard' is not a kind of item. Did you mean Hazard?",
        "items.csv, row 6: The id is empty",
        "links.csv, row 2: unknown id R9",
        "links.csv, row 3: Test T1 cannot have a VERIFIES link to Hazard H1",
        "links.csv, row 4: 'FIXES' is not a link type",
        "links.csv, row 5: unknown id R9",
        "links.csv, row 6: The 'to' cell is empty",
        "runs.csv, row 2: unknown id T9",
        "runs.csv, row 3: column 'outcome': 'maybe' is not an outcome",
        "runs.csv, row 4: column 'date': '2025-02-30' is not a date",
        "runs.csv, row 5: The run is dated 2999-01-01, which is in the future",
        "runs.csv, row 6: The date is empty",
    ]
    assert [problem[: len(start)] for problem, start in zip(raised.value.problems, expected, strict=True)] == expected
    assert not log.exists()


def test_files_import_as_one_change_set_in_any_order(log, files):
    report = log.import_files(*reversed(files.graph(CHAIN, "T1 pass 2025-01-10")))
    assert report.added == dict.fromkeys(["Component", "Hazard", "Mitigation", "Requirement", "Test", "TestRun"], 1)
    assert (report.links, report.warnings, log.verify().entries) == (5, (), 1)


def test_a_dry_run_reports_the_same_and_writes_nothing(log, files):
    preview = log.import_files(*files.graph(CHAIN), dry_run=True)
    assert not log.exists()
    assert preview == log.import_files(*files.graph(CHAIN))


def test_importing_again_is_a_diff(log, files):
    tables = files.graph(f"{CHAIN}; H2", "T1 pass 2025-01-10")
    log.import_files(*tables)
    again = log.import_files(*tables)
    assert (again.added, again.changed, again.links, again.absent, log.verify().entries) == ({}, {}, 0, (), 1)
    items, links, _ = files.graph("M1 MITIGATES H1; R1 IMPLEMENTS M1; T1 VERIFIES R1; E1")
    items.write_text(items.read_text().replace("Title of R1", "Reworded"))
    revised = log.import_files(items, links)
    assert (revised.changed, revised.absent) == ({"Requirement": 1}, ("H2",))
    assert revised.warnings == (
        "The link E1 SATISFIES R1, from links.csv, is no longer given. It stays until unlinked.",
    )
    assert (log.trace("H1").verdict, list(titles(log, "Hazard"))) == ("stale", ["H1", "H2"])


def test_an_import_never_undoes_an_edit_unasked(log, files):
    tables = files.graph(f"{CHAIN}; H2")
    log.import_files(*tables)
    log.set("H1", {"title": "Edited in the log"})
    log.unlink("T1", "VERIFIES", "R1")
    log.retire("H2")
    warnings = " ".join(log.import_files(*tables).warnings)
    assert all(told in warnings for told in ("That edit is kept", "was removed by tester", "H2 is retired"))
    assert log.verify().entries == 4
    revised = files.csv("revised.csv", ITEMS, "H1,Hazard,Edited in the file")
    assert "conflict: title of H1 was set to 'Edited in the log' by tester" in refusal(log.import_files, revised)
    log.import_files(revised, overwrite=True)
    assert titles(log, "Hazard") == {"H1": "Edited in the file"}


def test_an_id_keeps_its_kind(log, files):
    log.import_files(*files.graph("H1"))
    assert "it is a Hazard in the log" in refusal(log.import_files, files.csv("b.csv", ITEMS, "H1,Test,x"))


def test_ids_are_kept_as_typed(log, files):
    ids = ["007", "7", "7.0", "1e3", "NA", "a", "A", "O'Neil } $x", "Ω-1"]
    log.import_files(files.csv("items.csv", ITEMS, *(f"{item},Hazard,{item}" for item in ids)))
    assert [log.show(item).item.title for item in ids] == ids


def test_a_file_cannot_state_what_haztrace_works_out(log, files):
    header = f"{ITEMS},Verdict,status,initial_risk,severity,frequency,Supplier"
    log.import_files(files.csv("items.csv", header, "H1,Hazard,x,verified,Closed,Negligible,I,Frequent,Acme"))
    hazard = log.list("Hazard")[0].to_json()
    assert (hazard["verdict"], hazard["status"], hazard["initial_risk"]) == ("incomplete", "open", "Intolerable")
    assert (hazard["stated_verdict"], hazard["stated_status"], hazard["Supplier"]) == ("verified", "Closed", "Acme")


def test_a_rank_from_another_scale_is_kept_but_not_assessed(local, files):
    local.init("arema")
    report = local.import_files(files.csv("a.csv", f"{ITEMS},severity,frequency", "H1,Hazard,x,2,A", "H2,Hazard,y,5,A"))
    assert [(h.initial_risk, h.fields["stated_severity"]) for h in local.list("Hazard")] == [(None, "2"), (None, "5")]
    assert "1 Catastrophic" in report.warnings[0]


def test_the_order_of_a_date_is_proven_or_asked_for(local, files):
    local.import_files(*files.graph("T1"))
    assert "--date-order" in refusal(local.import_files, files.runs("T1 pass 03/04/2025"))
    local.import_files(files.runs("T1 pass 03/04/2025"), date_order="mdy")
    local.import_files(files.runs("T1 pass 03/04/2025", "T1 pass 25/04/2025"))
    assert [run.fields["date"] for run in local.list("TestRun")] == ["2025-03-04", "2025-04-03", "2025-04-25"]


def test_runs_that_differ_only_in_a_detail_are_both_kept(local, files):
    local.import_files(*files.graph("T1"))
    rows = ["T1,pass,2025-01-10,A", "T1,pass,2025-01-10,B", "T1,Passed,10.01.2025,B"]
    report = local.import_files(files.csv("runs.csv", "test,outcome,date,rig", *rows))
    assert report.added == {"TestRun": 2}
    assert "row 4: counted once" in report.warnings[0]


def test_kind_names_a_table_without_kinds(local, files):
    table = files.csv("list.csv", "ID,Title", "R1,Brake")
    assert "no table is recognised" in refusal(local.import_files, table)
    assert local.import_files(table, kind="requirements").added == {"Requirement": 1}


def test_a_remark_added_later_does_not_make_a_new_run(local, files):
    local.import_files(*files.graph("T1", "T1 pass 2025-01-10"))
    report = local.import_files(files.csv("runs.csv", "test,outcome,date,Remarks", "T1,pass,2025-01-10,Witnessed"))
    assert (report.added, report.changed) == ({}, {"TestRun": 1})


def test_a_heading_in_another_case_is_the_same_custom_field(local, files):
    local.import_files(files.csv("items.csv", f"{ITEMS},Supplier", "R1,Requirement,x,Acme"))
    assert local.import_files(files.csv("items.csv", f"{ITEMS},SUPPLIER", "R1,Requirement,x,Acme")).changed == {}


def test_an_unchanged_file_does_not_undo_what_another_file_changed_since(log, files):
    first = files.csv("first.csv", ITEMS, "H1,Hazard,Old")
    log.import_files(first)
    log.import_files(files.csv("second.csv", ITEMS, "H1,Hazard,New"))
    assert "from second.csv. That edit is kept" in log.import_files(first).warnings[0]
    assert titles(log, "Hazard") == {"H1": "New"}


def test_a_run_in_an_items_table_counts_for_its_test(local, files):
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))
    local.import_files(files.csv("more.csv", f"{ITEMS},test,outcome,date", "X1,TestRun,Retest,T1,fail,2025-02-01"))
    assert local.trace("H1").verdict == "failed"


def test_a_filler_never_excuses_a_hazard(local, files):
    local.import_files(files.csv("items.csv", f"{ITEMS},no_mitigation_reason", "H1,Hazard,x,n/a"))
    assert "not a reason" in refusal(local.set, "H1", {"no_mitigation_reason": "-"})
    assert local.trace("H1").verdict == "incomplete"


def test_a_blank_column_in_another_case_does_not_wipe_an_edit(log, files):
    table = files.csv("items.csv", f"{ITEMS},SUPPLIER", "R1,Requirement,x,")
    log.import_files(table)
    log.set("R1", {"Supplier": "Acme"})
    report = log.import_files(table)
    assert log.show("R1").item.fields == {"Supplier": "Acme"}
    assert "That edit is kept" in report.warnings[0]
