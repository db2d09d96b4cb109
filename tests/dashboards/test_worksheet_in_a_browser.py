"""The worksheet in Chromium. The `visit` fixture also checks that no request leaves localhost."""

import pytest

import haztrace
from tests.dashboards.browser import expect, serving
from tests.dashboards.support import MARKUP
from tests.dashboards.worksheet import Grid
from tests.worksheet.support import links, rows

HAZARD, CAUSE, SEVERITY, FREQUENCY, RISK, CONTROL = range(1, 7)


@pytest.fixture
def site(tmp_path):
    """The address of a server with no log yet, and that log."""
    with haztrace.open(tmp_path / "new.db", user="Bo") as log, serving(log.location) as url:
        yield url, log


def test_five_hazards_with_the_keyboard_and_then_fifty_pasted_rows(site, visit):
    url, log = site
    user = visit(url)
    grid = Grid(user)
    user.open("")
    user.page.evaluate("window.clicks = 0; addEventListener('mousedown', () => window.clicks++, true)")
    user.press("Start the log")
    user.submit()
    user.press("Open the worksheet")
    grid.wait().type("Signal passed at danger\tSignal misread\tcat\tocc")
    expect(grid.offers.locator("[aria-selected=true]")).to_contain_text("IntolerableC OccasionalIt is likely")
    grid.type("\tAutomatic train stop\ti\te\n")
    grid.type("\tPoor adhesion\t\t\tSanders\n")
    grid.type("Overspeed\tLate braking\tii\td\ttrain stop")
    expect(grid.offers).to_contain_text("M-1Automatic train stop")
    grid.press("ArrowDown")
    grid.type("\n")
    grid.type("Doors open\tRelay welds\tii\tb\tInterlock\n")
    grid.type("Fire\tHot axle\tiii\td\tDetector\n")
    grid.type("Flood\tBlocked drain\tiv\te\tsanders\n")
    assert grid.column(RISK) == ["Intolerable", "Intolerable", "Undesirable", "Intolerable", "Tolerable", "Negligible"]
    grid.ask_to_save()
    expect(grid.review).to_contain_text("5 hazards added, 6 causes added, 4 mitigations added, 12 links made.")
    grid.confirm("First workshop")
    assert user.page.evaluate("window.clicks") == 3
    assert rows(log) == ["H-1 C-1 M-1", "H-1 C-2 M-2", "H-2 C-3 M-1", "H-3 C-4 M-3", "H-4 C-5 M-4", "H-5 C-6 M-2"]
    saved_in = 3  # one entry, after those that start the log and adopt the safety programme
    assert (log.show("H-1").item.residual_risk, log.show("H-1").at_entry) == ("Tolerable", saved_in)

    block = []
    for number in range(25):
        block.append([f"Danger {number}", '"Two ""lines""\nof text"', "Critical", "D - Remote", "", "Interlock"])
        block.append(["", "Wear", "", "", "", f"Inspection {number}"])
    grid.paste(block)
    expect(grid.message).to_have_text("Pasted 50 rows.")
    expect(user.page.locator(".ws-summary")).to_contain_text("56 rows")
    grid.save()
    assert len(rows(log)) == 56
    assert rows(log)[-2:] == ["H-30 C-55 M-3", "H-30 C-56 M-29"]
    assert log.show("C-55").item.title == 'Two "lines"\nof text'
    assert log.show("H-30").item.initial_risk == "Undesirable"


def test_a_draft_is_undone_survives_a_reload_and_shows_refusals_and_clashes(site, visit):
    url, log = site
    log.init()
    for title in ("Overrun", "Fire", MARKUP):
        log.add("Hazard", None, {"title": title, "severity": "III", "frequency": "E"})
    user = visit(url)
    grid = Grid(user).open()
    grid.type("\t\t")
    grid.press("Shift+ArrowDown", "Shift+ArrowDown")
    grid.type("ii")
    grid.press("Control+Enter")
    assert grid.column(SEVERITY) == ["II Critical"] * 3
    grid.type("\tsoon\t")
    grid.type(MARKUP)  # and it is still being typed
    grid.open()
    assert grid.rows()[0][SEVERITY : CONTROL + 1] == ["II Critical", "soon", "", "M-1" + MARKUP]
    expect(grid.refused).to_contain_text("Not in the list")
    grid.press("Control+z")
    assert grid.column(CONTROL) == [""] * 3
    grid.press("Control+y", "Shift+ArrowDown", "Control+d")
    assert grid.column(CONTROL) == ["M-1" + MARKUP] * 2 + [""]

    log.set("H-2", {"severity": "I"})
    log.set("H-3", {"severity": "IV"})
    grid.press("Control+s")
    expect(grid.refused).to_have_count(3)
    assert grid.column(SEVERITY) == ["II Critical"] * 3
    expect(grid.bar).to_contain_text("'soon' is not a frequency")
    grid.type("a\t")
    for theirs, choice in (("I", "Take theirs"), ("IV", "Keep mine")):
        grid.press("F8")
        expect(grid.bar).to_contain_text(f"Bo changed this to '{theirs}' in the meantime.")
        grid.bar.get_by_role("button", name=choice).click()
    grid.ask_to_save()
    log.add("Mitigation", None, {"title": "Sprinklers"})
    grid.type("\n")
    expect(grid.review).to_contain_text("Someone changed the log while you were reading this")
    assert user.page.locator(".ws img, .ws a[href*=invalid]").count() == 0
    grid.confirm()
    assert [hazard.fields["severity"] for hazard in log.list("Hazard")] == ["II", "I", "II"]
    assert (rows(log), log.show("M-2").item.title) == (["H-1 _ M-2", "H-2 _ M-2", "H-3 _ _"], MARKUP)
    grid.open()
    expect(user.page.locator(".ws-summary")).to_have_text("3 rows")


def test_pasted_rows_reach_the_items_that_they_name_in_every_layout(site, visit):
    url, log = site
    log.init()
    user = visit(url)
    grid = Grid(user).open("fha")
    table = [
        ["Failure condition", "Function", "Severity", "Colour", "Mitigation"],
        ["Loss", "Braking", "I", "red", "Second circuit"],
        ["Loss", "Braking", "II", "", "Daily test"],
        ["Loss", "Lighting", "IV", "", ""],
    ]
    grid.paste(table)
    expect(grid.message).to_contain_text("These columns were left out: 'Colour'.")
    expect(grid.refused.first).to_contain_text("both 'I' and 'II'")
    assert grid.column(0) == ["H-1", "H-1", "H-2"]
    grid.press("F8")
    grid.type("i\n")
    grid.save()
    assert {"H-1 ARISES_IN FUN-1", "H-2 ARISES_IN FUN-2", "M-2 MITIGATES H-1"} < links(log)

    grid.open().press("Home")
    grid.paste([["H-2", "Dark platform"], ["H-1", "No brakes"]])  # sorted differently in Excel
    grid.save()
    assert [hazard.title for hazard in log.list("Hazard")] == ["No brakes", "Dark platform"]

    grid.open("fmea").type("Valve\t\tSticks shut\t\t\t\t\tno brakes\tM-2\n")
    grid.save()
    assert {"COM-1 FAILS_AS C-1", "C-1 CAUSES H-1", "M-2 MITIGATES C-1"} < links(log)

    grid.open("Requirement").type("=Two circuits\t\tsecond")
    grid.press("ArrowDown", "Enter", "ArrowUp")
    assert grid.copy() == " =Two circuits"
    grid.save()
    assert (log.show("R-1").item.title, "R-1 IMPLEMENTS M-1" in links(log)) == ("=Two circuits", True)


def test_typing_over_a_shared_control_changes_one_row_and_editing_it_changes_all(site, visit):
    url, log = site
    log.init()
    grid = Grid(visit(url)).open()
    grid.paste([[hazard, "Wear", "", "", "", "Inspection"] for hazard in ("Broken rail", "Broken axle", "Loose bolt")])
    grid.save()
    grid.type("\t\t\t\tGrinding\n")
    grid.type("\t\t\t\t")
    grid.press("F2")
    grid.type(" each week\n")
    grid.type("\t\t\t\t")
    grid.press("Insert")
    grid.type("Lock nuts\n")
    assert grid.column(CONTROL) == ["M-2Grinding", *["M-1Inspection each week"] * 2, "M-3Lock nuts"]
    grid.save()
    assert rows(log) == ["H-1 C-1 M-2", "H-2 C-2 M-1", "H-3 C-3 M-1", "H-3 C-3 M-3"]


def test_sorting_filtering_lapses_and_roles_on_the_example(team_site, visit):
    url, log = team_site
    user = visit(url).sign_in("Safety engineer", path="worksheet")
    grid = Grid(user).wait()
    page = user.page
    page.get_by_label("Order").select_option(label="Worst risk first")
    assert set(grid.column(RISK)[:5]) == {"Intolerable"}
    for label in ("System", "Owner"):
        page.get_by_label(label, exact=True).select_option(index=2)
        expect(page.locator(".ws-summary")).to_contain_text(" of ")
        assert grid.rows()
        page.get_by_label(label, exact=True).select_option(index=0)
    page.get_by_text("Columns", exact=True).click()
    page.get_by_role("checkbox", name="Cause", exact=True).uncheck()
    assert grid.column(CAUSE)[0] == "I Catastrophic"

    closed = next(item for item in log.list("Hazard") if item.status == "closed" and not item.needs_review)
    page.get_by_label("Filter by words").fill(f"{closed.id} {closed.title}")
    grid.type("\nReworded\n")
    grid.ask_to_save()
    expect(grid.review.locator(".hz-bad")).to_contain_text(f"The title of Hazard {closed.id} changed")
    grid.press("Escape")
    assert log.show(closed.id).item.title == closed.title

    user.context.clear_cookies()  # the next person at this browser sees nothing of that draft
    user.sign_in("Viewer", path="worksheet")
    grid.wait().type("x")
    expect(grid.message).to_contain_text("not change it")
    expect(page.locator(".ws-summary")).not_to_contain_text("draft")
