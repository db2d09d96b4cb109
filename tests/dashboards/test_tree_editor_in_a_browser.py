"""A fault tree is built on its own page, starting from a log that holds one hazard."""

import pytest
from playwright.sync_api import expect

from tests.dashboards.browser import serving


class Editor:
    def __init__(self, window):
        self.window = window
        self.panel = window.main.locator(".st-key-tree-panel")

    def select(self, event, action):
        self.window.click(self.window.main.get_by_label(f"Select {event}", exact=True))
        self.window.click(self.panel.get_by_text(action, exact=True))

    def fill(self, label, text):
        box = self.panel.get_by_role("textbox", name=label)
        with self.window.answered():
            box.fill(text)
            box.blur()

    def type_channel(self, title):
        self.fill("Title", title)
        self.fill("Rate (per hour)", "1e-7")
        self.fill("Proof-test interval", "10000")


def test_a_tree_of_three_levels_is_built_without_leaving_the_page(local, visit, tmp_path):
    local.init()
    local.add("Hazard", "H-1", {"title": "Barriers stay up", "threshold": 1e-9})
    with serving(local.location) as url:
        window = visit(url)
        window.open("fault-trees")
        window.press("Start a tree")
        window.pick("Hazard", "H-1")
        window.submit()
        editor = Editor(window)

        editor.select("FE-1", "Add input")
        editor.fill("Title", "Both channels fail")
        window.pick("Type", "AND gate", editor.panel)
        expect(editor.panel.get_by_role("textbox", name="Rate (per hour)")).to_have_count(0)
        window.press("Save")
        window.page.screenshot(path=tmp_path / "1.png")

        editor.select("FE-2", "Add input")
        editor.type_channel("Channel A fails")
        window.press("Save")
        editor.type_channel("Channel B fails")
        expect(editor.panel).to_contain_text("9.99e-11 per hour")
        window.page.screenshot(path=tmp_path / "2.png")
        assert len(local.list("FaultEvent")) == 3
        window.press("Save")
        assert "/fault-trees" in window.page.url
        editor.select("FE-4", "Remove")
        reason = editor.panel.get_by_role("textbox", name="Reason")
        reason.fill("Typed just before the click")
        editor.select("FE-3", "Move")
        expect(editor.panel).to_contain_text("not saved yet: FE-4 (Remove)")
        editor.select("FE-4", "Remove")
        expect(reason).to_have_value("Typed just before the click")
        window.page.screenshot(path=tmp_path / "3.png")
        window.click(window.main.get_by_text("Close the panel"))
        window.page.screenshot(path=tmp_path / "4.png")

    assert [node.depth for node in local.fault_tree("H-1").nodes] == [0, 1, 2, 2]
    assert local.fta("H-1").rate == pytest.approx(1e-10, rel=0.01)
