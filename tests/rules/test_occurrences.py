"""How occurrences are counted, and which hazards they are occurrences of."""

from datetime import date

import pytest

from haztrace.analysis.monitoring.occurrences import cells_of, count_occurrences, nearest_hazards
from haztrace.analysis.monitoring.single_points import hazards_brought_about
from tests.rules.support import Project


def may(day):
    return date(2025, 5, day).toordinal()


def counted(on=None, **fields):
    """O-1 was entered on 20 May. Gives its first day, its day, its discovery and its number."""
    cells = cells_of(Project().set("O-1", **fields).items["O-1"])
    found = count_occurrences([cells], {"O-1": may(20)}, on)
    assert all(one.id == "O-1" for one in found)
    return [(one.first, one.day, one.discovered, one.number) for one in found]


def test_an_occurrence_counts_once_on_its_day():
    assert counted(date="2025-05-03", start="2025-05-01") == [(may(3), may(3), may(3), 1)]
    assert counted(date="2025-05-03", discovered="2025-05-09") == [(may(3), may(3), may(9), 1)]
    assert counted(may(2), date="2025-05-03") == []


def test_a_count_is_for_a_period_and_counts_from_its_first_day():
    assert counted(may(1), date="2025-05-03", start="2025-05-01", count=4.0) == [(may(1), may(3), may(3), 4)]
    assert counted(date="2025-05-03", start="2025-05-09", count=4.0) == [(may(3), may(3), may(3), 4)]


def test_nothing_is_dropped_for_being_unreadable():
    assert counted(date="spring", count="several") == [(may(20), may(20), may(20), 1)]


def test_a_count_of_none_is_left_out_and_the_rest_are_in_order():
    rows = [("O-1", "2025-05-09", None, None, None), ("O-2", "2025-05-02", None, None, 0.0)]
    rows.append(("O-3", "2025-05-01", None, None, None))
    assert [one.id for one in count_occurrences(rows, {}, None)] == ["O-3", "O-1"]


def test_the_nearest_hazards_are_the_first_on_each_way_up():
    graph = Project("C-1 CAUSES H-1, H-1 CAUSES H-2, E-2 INPUT_OF E-1, E-1 TOP_EVENT_OF H-1, H-2 CAUSES H-1").graph()
    nearest = [[node.id for node in nearest_hazards(graph, item)] for item in ("C-1", "E-2", "H-1")]
    assert nearest == [["H-1"], ["H-1"], ["H-2"]]


@pytest.mark.parametrize(
    ("gate", "other_input", "is_single_point"),
    [
        ({"gate": "or"}, {}, True),
        ({"gate": "and"}, {}, False),
        ({"gate": "nor"}, {}, False),
        ({"gate": "inhibit"}, {"probability": 0.5}, False),
        ({"gate": "inhibit"}, {"probability": 1.0}, True),
        ({"gate": "and"}, {"state": "true"}, True),
        ({"gate": "and"}, {"gate": "not"}, True),
        ({"gate": "atleast", "k": 2.0}, {}, False),
        ({"gate": "atleast", "k": 1.0}, {}, True),
        ({"gate": "atleast", "k": "some"}, {}, True),
        ({"gate": "atleast"}, {}, True),
    ],
)
def test_an_event_brings_a_hazard_about_if_no_other_failure_is_needed(gate, other_input, is_single_point):
    project = Project("E-1 TOP_EVENT_OF H-1, E-2 INPUT_OF E-1, E-3 INPUT_OF E-1").set("E-1", **gate)
    graph = project.set("E-3", **other_input).graph()
    assert hazards_brought_about(graph, "E-2") == ({"H-1"} if is_single_point else set())


def test_an_event_may_open_every_input_of_a_gate():
    links = "E-1 TOP_EVENT_OF H-1, E-2 INPUT_OF E-9, E-2 INPUT_OF E-3, E-2 INPUT_OF E-1, E-3 INPUT_OF E-1"
    project = Project(links).set("E-1", gate="and").set("E-9", gate="not")
    assert hazards_brought_about(project.graph(), "E-2") == {"H-1"}


def test_an_input_counts_once_however_it_occurs():
    links = "E-1 TOP_EVENT_OF H-1, E-3 INPUT_OF E-1, E-9 INPUT_OF E-1, E-2 INPUT_OF E-3, E-2 INPUT_OF E-4"
    project = Project(f"{links}, E-4 INPUT_OF E-3").set("E-1", gate="and").set("E-3", probability=1.0)
    assert hazards_brought_about(project.graph(), "E-2") == set()


def test_it_carries_on_through_the_trees_that_model_a_hazard():
    links = "C-1 MODELLED_BY E-1, E-1 TOP_EVENT_OF H-1, C-1 MODELLED_BY E-3, E-3 TOP_EVENT_OF H-3, H-1 MODELLED_BY E-2"
    graph = Project(f"{links}, E-2 TOP_EVENT_OF H-2, H-2 MODELLED_BY E-1").graph()
    assert hazards_brought_about(graph, "C-1") == {"H-1", "H-2", "H-3"}
    assert hazards_brought_about(graph, "H-1") == {"H-2"}
