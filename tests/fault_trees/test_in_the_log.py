"""Trees, allocations and bow-ties as parts of a log."""

from pytest import approx

from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.model import build_model
from tests.fault_trees.support import hazards, redundant, table
from tests.support import refusal


def about(number):
    return approx(number, rel=0.002, abs=0)


def test_a_hazard_with_two_top_events_has_the_rate_of_either(log, files):
    rows = ["T1<H1 gate=or", "A<T1 rate=6e-10", "T2<H1 gate=or", "B<T2 rate=6e-10", "T3<H2 gate=or", "C<T3"]
    log.import_files(hazards(files, "H1,Hazard,One,1e-9", "H2,Hazard,Two,", "H3,Hazard,Three,"), table(files, *rows))
    first, second = log.hazard_rates()
    assert (first.hazard, first.rate, first.standing) == ("H1", about(1.2e-9), "missed")
    assert (second.rate, second.standing, second.problem[:13]) == (None, "unknown", "C has no rate")
    assert [(one.top, one.hazards) for one in log.fault_trees()] == [("T1", ("H1",)), ("T2", ("H1",)), ("T3", ("H2",))]
    assert ("rate-above-target", "H1") in {(finding.rule, finding.item) for finding in log.check()}
    assert "H3 has no fault tree" in refusal(log.fta, "H3")


def test_every_node_has_its_rate_and_an_unfinished_branch_has_none(local, files):
    local.import_files(table(files, "ALL gate=or", "LATER<ALL", *redundant(2, parent="ALL")))
    view = local.fault_tree("ALL", test_interval=1000)
    assert [(one.id, one.symbol, one.depth, one.verified) for one in view.nodes] == [
        ("ALL", "or", 0, None),
        ("LATER", "undeveloped", 1, None),
        ("TOP", "and", 1, about(1e-11)),
        ("A", "basic", 2, about(1e-7)),
        ("B", "basic", 2, about(1e-7)),
    ]
    assert local.fta("TOP").rate == about(1e-10)
    hurried = local.fault_tree("TOP", timeout=1e-9)
    assert [one.verified for one in hurried.nodes] == [None] * 3
    assert "too large" in hurried.warnings[0]


def test_edits_retirement_and_the_past_reach_the_figures(cli, files):
    cli("import", hazards(files), table(files, *redundant(3, parent="H1")))
    cli("baseline", "before")
    cli("retire", "C")
    cli("set", "A", "rate=2e-7")
    assert cli.json("fta", "H1")["rate"] == about(2e-10)
    assert cli.json("fta", "H1", "--as-of", "before")["rate"] == about(1e-13)
    assert "above 1" in cli("set", "A", "beta=2", code=2).stderr


def test_apportion_writes_only_when_asked(cli, files):
    cli("import", hazards(files), table(files, "TOP<H1 gate=or", "A<TOP weight=3 rate=1e-10", "B<TOP"))
    assert "7.5e-10" in cli("apportion", "H1").stdout
    assert "allocated" not in cli.json("show", "A")
    assert cli.json("apportion", "H1", "--equal", "--target", "4e-10", "--write")["written"]
    assert [cli.json("show", item)["allocated"] for item in ("TOP", "A", "B")] == [4e-10, 2e-10, 2e-10]
    assert not cli.json("apportion", "H1", "--equal", "--write")["written"]


def test_text_that_an_older_log_kept_in_these_fields_is_read_or_refused():
    def model(**fields):
        return build_model(Forest({"T": {"gate": "OR"}, "A": fields}, {"T": ["A"]}), "T")

    assert model(rate="1,0E-09 /h").chances["A"][0] == about(8.76e-6)
    assert "A has a wrong rate" in refusal(model, rate="low")
    assert "A has a wrong expression" in refusal(model, expression="__import__('os')")


def test_barriers_give_the_accident_rates(cli, files):
    items = ["H1,Hazard,Overrun,,,", "C1,Cause,Slip,,,", "M1,Mitigation,Sand,,,", "A1,Accident,Collision,I,,"]
    items += ["A2,Accident,Derailment,I,,", "A3,Accident,Jolt,III,,"]
    items += ["B1,Barrier,Overlap,,0.1,1", "B2,Barrier,Line clear,,20%,2", "B3,Barrier,Catch points,,,3"]
    links = "C1 CAUSES H1;M1 MITIGATES C1;H1 LEADS_TO A1;H1 LEADS_TO A2;B1 GUARDS H1;B2 GUARDS H1;B3 GUARDS H1"
    links += ";B1 LIMITS_TO A3;B2 PREVENTS A1;B3 PREVENTS A2"
    cli(
        "import",
        files.csv("items.csv", "id,kind,title,severity,probability,order", *items),
        files.csv("links.csv", "from,type,to", *links.replace(" ", ",").split(";")),
    )
    assert [one["rate"] for one in cli.json("bowtie", "H1")["outcomes"]] == [None] * 3
    cli("import", table(files, "TOP<H1 gate=or", "A<TOP rate=2e-6 repair_time=1"))
    tie = cli.json("bowtie", "H1")
    assert [(one["accident"], one["rate"], one["risk"]) for one in tie["outcomes"]] == [
        ("A3", about(1.8e-6), "Undesirable"),
        ("A1", about(4e-8), "Tolerable"),
        ("A2", about(2e-7), "Undesirable"),
    ]
    assert tie["causes"] == [{"id": "C1", "kind": "Cause", "title": "Slip", "mitigations": ["M1"]}]
    assert tie["warnings"] == ["B3 has no probability, so it is taken to fail."]
    assert "B1 fails, B2 fails" in cli("bowtie", "H1").stdout
