"""The ready-made questions on the Cypher page."""

import openpyxl
import pytest

from haztrace.dashboards.pages.cypher_graph import steps_in
from haztrace.log.browser import Browser
from haztrace.queries.named_questions import question_named
from tests.dashboards.support import Screen


def starting_from(log, name):
    return Screen(log, "cypher").fill({"Start from a question": question_named(name).summary})


def run(screen, value, cypher=None):
    """Fills in the one parameter and presses Run. A form forgets what is typed if the page is drawn in between."""
    screen.app.main.text_input[0].set_value(value)
    if cypher:
        screen.app.text_area[0].set_value(cypher)
    return screen.press("Run")


@pytest.mark.slow
def test_a_question_is_answered_as_rows_and_as_a_graph(chain):
    screen = starting_from(chain, "horizontal-tracking")
    assert "needs the parameter hazard" in screen.press("Run").text
    assert "There is no item 'H7'" in run(screen, "H7").text
    assert {"M1", "R1", "T1", "E1"} < set(run(screen, "H1").listed())
    assert "Point at a box" in screen.text


@pytest.mark.slow
def test_a_question_can_be_edited(chain):
    screen = starting_from(chain, "hazards-resting-on")
    run(screen, "E1", "RETURN $equipment AS id")
    assert screen.listed() == ["E1"]
    assert "Point at a box" not in screen.text


def test_a_path_is_drawn_in_the_direction_of_its_links(chain):
    steps = steps_in(chain.query("evidence-paths", hazard="H1").rows)
    drawn = [(link.from_id, link.to_id) for link in Browser(chain).links_along(steps)]
    assert drawn == [("M1", "H1"), ("R1", "M1"), ("T1", "R1")]


@pytest.mark.slow
def test_a_loop_is_drawn(local, files):
    local.import_files(*files.graph("R1 REFINES R2; R2 REFINES R1"))
    assert "Point at a box" in run(starting_from(local, "vertical-tracking-up"), "R1").text


def test_the_rows_can_be_downloaded(team_site, visit):
    url, log = team_site
    viewer = visit(url).sign_in("Viewer", path="cypher")
    viewer.sees("Start from a question")
    viewer.main.get_by_role("combobox").fill("Which hazards are not verified")
    viewer.click(viewer.page.get_by_role("option", name="Which hazards are not verified"))
    viewer.press("Run")
    viewer.press("Write the rows to a workbook")
    with viewer.page.expect_download() as download:
        viewer.main.get_by_role("button", name="Download").click()
    download.value.save_as("rows.xlsx")
    ids = [cell.value for cell in openpyxl.load_workbook("rows.xlsx").active["A"]]
    assert ids == ["id", *sorted(hazard.id for hazard in log.list("Hazard") if hazard.verdict != "verified")]
