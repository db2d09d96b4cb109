"""The engine against brute force, and at its limits."""

from fractions import Fraction
from itertools import combinations, count, islice
from math import comb, exp, prod
from random import Random
from unittest.mock import Mock

import numpy
import psutil
import pytest
from pytest import approx

from haztrace.analysis.fault_trees import limits
from haztrace.analysis.fault_trees.engine import building, diagram, evaluation, isolation
from haztrace.analysis.fault_trees.engine.solved import Solved
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.analysis.fault_trees.limits import Budget
from haztrace.analysis.fault_trees.model import build_model
from tests.fault_trees.support import RandomTree, redundant, table
from tests.support import refusal


def close(number, rel=1e-9):
    return approx(float(number), rel=rel, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize("is_coherent", [True, False])
def test_random_trees_agree_with_exact_fractions(local, files, is_coherent):
    for seed in range(120):
        random = Random(seed)
        tree = RandomTree(random, is_coherent)
        chances = {name: Fraction(random.randint(1, 99), 10 ** random.choice([2, 2, 5, 9])) for name in tree.events}
        rows = tree.rows({name: f"probability={float(chance)}" for name, chance in chances.items()})
        result = local.fta(table(files, *rows), importance=True)

        failing = tree.failing_sets()
        top = tree.probability(failing, chances)
        minimal = {one: prod(chances[e] for e in one) for one in failing if not any(other < one for other in failing)}
        assert result.probability == close(top), seed
        assert result.cut_set_count == len(minimal), seed
        assert {frozenset(one.events): one.share for one in result.cut_sets} == {
            one: close(chance / sum(minimal.values())) for one, chance in minimal.items()
        }, seed
        assert set(result.single_points) == {name for one in minimal if len(one) == 1 for name in one}, seed
        two = local.fta(files.folder / "tree.csv", cut_sets=2).cut_sets
        assert [one.probability for one in two] == [close(p) for p in sorted(minimal.values(), reverse=True)[:2]], seed
        for row in result.importance:
            failed, perfect = (tree.probability(failing, chances | {row.event: state}) for state in (1, 0))
            assert row.birnbaum == approx(float(failed - perfect), rel=1e-9, abs=1e-60 if is_coherent else 1e-15), seed
            if top and is_coherent:
                assert (row.fussell_vesely, row.raw) == approx(
                    (float(1 - perfect / top), float(failed / top)), 1e-9, 1e-40
                ), seed
                assert row.rrw == (close(top / perfect) if perfect else None), seed


@pytest.mark.slow
@pytest.mark.parametrize("is_coherent", [True, False])
@pytest.mark.parametrize("are_rare", [True, False])
def test_the_rate_of_random_trees_is_at_least_their_critical_intensity(local, files, is_coherent, are_rare):
    """The two are equal where failures are too rare to hide one another."""
    times = (numpy.arange(6000) + 0.5) / 10
    for seed in range(60):
        random = Random(seed)
        tree = RandomTree(random, is_coherent)
        rates = {name: 10 ** random.uniform(-7, -3) * (1e-4 if are_rare else 1) for name in tree.events}
        intervals = {name: random.choice([100, 200, 300]) for name in tree.events}
        rows = tree.rows({name: f"rate={rates[name]} test_interval={intervals[name]}" for name in tree.events})
        down = {name: -numpy.expm1(-rates[name] * (times % intervals[name])) for name in tree.events}
        failing, expected = tree.failing_sets(), 0.0
        for name in tree.events:
            critical = {one - {name} for one in failing if one ^ {name} not in failing}
            chance = sum(
                prod(down[e] if e in one else 1 - down[e] for e in tree.events if e != name) for one in critical
            )
            expected += numpy.mean(chance * rates[name] * (1 - down[name]))
        every_set = (frozenset(one) for size in range(8) for one in combinations(tree.events, size))
        absent = sum(
            prod(down[e] if e in one else 1 - down[e] for e in tree.events) for one in set(every_set) - failing
        )
        expected /= numpy.mean(absent) or 1
        rate = local.fta(table(files, *rows)).rate or 0
        assert rate == close(expected, 1e-4) if are_rare else rate >= expected * (1 - 1e-4), seed


def test_figures_near_1e_20_keep_their_digits_beside_a_large_one(local, files):
    rows = ["TOP gate=or", "G<TOP gate=and", "H<TOP gate=and", "Z<G probability=0.3", "Z<H", "BIG<G probability=0.5"]
    rows += [f"{name}<H rate=1e-10 test_interval=10" for name in "ABC"]
    rows += ["K<TOP gate=and", "A<K", "B<K", "C<K", "BIG<K", "Y<K probability=0.2"]
    result = local.fta(table(files, *rows), importance=True)
    critical = 0.3 * 0.5 + 0.7 * 0.5 * 0.2
    assert result.rate == close(critical * 1e-30 * 100 / (1 - 0.3 * 0.5), 1e-6)
    assert next(row.birnbaum for row in result.importance if row.event == "A") == close(critical * 1e-18, 1e-6)


def test_the_chance_of_working_keeps_its_digits_too(local, files):
    rows = ["TOP gate=not", "G<TOP gate=or", "A<G rate=3e-3", "B<G rate=3e-3"]
    assert local.fta(table(files, *rows)).probability == close(exp(-6e-3 * 8760))


def test_intervals_with_no_short_common_cycle_are_sampled_closely(local, files):
    rows = ["TOP gate=or", "G<TOP gate=and", "C<TOP rate=1e-15 test_interval=23.7"]
    rows += ["A<G rate=1e-7 test_interval=8761", "B<G rate=1e-7 test_interval=9973"]
    result = local.fta(table(files, *rows))
    assert result.rate == close(1e-14 * (8761 + 9973) / 2, 2e-3)
    assert "no short common cycle" in result.warnings[0]


def test_a_quick_failure_keeps_its_rate_and_is_pointed_out(local, files):
    result = local.fta(table(files, "TOP gate=or allocated=1e-3", "A<TOP rate=0.1"))
    assert result.rate == close(0.1)
    assert result.standing == "missed"
    assert any("repair_time" in warning for warning in result.warnings)


def test_a_latent_failure_that_nothing_tests_is_pointed_out_and_ages_over_the_mission(local, files):
    result = local.fta(table(files, *redundant(2, fields="rate=1e-9")), mission_time=3e5)
    assert result.rate == close(3e-13, 1e-3)
    assert "Nothing tests or repairs A, B" in result.warnings[0]


def test_cut_sets_are_ranked_by_rate_where_there_is_one(local, files):
    rows = ["TOP gate=or", "BRIEF<TOP rate=3e-9 repair_time=1", "LASTING<TOP rate=1e-9 test_interval=8760"]
    sets = local.fta(table(files, *rows)).cut_sets
    assert [(one.events, one.share) for one in sets] == [
        (("BRIEF",), close(0.75, 1e-4)),
        (("LASTING",), close(0.25, 1e-4)),
    ]


def test_sensitivity_and_trials_of_other_values(local, files):
    path = table(files, *redundant(2, fields="rate=1e-7 test_interval=1e4 ccf_group=G beta=0"))
    rates = {row.factor: row.rate for row in local.fta(path, sensitivity=True).sensitivity}
    assert rates == {factor: close(1e-10 * factor, 5e-3) for factor in (0.25, 0.5, 1, 2, 4)}
    assert local.fta(path, test_interval=1000).rate == close(1e-11, 1e-3)
    assert local.fta(path, beta=0.02).rate == close(2.096e-9, 1e-3)
    assert local.fta(path, changes={"A": {"rate": 2e-7}}).rate == close(2e-10, 2e-3)
    assert "above 1" in refusal(local.fta, path, beta=2)
    assert "no event 'Q'" in refusal(local.fta, path, changes={"Q": {"rate": 1}})


def test_uncertainty_is_seeded_and_has_the_lognormal_percentiles(local, files):
    path = table(files, *redundant(2, fields="rate=1e-7 test_interval=1e3 error_factor=2 source=same"))
    band = local.fta(path, trials=4000, seed=7).uncertainty
    median = 1e-11 * exp(-((numpy.log(2) / 1.6449) ** 2))  # one draw serves both, so the square has a factor of 4
    assert (band.rate.low, band.rate.median, band.rate.high) == approx(
        (median / 4, median, median * 4), rel=0.08, abs=0
    )
    assert band == local.fta(path, trials=4000, seed=7).uncertainty != local.fta(path, trials=4000, seed=8).uncertainty


def forest_of(gates, probability):
    events = {one: {"probability": probability} for _, inputs in gates.values() for one in inputs}
    forest = Forest(events | {name: {"gate": kind} for name, (kind, _) in gates.items()})
    forest.inputs = {name: inputs for name, (_, inputs) in gates.items()}
    return forest


@pytest.mark.slow
def test_very_deep_and_very_wide_trees_need_no_recursion():
    deep = {f"g{at}": (("or", "and")[at % 2], [f"e{at}", f"g{at + 1}"]) for at in range(3000)}
    solved = Solved(build_model(forest_of(deep, 0.5), "g0"), Budget(), cut_sets=True)
    assert (solved.probability(), solved.cut_set_count()) == (close(2 / 3), 1501)
    wide = forest_of({"top": ("or", [f"e{at}" for at in range(12000)])}, 1e-9)
    solved = Solved(build_model(wide, "top"), Budget(), cut_sets=True)
    assert (solved.probability(), len(solved.single_points())) == (close(1.2e-5, 1e-4), 12000)


def test_a_count_beyond_floating_point_is_exact():
    forest = forest_of({"top": ("atleast", [f"e{at}" for at in range(100)])}, 0.01)
    forest.events["top"]["k"] = 50.0
    solved = Solved(build_model(forest, "top"), Budget(), cut_sets=True)
    assert solved.cut_set_count() == comb(100, 50)
    assert [len(one.events) for one in solved.leading_cut_sets(3)] == [50] * 3


def entangled(events, pairs):
    chosen = list(combinations(range(events), 2))
    Random(1).shuffle(chosen)
    rows = ["TOP gate=or"]
    for first, second in islice(chosen, pairs):
        name = f"g{first}-{second}"
        rows += [f"{name}<TOP gate=and", *(f"e{at}<{name} probability=0.01" for at in (first, second))]
    return rows


@pytest.mark.slow
def test_a_child_process_and_the_array_path_give_the_same_answer(local, files, monkeypatch):
    study = local._study(table(files, *entangled(30, 70)))
    model = build_model(study.forest, "TOP")
    plain = Solved(model, Budget(), cut_sets=True).probability()
    monkeypatch.setattr("haztrace.analysis.fault_trees.engine.solved.NODES_IN_PROCESS", 500)
    apart = Solved(model, Budget(), cut_sets=True)
    assert (apart.probability(), apart.cut_set_count()) == (close(plain), 70)
    monkeypatch.setattr(diagram, "WORTH_NUMPY", 0)
    monkeypatch.setattr(evaluation, "WORTH_NUMPY", 0)
    assert Solved(model, Budget()).probability() == close(plain)


@pytest.mark.slow
def test_limits_and_cancelling_end_in_a_message_and_leave_no_process(local, files, monkeypatch):
    path, before = table(files, *entangled(150, 600)), set(psutil.Process().children())
    assert "limit of 2,000 decision-diagram nodes" in refusal(local.fta, path, max_nodes=2000)
    assert refusal(local.fta, path, cancelled=lambda: True) == "The calculation was cancelled."

    model, steps = build_model(local._study(path).forest, "TOP"), []
    monkeypatch.setattr("haztrace.analysis.fault_trees.engine.solved.NODES_IN_PROCESS", 1000)
    assert "limit of 5,000 decision-diagram nodes" in refusal(Solved, model, Budget(5000))
    monkeypatch.setattr(isolation, "Popen", started := Mock(wraps=isolation.Popen))
    assert "cancelled" in refusal(Solved, model, Budget(cancelled=lambda: started.called))
    assert set(psutil.Process().children()) <= before

    monkeypatch.setattr(limits, "time", Mock(monotonic=count().__next__))  # a second goes by at each look
    assert "time limit of 3 seconds" in refusal(Solved, model, Budget(seconds=3, progress=steps.append))
    assert [step.split(":")[0] for step in steps] == ["Building the decision diagram"] * 3


def test_a_large_diagram_gets_a_cache_of_its_own_size(local, files, monkeypatch):
    monkeypatch.setattr(building, "BDDManager", manager := Mock(wraps=building.BDDManager))
    refusal(local.fta, table(files, *entangled(150, 600)), max_nodes=20_000)
    assert {call.args[:2] for call in manager.call_args_list} == {(20_000, 20_000)}


@pytest.mark.slow
def test_a_diagram_too_deep_for_this_stack_is_built_in_a_child():
    pairs = {f"g{at}": ("and", [f"e{at}", f"e{at + 1}"]) for at in range(2500)}
    solved = Solved(build_model(forest_of(pairs | {"top": ("or", list(pairs))}, 1e-6), "top"), Budget(), cut_sets=True)
    assert (solved.probability(), solved.cut_set_count()) == (close(2.5e-9, 1e-5), 2500)
