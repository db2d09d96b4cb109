"""The figures that railway practice quotes. They hold to first order, and the engine is exact, hence the tolerance."""

import pytest
from pytest import approx

from haztrace.analysis.fault_trees.integrity import sil_of
from tests.fault_trees.support import hazards, redundant, table
from tests.support import refusal


def about(number, rel=0.002):
    return approx(number, rel=rel, abs=0)


@pytest.mark.parametrize(
    ("rows", "rate"),
    [
        (["TOP gate=or", "A<TOP rate=1.2e-10", "B<TOP rate=5e-11", "C<TOP rate=8e-11"], 2.5e-10),
        (redundant(2), 1e-10),
        (redundant(3, "gate=atleast k=2"), 3e-10),
        (redundant(3), 1e-13),
        (redundant(2, fields="rate=1e-7 test_interval=1e4 ccf_group=G beta=2%"), (0.98e-7) ** 2 * 1e4 + 2e-9),
        (redundant(2, "gate=and beta=0.02"), 2.096e-9),
        (["TOP gate=and", "A<TOP rate=1e-6 repair_time=8", "B<TOP rate=2e-6 repair_time=24"], 2e-12 * 32),
        (["TOP gate=and", "A<TOP rate=1e-7 test_interval=720", "B<TOP rate=1e-7 test_interval=8760"], 1e-14 * 4740),
        (redundant(2, fields="rate=1e-7 test_interval=1000 repair_time=50"), 2e-14 * (500 + 50)),
        (["TOP gate=inhibit", "A<TOP rate=1e-8", "B<TOP probability=0.01"], 1e-10),
        (
            ["TOP gate=or", "G<TOP gate=and", "C<TOP rate=1e-10", *(r.replace("TOP", "G") for r in redundant(2)[1:])],
            2e-10,
        ),
    ],
)
def test_rate_of_each_structure(local, files, rows, rate):
    result = local.fta(table(files, *rows))
    assert (result.rate, result.mtthe) == (about(rate), about(1 / rate))


def test_the_mission_time_moves_the_probability_and_not_the_rate_of_tested_events(local, files):
    path = table(files, *redundant(2))
    results = [local.fta(path, mission_time=hours) for hours in (100, 1e4, 10100)]
    assert [result.probability for result in results] == [about(1e-10), about(1e-6), about(1e-10)]
    assert [result.rate for result in results] == [about(1e-10)] * 3


def test_a_common_cause_of_two_percent_misses_the_target(local, files):
    rows = redundant(2, "gate=and allocated=1e-9", "rate=1e-7 test_interval=1e4 ccf_group=G beta=0.02")
    result = local.fta(table(files, *rows))
    assert (result.standing, result.cut_set_count, result.single_points) == ("missed", 2, ("G (common cause)",))


@pytest.mark.parametrize(
    ("rate", "sil"), [(1e-10, 4), (1e-9, 4), (9.9e-9, 4), (1e-8, 3), (1e-7, 2), (1e-6, 1), (9e-6, 1), (1e-5, 0)]
)
def test_sil_table(rate, sil):
    assert sil_of(rate) == sil


def test_a_target_below_the_table_is_sil_4_with_a_note(local, files):
    result = local.fta(table(files, *redundant(2, "gate=and allocated=5e-10")))
    assert result.sil == 4
    assert "beyond the SIL table" in result.warnings[0]


@pytest.mark.parametrize(
    ("count", "top", "interval", "each", "sil"),
    [
        (2, "gate=and", 1e5, 1e-7, 2),
        (2, "gate=and", 1e4, 3.162e-7, 2),
        (2, "gate=and", 1e3, 1e-6, 1),
        (3, "gate=atleast k=2", 1e5, 5.773e-8, 3),
        (3, "gate=and", 1e3, 1e-5, 0),
    ],
)
def test_apportionment_inverts_the_gate(local, files, count, top, interval, each, sil):
    local.import_files(hazards(files), table(files, *redundant(count, top, f"test_interval={interval:.0f}", "H1")))
    shares = local.apportion("H1").nodes
    assert [(branch.allocated, branch.sil) for branch in shares[1:]] == [(each, sil)] * count


def test_apportionment_follows_weights_and_allows_for_common_causes_and_repeated_events(local, files):
    rows = ["TOP<H1 gate=or", "PAIR<TOP gate=and weight=3", "SHARED<TOP gate=and"]
    rows += [f"{name}<PAIR test_interval=1e4 ccf_group=G beta=0.02" for name in "AB"]
    rows += ["L<SHARED gate=or", "R<SHARED gate=or"]
    rows += [f"{row} test_interval=1e4" for row in ("POWER<L", "POWER<R", "X<L", "Y<R")]
    both = hazards(files, "H1,Hazard,Overrun,1e-9", "H2,Hazard,Overspeed,")
    local.import_files(both, table(files, *rows[:5], "SHARED<TOP2 gate=and", "TOP2<H2 gate=or", *rows[5:]))
    shares = {branch.id: branch.allocated for branch in local.apportion("TOP").nodes}
    for name in ("A", "B", "POWER", "X", "Y"):
        local.set(name, {"rate": repr(shares[name])})
    assert shares["PAIR"] == about(3 * shares["SHARED"])
    assert 0.9e-9 < local.fta("TOP").rate <= 1e-9
    assert all(branch.standing == "met" for branch in local.apportion("TOP").nodes)


def test_apportionment_refuses_what_has_no_rate_to_share(local, files):
    local.import_files(table(files, "TOP gate=or", "A<TOP probability=0.1", "N gate=not", "B<N rate=1e-6"))
    assert "--target" in refusal(local.apportion, "TOP")
    assert "only fixed probabilities" in refusal(local.apportion, "TOP", target=1e-9)
    assert "negates" in refusal(local.apportion, "N", target=1e-9)


def test_the_worked_example(local, files):
    rows = ["TOP gate=or allocated=1e-9", "RBC<TOP rate=1.2e-10 allocated=3e-10"]
    rows += ["RADIO<TOP rate=5e-11 allocated=3e-10", "ONBOARD<TOP rate=8e-11 allocated=4e-10"]
    result = local.fta(table(files, *rows))
    assert [(one.id, one.verified, one.margin, one.share, one.standing) for one in result.branches] == [
        ("TOP", about(2.5e-10, 1e-9), about(4, 1e-9), 1, "met"),
        ("RBC", about(1.2e-10, 1e-9), about(2.5, 1e-9), about(0.48, 1e-9), "met"),
        ("RADIO", about(5e-11, 1e-9), about(6, 1e-9), about(0.2, 1e-9), "met"),
        ("ONBOARD", about(8e-11, 1e-9), about(5, 1e-9), about(0.32, 1e-9), "met"),
    ]
    assert [(one.events, one.share) for one in result.cut_sets] == [
        (("RBC",), about(0.48)),
        (("ONBOARD",), about(0.32)),
        (("RADIO",), about(0.2)),
    ]


def test_a_fixed_probability_that_alone_causes_the_top_is_never_shown_as_met(local, files):
    result = local.fta(table(files, "TOP gate=or allocated=1e-9", "A<TOP rate=1e-10", "B<TOP probability=0.001"))
    assert (result.standing, result.margin) == ("unknown", None)
    assert "holds with probability 0.001" in result.warnings[0]
