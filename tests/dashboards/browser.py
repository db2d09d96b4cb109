"""A real `haztrace serve`, and a real browser that can reach nothing but loopback."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE = 120_000  # milliseconds; a loaded machine is slow, and a wait ends as soon as it can
PASSWORD = "correct horse battery"
_IS_DRAWN = """!!document.querySelector('[data-test-script-state=notRunning] .hz-title')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""
_OFF_THE_NETWORK = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_OFF_THE_NETWORK)
        yield browser
        browser.close()


@contextmanager
def serving(location, *options, port=0, **environment):
    """Yields the address."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("HAZTRACE_")}
    command = [sys.executable, "-m", "haztrace", "--log", location, "--json", "serve", "--port", port, *options]
    with subprocess.Popen(
        list(map(str, command)), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, env=inherited | environment
    ) as server:
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.terminate()


class Runs:
    """Reads a page's websocket, to know whether the server has answered all that the browser asked of it."""

    def __init__(self):
        self.asked = self._begun = self.answered = 0

    def watch(self, socket):
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        self.asked += BackMsg.FromString(frame).HasField("rerun_script")

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self._begun = self.asked
        elif message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            self.answered = self._begun


class Visitor:
    """One person's browser window."""

    def __init__(self, browser, url, size=(1440, 900)):
        self.url = url
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        self.context.set_default_timeout(PATIENCE)
        self.requests, self.complaints = [], []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.new_page()
        self.page.on("websocket", lambda socket: self.requests.append(socket.url))
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self._runs = Runs()
        self.page.on("websocket", self._runs.watch)
        self.main = self.page.get_by_test_id("stMain")
        self.form = self.page.get_by_role("dialog")

    def outside_requests(self):
        """Those made, and those that the content security policy stopped."""
        made = [url for url in self.requests if urlsplit(url).hostname not in (None, "127.0.0.1", "localhost")]
        return made + [text for text in self.complaints if "Content Security Policy" in text]

    def sign_in(self, name, password=PASSWORD, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.page.get_by_label("Name").fill(name)
        self.page.get_by_label("Password").fill(password)
        self.page.get_by_role("button", name="Sign in").click()
        return self

    def open(self, path):
        with self.answered():
            self.page.goto(f"{self.url}/{path}")

    def follow(self, path):
        """As a link in the page would, without loading the application again."""
        self.settle()
        self.page.wait_for_function("typeof followLink == 'function'")
        with self.answered():
            self.page.evaluate("path => followLink(path)", f"/{path}")

    @contextmanager
    def answered(self):
        """Around an action that the server must answer: waits until it has, and the answer is drawn."""
        before = self._runs.asked
        yield
        self._wait_until(lambda: self._runs.asked > before)
        self.settle()

    def settle(self):
        self._wait_until(lambda: self._runs.asked == self._runs.answered and self.page.evaluate(_IS_DRAWN))

    def _wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE / 1000
        while not condition():
            assert time.monotonic() < deadline, self.page.locator("body").inner_text()
            self.page.wait_for_timeout(20)  # in which Playwright hands over its events

    def button(self, name):
        return self.main.get_by_role("button").filter(has=self.page.get_by_text(name, exact=True))

    def click(self, element):
        element.wait_for()
        self.settle()
        with self.answered():
            element.click()

    def press(self, name):
        self.click(self.button(name).first)

    def fill(self, label, text):
        box = self.form.get_by_role("textbox", name=label).first
        with self.answered():
            box.fill(text)
            box.blur()

    def type_into_list(self, label, text, within=None):
        box = (within or self.form).get_by_role("combobox", name=label).first
        self.settle()
        box.scroll_into_view_if_needed()  # first, since scrolling closes a list
        box.click()
        box.fill(text)
        option = self.page.get_by_role("option", name=text).first
        option.wait_for()
        return option

    def pick(self, label, option, within=None):
        self.click(self.type_into_list(label, option, within))
        self.leave_list()

    def leave_list(self):
        """One of several choices stays open."""
        self.page.evaluate("document.activeElement.blur()")
        expect(self.page.locator("[role=option]")).to_have_count(0)

    def submit(self):
        self.click(self.form.locator(".st-key-submit button"))

    def sees(self, text):
        expect(self.main).to_contain_text(text)
