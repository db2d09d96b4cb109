"""Adopting a recommended action on its page."""

import pytest

from tests.dashboards.support import Screen
from tests.tables.support import link_texts


@pytest.mark.slow
def test_a_proposal_says_what_it_is_and_can_be_adopted(local, files):
    local.import_files(files.csv("a.csv", "ID,Hazard,Recommended action", "H-1,Overrun,M-1: Sand"))
    screen = Screen(local, "item?id=M-1")
    assert "only proposed for" in screen.text
    screen.press("Adopt")
    screen.submit({"Reason, for the history": "Agreed at the review"})
    assert "M-1 MITIGATES H-1" in link_texts(local)
    assert "only proposed for" not in screen.text
