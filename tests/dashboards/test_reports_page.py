import pytest

from tests.dashboards.support import AUTHORITY, Screen, name_the_team

pytestmark = pytest.mark.slow
CONSENT = "Record this revision in the journal, for good"


def test_a_report_is_signed_and_issued_once_on_the_page(chain):
    name_the_team(chain)
    address = "reports?report=trace-matrix&format=docx"
    assert "Issue" not in Screen(chain, address, "Viewer").buttons
    Screen(chain, address, AUTHORITY).press("Sign").submit({"Signature": "approved"})
    screen = Screen(chain, address, "Engineer")
    assert f"{AUTHORITY} signed it as approved" in screen.text
    assert "Tick the box first" in screen.press("Issue").text
    assert "Issued TM-1 revision 1" in screen.fill({"Document number": "TM-1", CONSENT: True}).press("Issue").text
    screen.press("Issue")
    (issued,) = chain.issued_reports()
    assert (issued.status, issued.issued_by, issued.format) == ("Issued", "Engineer", "docx")
    screen.open("reports?tab=Issued reports").press("Make the copy")
    assert f"approved by {AUTHORITY}" in screen.text
    assert len(screen.app.get("download_button")) == 1
