"""Working in the worksheet as a person does: with the keyboard and the clipboard."""

from tests.dashboards.browser import expect

_ROWS = """() => [...document.querySelectorAll('.tabulator-row')]
    .map(row => [...row.querySelectorAll('.tabulator-cell')])
    .map(cells => cells.map(cell => cell.querySelector('.ws-text')?.textContent ?? ''))
    .filter(cells => cells.some(Boolean))"""
_KEYS = {"\t": "Tab", "\n": "Enter"}


class Grid:
    def __init__(self, visitor):
        self.visitor = visitor
        self.page = visitor.page
        self.message = self.page.locator(".ws-message")
        self.bar = self.page.locator(".ws-cell-bar")
        self.offers = self.page.locator(".ws-list")
        self.review = self.page.locator(".ws-review")
        self.refused = self.page.locator(".ws-refused")
        visitor.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.errors = []

    def open(self, layout="hazard-log"):
        self.visitor.open(f"worksheet?layout={layout}")
        return self.wait()

    def wait(self):
        self.page.locator(".ws[data-ready]").wait_for()
        return self

    def type(self, text):
        for character in text:
            if character in _KEYS:
                self.press(_KEYS[character])
            else:
                self.page.keyboard.type(character)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def paste(self, rows):
        text = "".join("\t".join(row) + "\r\n" for row in rows)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("Control+v")

    def copy(self):
        self.press("Control+c")
        return self.page.evaluate("navigator.clipboard.readText()")

    def rows(self):
        """The text of the rows that are drawn."""
        assert not self.errors
        return self.page.evaluate(_ROWS)

    def column(self, at):
        return [row[at] for row in self.rows()]

    def ask_to_save(self):
        self.press("Control+s")
        expect(self.review).to_be_visible()

    def confirm(self, why=""):
        self.type(f"{why}\n")
        expect(self.message).to_contain_text("Saved.")

    def save(self):
        self.ask_to_save()
        self.confirm()
