"""The command line, the page and the report show one hazard sheet."""

import pytest

from haztrace.log.browser import Browser
from haztrace.reports.hazards.sheet_layout import NOT_RECORDED, sheet_layout
from haztrace.reports.hazards.sheet_parts import Fields
from tests.dashboards.support import Screen
from tests.reports.support import text_of, written


def layout_of(log, hazard):
    return sheet_layout(log.sheet(hazard), Browser(log).matrix())


def is_in_order(words, text):
    at = 0
    for word in words:
        at = text.find(word, at)
        if at < 0:
            return False
    return True


@pytest.mark.slow
def test_all_three_show_the_labels_of_the_layout_in_its_order(example, example_cli):
    layout = layout_of(example, "H-11")
    labels = []
    for section in layout.sections[1:]:  # a page has the summary as its heading
        labels += [label for label, _ in section.rows] if isinstance(section, Fields) else [section.title]
    assert {"Residual risk", "Mitigations", "Needed before closing", "Steps and comments"} <= set(labels)
    assert is_in_order(labels, example_cli("sheet", "H-11").stdout)
    assert is_in_order(labels, Screen(example, "item?id=H-11").text)
    printed = text_of(written(example, "hazard-log", "H-11")).partition("Safety Critical Item yes")[2]
    missing = [label for label, value in layout.content[0].rows if value is NOT_RECORDED]  # which share one row
    missing += ["Initial risk in the worksheet", "Residual risk in the worksheet"]  # which agree with the matrix
    assert is_in_order([label for label in labels if label not in missing], printed)
    assert "Not recorded target, residual risk justification, acceptance principle" in printed


def test_a_custom_field_cannot_pass_for_a_row_that_haztrace_works_out(local):
    local.init()
    local.add("Hazard", "H1", {"title": "Overrun", "Approvals in force": "Both", "Evidence": "verified"})
    further = next(section for section in layout_of(local, "H1").sections if section.title == "Further fields")
    assert dict(further.rows) == {"Approvals in force (as entered)": "Both", "Evidence (as entered)": "verified"}
