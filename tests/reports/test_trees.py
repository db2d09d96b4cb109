import random
from xml.etree import ElementTree

import pytest

from haztrace.reports.drawing import svg
from haztrace.reports.drawing.tree_pages import Room, paginate
from haztrace.reports.drawing.trees import TreeNode, draw_tree


def words(diagram):
    return [text.text for text in ElementTree.fromstring(diagram.drawing.svg).findall(".//{*}text")]


def random_tree(seed):
    generator = random.Random(seed)
    events, gates = [f"E{n}" for n in range(40)], [f"G{n}" for n in range(30)]
    nodes = [TreeNode(event) for event in events]
    for at, gate in enumerate(gates):
        inputs = gates[at + 1 : at + 2] + generator.sample(gates[at + 2 :] + events, generator.choice([1, 2, 3, 20]))
        nodes.append(TreeNode(gate, symbol="or", inputs=inputs))
    return {node.id: node for node in nodes}


@pytest.mark.parametrize("seed", range(20))
def test_every_input_is_drawn_once_and_every_transfer_leads_somewhere(seed):
    nodes = random_tree(seed)
    pages = paginate(nodes, ("G0", 0), Room(columns=5, levels=3))
    places = [place for diagram in pages.diagrams for place in diagram]
    drawn = [(place.node.id, below.node.id) for place in places for below in place.below if not below.first_input]
    assert sorted(drawn) == sorted((node.id, item) for node in nodes.values() for item in node.inputs)
    for place in places:
        if place.is_transfer:
            target = pages.diagrams[pages.developed_in[place.key] - 1]
            assert any(other.key == place.key and other.below for other in target)
    for diagram in pages.diagrams:
        assert sum(not place.below for place in diagram) <= 5
        assert max(place.level for place in diagram) < 3


@pytest.mark.slow
def test_a_very_deep_tree_needs_no_recursion():
    nodes = [TreeNode(f"G{n}", symbol="not", inputs=[f"G{n + 1}"]) for n in range(3000)] + [TreeNode("G3000")]
    assert len(draw_tree(nodes, "G0")) == 1000


def test_a_vote_shows_its_numbers_and_markup_stays_text():
    nodes = [TreeNode("<G>", "<b>&\uffff", "atleast", ["A", "B", "C"], 2), *map(TreeNode, "ABC")]
    (diagram,) = draw_tree(nodes, "<G>")
    assert {"<G>", "<b>&\ufffd", "2/3"} <= set(words(diagram))


def test_a_gate_beyond_the_last_diagram_is_a_transfer_without_a_number():
    (diagram,) = draw_tree(random_tree(1).values(), "G0", levels=2, most=1)
    assert "G1" in diagram.transfers
    assert "+" in words(diagram)


def test_text_is_fitted_even_without_spaces():
    lines = svg.fitted("W" * 500, 90, 8, 3)
    assert [svg.text_width(line, 8) <= 90 for line in lines] == [True] * 3
    assert lines[-1].endswith("\u2026")
