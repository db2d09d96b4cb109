"""The drawing, from made-up arguments with shared elements, loops, modules and challenges."""

import random
from dataclasses import replace
from itertools import combinations

import pytest
from lxml import etree

from haztrace.analysis.argument.states import WORST_FIRST
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.reports.argument.diagrams import ArgumentDrawer
from haztrace.reports.argument.settled_branches import settled_branches, settled_table
from haztrace.reports.argument.wording import own_gaps
from haztrace.reports.drawing import gsn_symbols, svg
from haztrace.reports.drawing.gsn_symbols import Symbol
from haztrace.reports.drawing.tree_pages import Room

SCREEN = Room(7, 7)


def element(name, type="goal", state="supported", *, by=(), context=(), against=(), challenges=(), **more):
    text = more.get("text", f"The text of {name}")
    reasons = more.get("reasons", ())
    return ArgumentElement(
        name, type, text, state, tuple(by), reasons, context, challenges, against, more.get("module"), name, False
    )


def random_argument(seed):
    chance = random.Random(seed)
    goals = [f"G{number}" for number in range(25)]
    contexts = [f"C{number}" for number in range(6)]
    elements = []
    for at, goal in enumerate(goals):
        below = dict.fromkeys(goals[at + 1 : at + 2] + chance.sample(goals, chance.choice([0, 0, 1, 2, 9])))
        context = tuple(chance.sample(contexts, chance.choice([0, 1, 2, 4])))
        module = chance.choice([None, None, None, "Doors"])
        text = "word " * chance.choice([1, 10, 80])
        elements.append(
            element(goal, "goal", chance.choice(WORST_FIRST), by=below, context=context, module=module, text=text)
        )
    return Argument([*elements, *(element(name, chance.choice(["context", "assumption"])) for name in contexts)])


def words_in(drawing):
    return [text.text for text in etree.fromstring(drawing.svg).iter("{*}text")]


def drawn(diagram):
    return [spot.place.node.id for spot in diagram.spots if not spot.place.first_input]


@pytest.mark.parametrize("seed", range(6))
def test_every_relation_is_drawn_once_and_no_shapes_overlap(seed):
    argument = random_argument(seed)
    diagrams, undrawn = ArgumentDrawer(argument).pages("G0", 500)
    relations = []
    for diagram in diagrams:
        assert diagram.drawing.width < 600
        for spot in diagram.spots:
            assert 0 <= spot.box.left <= diagram.drawing.width - spot.box.width
            if spot.place.above and not spot.place.first_input:
                relations.append((spot.place.above.id, spot.place.node.id))
        for one, other in combinations(sorted((spot.box for spot in diagram.spots), key=lambda box: box.left), 2):
            is_above = one.top + one.height < other.top or other.top + other.height < one.top
            assert is_above or one.left + one.width + 10 < other.left
    assert undrawn == 0
    assert sorted(relations) == sorted((one.id, child) for one in argument for child in one.children)


def test_among_a_thousand_claims_the_worst_are_drawn_first():
    names = [f"H{number}" for number in range(1000)]
    states = {"H700": "stale", "H900": "defeated"}
    claims = [element(name, state=states.get(name, "supported"), by=[f"T{name}"]) for name in names]
    tests = [element(f"T{name}", "solution") for name in names]
    drawer = ArgumentDrawer(Argument([element("top", state="defeated", by=names), *claims, *tests]))
    view = drawer.view(("top", 0), SCREEN)
    assert drawn(view)[:4] == ["top", "H900", "H700", "H0"]
    assert "and 994 more" in words_in(view.drawing)
    assert drawn(drawer.view(("top", 6), SCREEN))[0] == "H4"
    diagrams, undrawn = drawer.pages("top", 3)
    assert len(diagrams) == 3
    assert undrawn == 1
    assert "not drawn" in words_in(diagrams[-1].drawing)


def test_another_module_is_folded_until_it_is_opened():
    argument = Argument(
        [
            element("top", by=["away", "near"]),
            element("away", by=["far"], module="Doors"),
            element("far", "solution", module="Doors"),
            element("near", by=["proof"]),
            element("proof", "solution"),
        ]
    )
    drawer = ArgumentDrawer(argument)
    assert drawn(drawer.view(("top", 0), SCREEN)) == ["top", "away", "near", "proof"]
    chosen = drawer.view(("top", 0), Room(7, 7, opened=["away", "gone"], folded=["near"]))
    assert drawn(chosen) == ["top", "away", "near", "far"]
    assert words_in(chosen.drawing).count("Doors") == 1


@pytest.mark.parametrize(("state", "words"), [("defeated", "DEFEATER"), ("supported", "ANSWERED")])
def test_a_challenge_is_dashed_and_whichever_side_lost_is_crossed(state, words):
    claim = element("claim", state=state, against=("doubt",))
    challenge = element("doubt", "counter goal", state, challenges=("claim",))
    drawing = ArgumentDrawer(Argument([claim, challenge])).view(("claim", 0), SCREEN).drawing
    root = etree.fromstring(drawing.svg)
    (crossed,) = root.xpath("//*[*[@stroke-opacity]]/*[local-name()='title']/text()")
    assert crossed.startswith("claim" if state == "defeated" else "doubt")
    assert len(root.xpath("//*[@stroke-dasharray]")) == 2  # its outline and its line
    assert {state.upper(), words} <= set(words_in(drawing))


@pytest.mark.parametrize("shape", ["goal", "strategy", "solution", "context", "assumption", "module"])
@pytest.mark.parametrize("text", ["\u5217\u8f66\u5728\u533a\u95f4\u505c\u8f66" * 5, "W" * 5000, "a few words", ""])
def test_text_stays_inside_its_shape_and_is_cut_only_with_an_ellipsis(shape, text):
    fitted = gsn_symbols.fit(Symbol(shape, "G" * 300 if len(text) > 100 else "G1", text, "stale"))
    assert all(svg.text_width(line, 8) < gsn_symbols.WIDTH for line in fitted.text)
    assert fitted.height < 135
    assert " ".join(fitted.text) == text or "".join(fitted.text) == text or len(text) > 100
    assert "".join(fitted.text).endswith("\u2026") == (len(text) > 100)


def test_users_text_stays_text():
    markup = '</text><a href="x">&'
    argument = Argument([element("top", by=["<i>"]), element("<i>", text=markup, module="<b>")])
    drawing = ArgumentDrawer(argument).view(("top", 0), SCREEN).drawing
    assert {markup, "<i>", "<b>"} <= set(words_in(drawing))


def test_each_gap_is_listed_once_where_it_starts_even_in_a_loop():
    top = element("top", state="defeated", by=["one", "test"], reasons=("It failed.", "It is a circle."))
    one = element("one", state="undeveloped", by=["two"], reasons=("It is a circle.",))
    two = element("two", state="undeveloped", by=["one"], reasons=("It is a circle.",))
    test = element("test", "solution", "defeated", reasons=("It failed.",))
    gaps = own_gaps(Argument([top, one, two, test]))
    assert [(gap.element.id, gap.reason) for gap in gaps] == [("test", "It failed."), ("two", "It is a circle.")]


def test_a_report_lists_the_branches_that_are_wholly_supported_and_draws_the_rest():
    claims = [f"G:requirement:{name}" for name in ("met", "unmet", "argued", "challenged")]
    built = [
        element("G:hazard:H1", state="undeveloped", by=claims),
        element(claims[0], by=["pass"]),
        element(claims[1], state="undeveloped", by=["no run"]),
        element(claims[2], by=["own"]),
        element(claims[3], by=["pass"], against=["answered"]),
        element("pass", "solution"),
        element("no run", "solution", "undeveloped"),
        element("answered", "counter goal", challenges=(claims[3],)),
    ]
    argument = Argument([*(replace(one, generated=True) for one in built), element("own", "solution")])
    branches = settled_branches(argument)
    assert list(branches) == [claims[0]]
    diagrams, undrawn = ArgumentDrawer(argument).pages("G:hazard:H1", 9, branches)
    assert not undrawn
    above = {spot.place.above.id for diagram in diagrams for spot in diagram.spots if spot.place.above}
    assert above == {"G:hazard:H1", *claims[1:]}
    assert words_in(diagrams[0].drawing).count("see the table") == 1
    (table,) = settled_table(branches, diagrams)
    assert [row[0] for row in table.rows] == [claims[0]]
    assert "The text of pass" in table.rows[0][1]
