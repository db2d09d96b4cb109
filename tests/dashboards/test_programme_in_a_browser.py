"""The safety programme in Chromium, from an empty log."""

import haztrace
from tests.dashboards.browser import serving
from tests.dashboards.worksheet import Grid


def test_a_sil_4_hazard_and_a_finding_show_as_gaps(tmp_path, visit):
    with haztrace.open(tmp_path / "new.db", user="Bo") as log, serving(log.location) as url:
        user = visit(url)
        grid = Grid(user)
        user.open("")
        user.press("Start the log")
        user.submit()
        assert all(requirement.required for requirement in log.programme())

        grid.open("thresholds").press("Home")
        grid.paste([["H-1", "Wrong-side signal", "Interlocking", "", "", "", "4"]])
        grid.save()
        user.follow("programme")
        user.sees("H-1 is of SIL 4, and no independent assessment covers it")
        user.sees("H-1 has no tolerable rate")

        user.click(user.main.get_by_role("tab", name="Records"))
        user.click(user.main.locator("a[href*='layout=AssessmentFinding']"))
        user.sees("New assessment finding")
        grid.wait().press("Home")
        grid.paste([["F-1", "No common cause analysis", "H-1", "Major"]])
        grid.save()
        user.follow("programme")
        user.sees("major finding F-1 is open: No common cause analysis")
