"""The page for linking, in Chromium. The `visit` fixture also checks that no request leaves localhost."""

import pytest

import haztrace
from tests.dashboards.browser import expect, serving
from tests.dashboards.support import MARKUP

THINGS = """door brake signal balise axle horn pantograph coupler sander wiper radio antenna battery compressor heater
    camera ramp barrier relay cable""".split()  # noqa: SIM905


@pytest.fixture
def site(tmp_path):
    with haztrace.open(tmp_path / "new.db", user="Bo") as log, serving(log.location) as url:
        yield url, log


def links(log, link_type):
    return {f"{link.from_id} {link.to_id}" for link in log.network().links if link.type == link_type}


def saved(user):
    expect(user.page.locator(".lk-status")).to_contain_text("Everything is saved.")


def test_twenty_suggestions_at_one_key_each(site, visit, files):
    url, log = site
    user = visit(url)
    user.open("")
    user.press("Start the log")
    user.submit()
    user.follow("linking")
    user.sees("There is nothing to link yet.")
    rows = ["id,kind,title"]
    for number, thing in enumerate(THINGS, 1):
        rows.append(f"H-{number},Hazard,The {thing} fails in service")
        rows.append(f"M-{21 - number},Mitigation,Inspect all {thing}s before each journey")
    log.import_files(files.csv("fictional.csv", *rows))
    user.open("linking")
    expect(user.page.locator(".lk-option mark").first).to_have_text("doors")
    expect(user.page.locator(".lk-item mark")).to_have_text("door")
    assert links(log, "MITIGATES") == set()
    user.page.keyboard.type("1" * 20)  # far quicker than the server can answer
    user.sees("You linked 20 of 20 items.")
    saved(user)
    assert links(log, "MITIGATES") == {f"M-{21 - number} H-{number}" for number in range(1, 21)}


def test_rejecting_picking_searching_creating_and_undoing(site, visit, files):
    url, log = site
    requirements = (
        "id,kind,title,is_heading",
        "S-9,Requirement,Doors,yes",
        "R-2,Requirement,The doors stay locked,",
        "R-1,Requirement,The horn sounds,",
        "R-3,Requirement,The brake holds,",
        "R-4,Requirement,The lamp glows,",
    )
    tests = "T-1,Test,Doors stay locked,", "T-2,Test,Force the door,", "T-3,Test,Listen,", "T-4,Test,Lamp glows,"
    log.import_files(files.csv("spec.csv", *requirements, *tests))
    log.link("R-2", "LISTED_UNDER", "S-9")
    log.set("T-2", {"description": MARKUP})
    user = visit(url)
    keyboard = user.page.keyboard
    user.open("linking?link=Requirement.to.VERIFIES")
    expect(user.page.locator(".lk-queue > *").first).to_have_text("Doors")
    expect(user.page.locator(".lk-options")).to_contain_text(MARKUP)
    for key in (" ", "ArrowDown", " ", "ArrowDown", "x"):
        keyboard.press(key)
    keyboard.type("\n/listen\n1nPull against 1 brake\n")  # the keys after the search wait for its result
    expect(user.page.locator(".lk-item")).to_contain_text("R-4")
    saved(user)
    assert links(log, "VERIFIES") == {"T-1 R-2", "T-2 R-2", "T-3 R-1", "T-5 R-3"}
    assert log.show("T-5").item.title == "Pull against 1 brake"
    assert {one.from_id for one in log.suggest("VERIFIES", to={"id": "R-2"})} == {"T-4", "T-5"}

    keyboard.type("1u")
    user.sees("Undone: R-4 tested by T-4.")
    saved(user)
    assert "T-4 R-4" not in links(log, "VERIFIES")
    log.set("T-4", {"title": "Lamp is dark"})
    keyboard.type("1")
    user.sees("T-4 was changed after it was shown.")
    assert "T-4 R-4" not in links(log, "VERIFIES")

    user.open("linking?link=Test.from.VERIFIES")
    expect(user.page.locator(".lk-item")).to_contain_text("Lamp is dark")
    keyboard.type("o")
    user.page.locator("summary", has_text="Doors").click()
    user.page.locator(".lk-tree .lk-row", has_text="R-2").click()
    keyboard.type("1")
    user.sees("Linked: T-4 verifies R-2.")
    saved(user)
    assert "T-4 R-2" in links(log, "VERIFIES")
