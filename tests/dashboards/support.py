"""The pages without a browser, through Streamlit's AppTest."""

import json
import re
from html import unescape
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from haztrace.dashboards.access.hosting import Hosting
from haztrace.dashboards.server import SCRIPT
from haztrace.dashboards.site import Site
from haztrace.log.users import acting_as

MANAGER, AUTHORITY = "Development manager", "Safety authority"
COMMAND_LINE_WORDS = re.compile(r"`haztrace\b|(?<![\w(-])--(?!gtest_|output-junit)[a-z]")  # not other tools' options
MARKUP = '<img src=x onerror="document.title=1"> <a href="//x.invalid">a</a> ![i](//x.invalid/i) **b** </script>'


class Screen:
    """One session, as the log's user. Each step fails if the page does."""

    def __init__(self, log, address="", user=None):
        self._site = Site(acting_as(log, user) if user else log, Hosting())
        self.app = AppTest.from_file(str(SCRIPT), default_timeout=300)
        self.open(address)

    def open(self, address):
        path, _, query = address.removeprefix("/").partition("?")
        self.app._page_hash = calc_hash(path or "status")  # switch_page knows only pages that are files
        self.app.query_params = dict(parse_qsl(query))
        return self.run()

    def run(self):
        Site.current = self._site
        self.app.run()
        assert not self.app.exception
        assert "a fault in haztrace" not in self.text
        assert not COMMAND_LINE_WORDS.search(self.text), self.text
        destinations = [json.loads(script.proto.json).get("address") for script in self.app.get("bidi_component")]
        return self.open(destinations[0]) if any(destinations) else self

    @property
    def html(self):
        return "\n".join(part.proto.body for part in self.app.get("html") if not part.proto.body.startswith("<style"))

    @property
    def text(self):
        return " ".join(unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</?(ins|del)[^>]*>", "", self.html))).split())

    @property
    def buttons(self):
        return [button.label for button in self.app.button]

    @property
    def tabs(self):
        return [tab.label for tab in self.app.tabs]

    def links(self):
        return [unescape(address) for address in re.findall(r'<a href="([^"]*)"', self.html)]

    def listed(self):
        """The ids that begin the rows of its tables."""
        return re.findall(r'<tr[^>]*><td[^>]*><a [^>]*><span class="hz-id">([^<]*)', self.html)

    def press(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    def fill(self, values):
        """By label, in the open form."""
        for label, value in values.items():
            self._widget(label).set_value(value)
            self.run()
        return self

    def submit(self, values=None):
        self.fill(values or {})
        self.app.button(key="submit").click()
        return self.run()

    def _widget(self, label):
        app = self.app
        widgets = [*app.text_input, *app.text_area, *app.selectbox, *app.multiselect, *app.checkbox]
        found = [widget for widget in widgets if widget.label.replace("\\", "").removesuffix(" *") == label]
        assert found, [widget.label for widget in widgets]
        return found[-1]


def name_the_team(log):
    log.set_roles("tester", "administrator")
    for name in (MANAGER, AUTHORITY, "Engineer", "Viewer"):
        log.set_roles(name, name.lower())
