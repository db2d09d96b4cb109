"""An event that happens often is counted every time, and the engine is never more hopeful than a simulation."""

from itertools import pairwise
from random import Random

import pytest
from pytest import approx

from tests.fault_trees.simulation import LIFE, Part, simulate
from tests.fault_trees.support import RandomTree, redundant, table

TIMINGS = ["", "test_interval=8760", "test_interval=24 repair_time=8", "repair_time=0.01", "repair_time=100"]


def about(number, rel=1e-6):
    return approx(number, rel=rel, abs=0)


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("gate", ["and", "inhibit"])
def test_a_demand_times_a_probability(local, files, gate, timing):
    rows = [f"TOP gate={gate} allocated=1e-9", f"SLIP<TOP rate=1e-2 {timing}", "MISS<TOP probability=1e-6"]
    result = local.fta(table(files, *rows), sensitivity=True)
    assert (result.rate, result.mtthe, result.standing) == (about(1e-8), about(1e8), "missed")
    assert result.cut_sets[0].rate == about(1e-8)
    assert all(row.rate == about(1e-8) for row in result.sensitivity)


@pytest.mark.parametrize("timing", TIMINGS)
def test_demands_do_not_hide_one_another(local, files, timing):
    rows = ["TOP gate=and", "ANY<TOP gate=or", f"A<ANY rate=1e-2 {timing}", "B<ANY rate=3 repair_time=0.001"]
    assert local.fta(table(files, *rows, "P<TOP probability=1e-6")).rate == about(3.01e-6)
    rate = local.fta(table(files, *rows, "GUARD<TOP rate=1e-9 test_interval=1000")).rate
    assert rate == about(3.01 * 5e-7, 0.005)


def test_each_branch_keeps_its_own_demand(local, files):
    rows = ["TOP gate=or"]
    for at in range(20):
        rows += [f"G{at}<TOP gate=and", f"D{at}<G{at} rate=1 test_interval=1000"]
        rows += [f"L{at}<G{at} rate=1e-12 test_interval=1000"]
    assert local.fta(table(files, *rows)).rate == about(20 * 5e-10, 0.01)


def test_random_trials_do_not_saturate(local, files):
    rows = ["TOP gate=and", "SLIP<TOP rate=1e-2 error_factor=2", "MISS<TOP probability=1e-6"]
    assert local.fta(table(files, *rows), trials=2000).uncertainty.rate.mean == about(1e-8, 0.05)


@pytest.mark.parametrize("hours", [100, 8760, 262800])
def test_the_mtthe_of_one_failure_is_one_over_its_rate(local, files, hours):
    assert local.fta(table(files, "TOP gate=or", "A<TOP rate=1e-5"), mission_time=hours).mtthe == about(1e5)


def test_a_vote_among_events_that_are_nearly_always_true_is_never_met(local, files):
    rows = ["ALL gate=and allocated=1e-9", "P<ALL probability=1e-6"]
    rows += redundant(3, "gate=atleast k=2", "rate=1e-2 test_interval=8760", "ALL")
    result = local.fta(table(files, *rows))
    assert result.standing == "unknown"
    assert "hides further ones" in result.warnings[0]


@pytest.mark.parametrize("other", ["probability=1e-6", "rate=1e-8 test_interval=1000", "rate=1e-4 repair_time=8"])
@pytest.mark.slow
def test_a_more_frequent_demand_never_lowers_the_rate(local, files, other):
    path = table(files, "TOP gate=and", "D<TOP rate=1 test_interval=720", f"X<TOP {other}")
    rates = [local.fta(path, changes={"D": {"rate": 3.0**power}}).rate for power in range(-14, 3)]
    assert all(lower < higher for lower, higher in pairwise(rates))


def random_part(random):
    interval = random.choice([365.0, 730.0, 2190.0])
    rate = 10 ** random.uniform(-5, -3.3)
    demand = 10 ** random.uniform(-3.5, -2)
    return random.choice(
        [
            Part(demand, random.choice([0, interval]), is_demand=True),
            Part(demand, repair=random.choice([0.5, 20])),
            Part(rate, interval),
            Part(rate, interval, repair=48),
            Part(rate, interval, repair=48, coverage=random.choice([0.6, 0.9])),
            Part(rate, repair=200),
            Part(rate / 10),
            Part(probability=random.choice([0.02, 0.3])),
        ]
    )


@pytest.mark.slow
def test_the_engine_is_never_more_hopeful_than_a_simulation(local, files):
    hours = 300 * LIFE
    compared = close = 0
    for seed in range(150):
        random = Random(seed)
        tree = RandomTree(random, is_coherent=True)
        parts = {name: random_part(random) for name in tree.events}
        result = local.fta(table(files, *tree.rows({name: part.fields() for name, part in parts.items()})))
        if any("hides further ones" in warning for warning in result.warnings):
            continue
        count = simulate(tree, parts, seed, hours)
        expected = (result.rate or 0) * hours
        assert count <= expected * 1.01 + 4.5 * expected**0.5 + 3, seed
        compared += count > 100
        close += count > max(100, expected / 1.25)
    assert compared > 50
    assert close > compared / 2
