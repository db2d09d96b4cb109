from xml.etree import ElementTree

import pytest

from haztrace.reports.drawing.plots import RatePoint, plot_rates


def test_a_rate_is_level_with_its_power_of_ten_and_zero_is_at_the_foot():
    points = [RatePoint("a", 1e-7, 2e-8, 5e-6), RatePoint("b", 0.0, 0.0, 3e-6), RatePoint("c", None, None, None)]
    root = ElementTree.fromstring(plot_rates(points, None, "per hour", "bounds").svg)
    labels = {text.text: float(text.get("y")) for text in root.findall("{*}text")}
    observed, none = (float(dot.get("cy")) for dot in root.findall("{*}circle"))
    assert (observed, none) == pytest.approx((labels["1e-7"], labels["1e-8"]), abs=3)
    assert "?" in labels
