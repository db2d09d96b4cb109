"""Kinds whose title follows from a field need none typed."""

import pytest

from haztrace.log.worksheets import Worksheets
from haztrace.workflow.worksheet.drafts import CellEdit, Draft, RowEdit
from haztrace.workflow.worksheet.layouts import layouts
from tests.worksheet.support import refused, save


def review_new(log, kind, **cells):
    typed = [CellEdit("new", name, "", text) for name, text in cells.items()]
    return Worksheets(log).review(layouts()[kind], Draft({"new": kind}, [RowEdit("row", None, ("new",))], typed))


def test_two_rows_with_no_title_are_not_namesakes(local):
    local.init()
    new = dict.fromkeys(("I", "II"), "SeverityCost")
    draft = Draft(new, [], [CellEdit(item, "severity", "", item) for item in new])
    seen = Worksheets(local).review(layouts()["SeverityCost"], draft)
    assert not seen.refusals
    assert not seen.warnings


@pytest.mark.parametrize(
    ("kind", "name", "texts", "titles"),
    [
        ("SeverityCost", "severity", ("I", "II"), ("Loss at severity I", "Loss at severity II")),
        ("HumanFactorsAnswer", "criterion", ("3", "8"), ("Early prompts", "Well-placed controls")),
    ],
)
def test_the_title_follows_its_field_until_someone_types_one(local, kind, name, texts, titles):
    local.init()
    assert refused(review_new(local, kind, id="X-1")) == {("new", "title"): f"X-1 needs a {name}. Give one."}
    Worksheets(local).save(review_new(local, kind, id="X-1", **{name: texts[0]}), "")
    assert local.show("X-1").item.title == titles[0]
    local.set("X-1", {name: texts[1]})
    assert local.show("X-1").item.title == titles[1]

    local.set("X-1", {"title": "Our own words"})
    local.set("X-1", {name: texts[0]})
    assert local.show("X-1").item.title == "Our own words"
    save(local, cells=[("X-1", "title", "Our own words", "")], layout=kind)
    assert local.show("X-1").item.title == titles[0]
