"""The figures that cannot be checked by hand, worked out again with no code of haztrace's."""

import math
import re

import numpy
import pytest
from scipy.linalg import expm

from haztrace.validation.cases import read_reference, reference_groups


def chance_of_at_most(count, mean):
    return math.exp(-mean) * sum(mean**k / math.factorial(k) for k in range(count + 1))


@pytest.mark.parametrize(("number", "count", "hours"), [(0, 0, 1e6), (1, 0, 3e9), (2, 2, 12.3e6), (3, 10, 1e6)])
def test_the_bounds_leave_five_percent_of_the_poisson_series(number, count, hours):
    case = read_reference("bounds")["case"][number]
    upper = case["expected"]["service H1 'upper bound'"]
    assert chance_of_at_most(count, upper * hours) == pytest.approx(0.05, rel=2e-4)
    if count:
        lower = case["expected"]["service H1 'lower bound'"]
        assert 1 - chance_of_at_most(count - 1, lower * hours) == pytest.approx(0.05, rel=2e-4)
    for level, freedom, value in re.findall(r"χ²\(([\d.]+), (\d+)\) = (\d+\.\d+)", case["source"]):
        assert 1 - chance_of_at_most(int(freedom) // 2 - 1, float(value) / 2) == pytest.approx(float(level), rel=2e-4)


@pytest.mark.parametrize(("tree", "coverage"), [("DC60", 0.6), ("DC90", 0.9)])
def test_the_rates_with_diagnostics_follow_from_a_markov_model(tree, coverage):
    """A channel works, has failed unseen, or is under repair. A test sends the unseen failures to repair."""
    rate, interval, repair = 5e-6, 4380, 1 / 8
    hour = expm(numpy.array([[-rate, rate * (1 - coverage), rate * coverage], [0, 0, 0], [repair, 0, -repair]]))
    state = numpy.array([1.0, 0, 0])
    for _cycle in range(3):
        state = numpy.array([state[0], 0, state[1] + state[2]])
        intensities = []
        for _ in range(interval + 1):
            intensities.append(3 * rate * state[0] * (1 - state[0]) ** 2)
            last = state
            state = state @ hour
        state = last
    question = f"tree {tree} rate"
    (expected,) = [
        case["expected"][question] for case in read_reference("rates")["case"] if question in case["expected"]
    ]
    assert numpy.trapezoid(intensities) / interval == pytest.approx(expected, rel=0.003, abs=0)


def test_each_story_of_false_assurance_first_reaches_a_good_state():
    (stories,) = [group for group in reference_groups() if "false assurance" in group.title]
    for story in stories.cases:
        before, after = story.stages
        assert {True, "demonstrated"} & set(before.expected.values())
        assert after.expected
