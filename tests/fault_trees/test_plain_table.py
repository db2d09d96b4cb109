"""The plain fault-tree table, with a log and without."""

import subprocess
import sys

import pytest
from pytest import approx

from tests.fault_trees.support import HEADINGS, event, gate, hazards, mef, redundant, table, tree
from tests.support import Cli, refusal


def about(number):
    return approx(number, rel=0.002, abs=0)


def test_fta_of_a_file_needs_no_log_and_prints_the_agreed_keys(files):
    cli, path = Cli(files.folder / "none.db"), table(files, *redundant(2, parent="H-01"))
    answer = cli.json("fta", path)
    assert (answer["rate"], answer["probability"], answer["cut_set_count"]) == (about(1e-10), about(7.67e-7), 1)
    assert [(one["events"], one["share"]) for one in answer["cut_sets"]] == [(["A", "B"], approx(1))]
    quick = cli.json("fta", path, "--probability-only", "--mission-time", 100)
    assert (quick["probability"], quick["cut_set_count"], quick["cut_sets"]) == (about(1e-10), None, [])
    assert "1e-11 per hour" in cli("fta", path, "--test-interval", "1000", "--importance", "--sensitivity").stdout
    assert not (files.folder / "none.db").exists()


def test_the_command_exports_a_file_or_a_tree_of_the_log_and_never_over_its_input(files):
    cli, path = Cli(files.folder / "log.db"), table(files, *redundant(2))
    assert "Export to another name" in cli("fta", path, "--export", path, code=2).stderr
    cli("import", path)
    for source in (path, "TOP"):
        assert cli.json("fta", source, "--export", "out.xml") == {"top": "TOP", "file": "out.xml"}
        assert cli.json("fta", "out.xml")["rate"] == about(1e-10)
    assert "TOP" in cli("fta").stdout


def test_an_export_reads_the_file_as_fta_does(files):
    cli, path = (
        Cli(files.folder / "log.db"),
        files.csv("t.csv", "id,parent,gate,rate", "Ż,,or,", "A,Ż,,1e-9", encoding="cp1250"),
    )
    assert cli.json("fta", path, "--encoding", "cp1250", "--export", "out.xml")["top"] == "Ż"


def test_a_small_model_is_solved_without_loading_the_stores_or_numpy(files):
    path = mef(files, tree(gate("top", "or", "a"), event("a", 0.1)))
    command = [sys.executable, "-X", "importtime", "-m", "haztrace", "fta", path, "--json"]
    loaded = {line.split()[-1] for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()}
    assert "lxml.etree" in loaded
    assert not loaded & {
        "haztrace.log",
        "haztrace.queries.results",
        "haztrace.platform.store",
        "kglite",
        "sqlite3",
        "numpy",
        "rich",
    }


def test_a_repeated_event_is_one_event(local, files):
    rows = ["TOP gate=and", "L<TOP gate=or", "R<TOP gate=or", "A<L rate=1e-9", "B<R rate=1e-9"]
    for again in ("POWER<R", "POWER<R rate=1e-8"):
        result = local.fta(table(files, *rows, "POWER<L rate=1e-8", again))
        assert (result.rate, result.single_points) == (about(1e-8), ("POWER",))


def test_a_table_as_people_type_it(local, files):
    lines = [
        "Fault tree of the crossing",
        "",
        "ID;Parent;Gate;Failure rate (1/h);Test interval (h);CCF group;Beta;Notes",
    ]
    lines += ["A;TOP;basic;1,0E-07;10000 h;G;2 %;", "B;TOP;;1x10^-7 /h;10000;G;;spare", "TOP;-;AND;n/a;-;-;-;"]
    result = local.fta(files.csv("typed.csv", *lines, encoding="utf-16"))
    assert result.rate == about(2.096e-9)
    assert "'Notes' is kept as text" in result.warnings[0]
    book = files.xlsx(
        "tree.xlsx", HEADINGS, [1, None, "k-of-n", 2], *([n, 1, None, None, 1e-7, 1e4] for n in (2, 3, 4))
    )
    assert local.fta(book).rate == about(3e-10)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["TOP gate=or", "G<TOP gate=or", "H<G gate=or", "G<H"], "depends on itself"),
        (["G<H gate=or", "H<G gate=or"], "depends on itself"),
        (["TOP gate=or", "A<TOP rate=1e-9", "B<TPO rate=1e-9"], "row 4: the parent TPO of B is undefined"),
        (
            ["TOP gate=or", "A<TOP rate=1e-9", "G<TPO gate=or", "B<G rate=1e-9"],
            "row 4: the parent TPO of G is undefined",
        ),
        (["TOP gate=or", "A<TOP probability=1.2"], "row 3: column 'probability': '1.2' is above 1"),
        (["TOP gate=or", "A<TOP rate=1e-5/year"], "row 3: column 'rate': '1e-5/year' would mix another unit"),
        (redundant(2, fields="rate=1e-7 test_interval=30days"), "'30days' would mix another unit"),
        (["TOP gate=or", "A<TOP rate=-1e-9"], "row 3: column 'rate'"),
        (["TOP gate=or", "A<TOP rate=1e-9 probability=0.1"], "row 3: A has both rate and probability"),
        (["TOP gate=or", "A<TOP rate=1e-9 unit=train_hour", "B<TOP rate=1e-9 unit=operating_hour"], "cannot be mixed"),
        (["TOP gate=or", "A<TOP rate=1e-9", "G<TOP gate=or", "A<G rate=2e-9"], "row 5: A has another rate"),
        (["TOP gate=and", "A<TOP rate=1e-9", "A<TOP"], "row 4: A is under TOP twice"),
        (["TOP gate=or", "G<TOP gate=and"], "row 3: G is a gate with no inputs"),
        (["TOP", "A<TOP rate=1e-9"], "row 2: TOP has inputs, such as A, but no gate"),
        (redundant(2, "gate=or rate=1e-9"), "row 2: TOP is a gate"),
        (redundant(2, "gate=and test_interval=1e5", "rate=1e-7"), "row 2: TOP is a gate, so its test_interval"),
        (redundant(2, "gate=and repair_time=8"), "its repair_time would not apply to A"),
        (
            ["TOP gate=and", "A<TOP rate=1e-7 ccf_group=Pair beta=0.1", "B<TOP rate=1e-7 ccf_group=pair beta=0.1"],
            "row 4: B is in the group 'pair', but there is also 'Pair'",
        ),
        (redundant(2, "gate=1oo2"), "'1oo2' is not a value of gate"),
        (redundant(2, "gate=atleast"), "needs a k from 1 to 2"),
        (redundant(3, "gate=and k=2"), "has k = 2"),
        (redundant(2, fields="rate=1e-7 beta=0.1"), "has a beta but no ccf_group"),
        (redundant(2, fields="rate=1e-7 ccf_group=G"), "which has no beta"),
        (
            ["TOP gate=and", "A<TOP rate=1e-7 ccf_group=G beta=0.1", "B<TOP rate=1e-7 ccf_group=G beta=0.2"],
            "has beta 0.2",
        ),
    ],
)
def test_a_wrong_table_is_refused_by_row_and_nothing_is_written(local, files, rows, message):
    path = table(files, *rows)
    assert message in refusal(local.fta, path)
    assert message in refusal(local.import_files, path)
    assert not local.exists()


def test_a_gate_may_repeat_the_test_interval_of_its_events(local, files):
    assert local.fta(table(files, *redundant(2, "gate=and test_interval=1e4"))).rate == about(1e-10)


def test_an_untested_pair_can_miss_its_target_but_not_meet_it(local, files):
    def standings(fields):
        rows = ["TOP<H1 gate=or", "C<TOP rate=1e-10 allocated=2e-10", "PAIR<TOP gate=and allocated=8e-10"]
        local.import_files(hazards(files), table(files, *rows, f"A<PAIR {fields}", f"B<PAIR {fields}"))
        result = local.fta("H1")
        assert local.hazard_rates()[0].standing == result.standing
        return {one.id: one.standing for one in result.branches}

    assert standings("rate=1e-7") == {"TOP": "unknown", "PAIR": "unknown", "C": "met"}
    assert "Nothing tests or repairs A, B" in local.hazard_rates()[0].problem
    assert {one.item for one in local.check() if one.rule == "rate-unverified"} == {"TOP", "PAIR"}
    assert standings("rate=1e-7 test_interval=262800")["TOP"] == standings("rate=1e-6")["TOP"] == "missed"
    assert local.hazard_rates()[0].problem.startswith("It misses its target.")
    assert standings("rate=1e-7 test_interval=8760")["TOP"] == "met"


def test_a_frequent_hazard_keeps_its_whole_rate_in_the_bow_tie(local, files):
    local.import_files(hazards(files, "H1,Hazard,Overrun,5e-4"), table(files, "TOP<H1 gate=or", "A<TOP rate=1e-3"))
    assert local.hazard_rates()[0].rate == local.bowtie("H1").rate == about(1e-3)


def test_no_row_is_left_out_in_silence(local, files):
    assert "row 5: C has no parent" in refusal(local.fta, table(files, *redundant(2), "C rate=1e-3"))
    two = table(files, *redundant(2, parent="H1"), "OTHER<H2 gate=or", "A<OTHER")
    assert "--top" in refusal(local.fta, two)
    assert local.fta(two, top="OTHER").rate == about(1e-7)


@pytest.mark.parametrize(
    ("rows", "top"),
    [
        (redundant(2, parent="H1"), "TOP"),
        (redundant(2, "gate=and hazard=H1"), "TOP"),
        ([row.replace("TOP", "H1") for row in redundant(2)], "FT.H1"),
    ],
)
def test_a_top_event_is_tied_to_its_hazard(log, files, rows, top):
    log.import_files(hazards(files))
    assert log.import_files(table(files, *rows)).added == {"FaultEvent": 3}
    result = log.fta("H1")
    assert (result.top, result.hazards, result.rate, result.standing) == (top, ("H1",), about(1e-10), "met")
    assert log.fta(top) == result
    assert not log.import_files(files.folder / "tree.csv").changed


def test_trace_and_impact_pass_through_the_tree(log, files):
    items = hazards(files, "H1,Hazard,Overrun,", "E1,Component,Sensor,", "C1,Cause,Drift,")
    log.import_files(items, table(files, "TOP<H1 gate=or", "A<TOP rate=1e-9 models=E1", "C1<TOP rate=1e-9"))
    assert {item.id for item in log.trace("H1").items} == {"H1", "TOP", "A", "FT.C1", "E1", "C1"}
    assert log.impact("E1").to_json()["paths"]["H1"] == ["E1", "A", "TOP", "H1"]


def test_a_revised_table_removes_the_inputs_it_no_longer_gives(log, files):
    log.import_files(table(files, *redundant(3)))
    report = log.import_files(table(files, *redundant(2)))
    assert (report.absent, log.fta("TOP").rate) == (("C",), about(1e-10))
    log.import_files(table(files, *redundant(3)))
    assert log.fta("TOP").rate == about(1e-13)


def test_a_revision_under_another_file_name_removes_them_too(local, files):
    local.import_files(table(files, *redundant(3)))
    local.import_files(table(files, *redundant(2), name="tree rev B.csv"))
    assert local.fta("TOP").rate == about(1e-10)


def test_a_second_table_extends_a_tree_and_cannot_close_a_loop(local, files):
    local.import_files(table(files, "TOP gate=or", "A<TOP rate=1e-9"))
    local.import_files(table(files, "G<TOP gate=or", "B<G rate=2e-9", name="more.csv"))
    assert "keeps its input G" in local.import_files(files.folder / "tree.csv").warnings[0]
    assert local.fta("TOP").rate == about(3e-9)
    assert "depends on itself" in refusal(local.import_files, table(files, "TOP<G gate=or", name="loop.csv"))
