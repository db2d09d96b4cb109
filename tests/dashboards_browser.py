"""A real `haztrace serve`, and a real browser that can reach nothing but loopback."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

PATIENCE = 90_000  # milliseconds; a loaded machine is slow, and a wait ends as soon as it can
QUIET = 200  # milliseconds for which a page must stay drawn
PASSWORD = "correct horse battery"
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
        self.page.goto(f"{self.url}/{path}")
        self.settle()

    def follow(self, path, settled=False):
        """As a link in the page would, without loading the application again."""
        if not settled:
            self.settle()
        send = "path => document.body.dataset.links && dispatchEvent(new CustomEvent('haztrace-link', {detail: path}))"
        self.page.wait_for_function(send, arg=f"/{path}")
        self.page.wait_for_url(lambda url: urlsplit(url).path == urlsplit(f"/{path}").path)
        self.settle()

    def settle(self):
        """Wait until a page is drawn and has stayed so for a moment."""
        self.page.wait_for_function(
            """quiet => {
                const busy = !document.querySelector('[data-test-script-state=notRunning] .hz-block')
                    || document.querySelector('[data-stale=true], [data-testid=stSkeleton]');
                window.quietSince = busy ? 0 : window.quietSince || Date.now();
                return !busy && Date.now() - window.quietSince > quiet && !(window.quietSince = 0);
            }""",
            arg=QUIET,
            polling=25,
        )

    def button(self, name):
        return self.main.get_by_role("button").filter(has=self.page.get_by_text(name, exact=True))

    def press(self, name):
        self.settle()
        self.button(name).first.click()
        self.settle()

    def fill(self, label, text):
        box = self.form.get_by_role("textbox", name=label).first
        box.fill(text)
        box.blur()
        self.settle()

    def pick(self, label, option, within=None):
        self.settle()
        box = (within or self.form).get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()
        if self.page.get_by_role("option").count():  # a list of several choices stays open
            (within or self.form).get_by_text(label).first.click(force=True)

    def submit(self):
        self.form.locator(".st-key-submit button").click()
        self.settle()

    def sees(self, text):
        expect(self.main).to_contain_text(text)
