"""What a revised file no longer has."""

from tests.support import CHAIN, titles
from tests.tables.support import link_texts, told

LOG = "Hazard ID,Hazard,Mitigation"


def test_it_is_retired_only_on_request_and_comes_back_with_its_row(log, files):
    full = (LOG, "H-1,Slide,M-1: Sand", "H-2,Fire,M-1: Sand", "H-3,Flood,M-2: Pump")
    log.import_files(files.csv("log.csv", *full))
    before = link_texts(log)
    cut = files.csv("log.csv", LOG, "H-1,Slide,M-1: Sand", "H-2,Fire,")
    report = log.import_files(cut)
    assert (report.absent, report.absent_links, link_texts(log)) == (("H-3", "M-2"), ("M-1 MITIGATES H-2",), before)
    assert log.import_files(cut, retire_absent=True).retired
    assert (list(titles(log, "Hazard")), link_texts(log)) == (["H-1", "H-2"], {"M-1 MITIGATES H-1"})
    assert log.import_files(files.csv("log.csv", *full)).changed == {"Hazard": 1, "Mitigation": 1}
    assert link_texts(log) == before
    assert log.verify().ok


def test_a_mitigation_that_another_worksheet_relies_on_has_not_vanished(local, files):
    local.import_files(files.csv("a.csv", LOG, "A-1,Slide,Training"), files.csv("b.csv", LOG, "B-1,Fire,Training"))
    report = local.import_files(files.csv("a.csv", LOG, "A-1,Slide,"), retire_absent=True)
    assert report.absent == ()
    assert [link.to_id for link in local.network().links] == ["B-1"]


def test_a_renamed_plain_table_reports_what_it_dropped(log, files):
    items, links, _ = files.graph(f"{CHAIN}; H2")
    log.import_files(items, links)
    renamed = [files.csv(f"new {path.name}", *path.read_text().splitlines()[:-1]) for path in (items, links)]
    report = log.import_files(*renamed)
    assert (report.absent, report.absent_links) == (("H2",), ("E1 SATISFIES R1",))
    assert "no longer given" in told(report)


def test_a_few_rows_amend_a_table_and_do_not_replace_it(local, files):
    local.import_files(*files.graph(CHAIN))
    assert local.import_files(files.csv("fix.csv", "id,kind,title", "H1,Hazard,x", "M1,Mitigation,y")).absent == ()


def test_runs_never_vanish(local, files):
    local.import_files(*files.graph(CHAIN, "T1 fail 2025-02-01"))
    local.import_files(files.runs("T1 pass 2025-01-01"), retire_absent=True)
    assert local.trace("H1").verdict == "failed"


def test_the_command_says_what_it_would_retire_and_did(cli, files):
    cli("import", files.csv("log.csv", LOG, "H-1,Slide,", "H-2,Fire,"))
    revised = files.csv("log.csv", LOG, "H-1,Slip,")
    assert "until you add --retire-absent: H-2" in cli("import", revised, "--dry-run").stdout
    preview = cli("import", revised, "--dry-run", "--retire-absent").stdout
    assert all(text in preview for text in ("Would retire: H-2", "Slide", "Slip", "read as"))
    assert "Retired: H-2" in cli("import", revised, "--retire-absent").stdout


def test_a_sheet_that_is_gone_is_missed_unless_one_sheet_was_asked_for(local, files):
    hazards = [LOG.split(","), ["H-1", "Slide", "M-1: Sand"]]
    others = {"Tests": [["id", "kind", "title"], ["T-1", "Test", "Rig"]]}
    others["Links"] = [["from", "type", "to"], ["M-1", "RELATES_TO", "H-1"]]
    local.import_files(files.xlsx("a.xlsx", *hazards, other_sheets=others))
    cut = files.xlsx("a.xlsx", *hazards)
    assert local.import_files(cut, sheet="Sheet").absent == ()
    report = local.import_files(cut)
    assert (report.absent, report.absent_links) == (("T-1",), ("M-1 RELATES_TO H-1",))
