"""From a draft of rows to the operations of one change set."""

import pytest

from haztrace.errors import ConflictError, InputError
from haztrace.log.users import acting_as
from haztrace.log.worksheets import Worksheets
from haztrace.workflow.worksheet.drafts import read_draft
from haztrace.workflow.worksheet.layouts import layouts
from tests.worksheet.support import links, refused, review, rows, save, titled


def test_new_rows_become_linked_items_in_one_entry(log):
    log.init()
    cells = titled(h="Overrun", c="Late braking", c2="Ice", m="Train stop", m2="Overlap")
    receipt = save(
        log, ["h c m", "h c2 m", "h _ m2"], [*cells, ("h", "severity", "critical"), ("h", "link:system", "ATP")]
    )
    assert receipt.entry == 2
    assert rows(log) == ["H-1 C-1 M-1", "H-1 C-2 M-1", "H-1 _ M-2"]
    assert "H-1 ARISES_IN SYS-1" in links(log)
    assert log.show("H-1").item.fields["severity"] == "II"
    assert {event.why for event in log.history("H-1")} == {"Workshop"}
    assert Worksheets(log).contents("hazard-log").systems == {"SYS-1 ATP": ["H-1"]}


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        (["H-1 C-1 M-1 > H-1 C-1 m"], ["H-1 C-1 M-2"]),
        (["H-1 C-1 M-1 > H-1 C-1 _"], ["H-1 C-1 _"]),
        (["H-1 C-1 M-1 > H-1 _ M-1"], ["H-1 _ M-1"]),
        (["H-1 C-1 M-1 > H-1 _ _"], ["H-1 _ _"]),
        (["H-1 C-1 m"], ["H-1 C-1 M-1", "H-1 C-1 M-2"]),
        (["H-1 C-1 M-1 > H-1 _ _", "H-1 C-1 M-1"], ["H-1 C-1 M-1"]),
    ],
)
def test_the_log_comes_to_say_what_the_rows_say(started, edits, expected):
    save(started, edits, titled(m="Overlap") if edits[0].endswith("m") else [])
    assert rows(started) == expected


def test_a_link_stays_while_another_row_states_it(started):
    save(started, ["H-1 C-1 m"], titled(m="Overlap"))
    save(started, ["H-1 C-1 M-1 > H-1 _ _"])
    assert rows(started) == ["H-1 C-1 M-2"]


def test_a_cause_that_leaves_one_hazard_keeps_its_controls_for_another(started):
    save(started, ["h C-1 _"], titled(h="Collision"))
    save(started, ["H-1 C-1 M-1 > H-1 _ _"])
    assert rows(started) == ["H-1 _ _", "H-2 C-1 M-1"]


def test_a_link_made_with_an_edit_is_not_suspect(started):
    save(started, ["H-1 _ m"], [*titled(m="Overlap"), ("H-1", "severity", "II", "I")])
    assert {link.from_id for link in started.show("H-1").links if link.suspect} == {"C-1"}


def test_the_review_warns_of_suspect_links_and_of_a_repeated_title(started):
    cells = [*titled(m="train  STOP"), ("H-1", "severity", "II", "I"), ("C-1", "owner", "Anna")]
    assert review(started, ["H-1 _ m"], cells).warnings == [
        "The new M-2 has the same title as M-1.",
        "The links of H-1 will be suspect until someone reviews them.",
    ]


def test_every_bad_value_is_refused_in_its_own_cell(started):
    cells = [
        ("h", "severity", "7"),
        ("h", "threshold", "often"),
        ("h", "link:system", "SYS-9"),
        ("H-1", "title", "Overrun", ""),
    ]
    cells += [("h2", "id", "C-1"), ("h3", "owner", "Anna"), ("H-1", "frequency", "", "A", "B")]
    seen = review(started, ["h _ m", "h2 _ _", "h3 _ _", "_ c _"], cells + titled(h="A", h2="B", m="n/a", c="Ice"))
    reasons = {
        ("h", "severity"): "is not a severity",
        ("h", "threshold"): "is not a number",
        ("h", "link:system"): "no system 'SYS-9'",
        ("m", "title"): "is not a title",
        ("h2", "id"): "is taken by a Cause",
        ("h3", "title"): "needs a title",
        ("c", "title"): "has no hazard",
        ("H-1", "title"): "cannot be emptied",
        ("H-1", "frequency"): "both 'B' and 'A'",
    }
    assert refused(seen).keys() == reasons.keys()
    assert all(words in refused(seen)[cell] for cell, words in reasons.items())
    assert not seen.operations


def test_an_id_that_was_typed_is_not_given_to_another_item(started):
    save(started, ["h _ _", "h2 _ _"], [*titled(h="A", h2="B"), ("h2", "id", "H-2")])
    assert {item.id: item.title for item in started.list("Hazard")} == {"H-1": "Overrun", "H-2": "B", "H-3": "A"}


def test_only_a_cell_that_a_colleague_also_changed_is_a_clash(started):
    acting_as(started, "Bo").set("H-1", {"severity": "III", "owner": "Bo", "comment": "Agreed"})
    seen = review(started, cells=[("H-1", "severity", "II", "I"), ("H-1", "owner", "Bo"), ("H-1", "frequency", "C")])
    assert [tuple(refusal) for refusal in seen.refusals] == [
        ("H-1", "severity", "Bo changed this to 'III' in the meantime.", "", "III")
    ]


def test_a_colleague_s_unlinking_or_retiring_is_not_undone_unseen(started):
    acting_as(started, "Bo").unlink("C-1", "CAUSES", "H-1")
    started.retire("M-1")
    seen = review(started, ["H-1 C-1 M-1 > H-1 C-1 m"], [*titled(m="Overlap"), ("M-1", "owner", "Anna")])
    assert refused(seen)["C-1", "title"] == "Bo removed 'C-1 causes H-1' in the meantime."
    assert "M-1 is retired" in refused(seen)["M-1", "owner"]


def test_nothing_is_written_but_what_was_shown(started):
    seen = review(started, ["h _ _"], titled(h="Collision"))
    started.set("M-1", {"owner": "Bo"})
    assert Worksheets(started).save(seen).written
    seen = review(started, ["h _ _"], titled(h="Fire"))
    started.add("Hazard", None, {"title": "Flood"})
    with pytest.raises(ConflictError):
        Worksheets(started).save(seen)
    assert [hazard.title for hazard in started.list("Hazard")] == ["Overrun", "Collision", "Flood"]


def test_a_viewer_cannot_save(started):
    seen = review(started, ["h _ _"], titled(h="Collision"))
    started.set_roles("Bo", "viewer")
    with pytest.raises(InputError, match="may not change the log"):
        review(acting_as(started, "Bo"), ["h _ _"], titled(h="Collision"))
    with pytest.raises(InputError, match="may not change the log"):
        Worksheets(acting_as(started, "Bo")).save(seen)


@pytest.mark.parametrize("edit", ["owner", "severity", "new cause", "new accident"])
@pytest.mark.slow
def test_the_review_names_just_the_approvals_that_then_lapse(example, edit):
    hazard = next(item for item in example.list("Hazard") if item.status == "closed" and not item.needs_review)
    contents = Worksheets(example).contents("hazard-log").items[hazard.id][1]
    name, text = {"owner": ("owner", "Bo"), "new accident": ("link:accident", "Flood")}.get(edit, ("severity", "IV"))
    if edit == "new cause":
        seen = review(example, [f"{hazard.id} c _"], titled(c="Ice"))
    else:
        seen = review(example, cells=[(hazard.id, name, contents.get(name, ""), text)])
    warnings = " ".join(Worksheets(example).save(seen).warnings)
    assert (hazard.id in [lapse.hazard for lapse in seen.lapses]) == (edit != "owner")
    assert warnings.count("has lapsed") == len(seen.lapses)


def test_a_cell_of_links_takes_ids_and_titles_and_never_guesses(started):
    for item, title in (("S-1", "Doors; left"), ("S-2", "Brakes"), ("S-3", "brakes")):
        started.add("System", item, {"title": title})
    assert (
        "could be S-2, S-3" in refused(review(started, cells=[("H-1", "link:system", "Brakes")]))["H-1", "link:system"]
    )
    save(started, cells=[("H-1", "link:system", "doors; left\ns-2; Radio")])
    save(started, cells=[("H-1", "link:system", "Doors; left\nBrakes\nRadio", "Brakes\nRadio")])
    assert {link for link in links(started) if "ARISES" in link} == {"H-1 ARISES_IN S-2", "H-1 ARISES_IN S-4"}


def test_an_fmea_row_links_its_component_hazard_and_control(started):
    cells = [("c", "link:component", "Relay"), ("c", "link:hazard", "H-1"), ("c", "Local effect", "No contact")]
    save(started, ["c M-1"], [*titled(c="Welds shut"), *cells], layout="fmea")
    assert {"COM-1 FAILS_AS C-2", "C-2 CAUSES H-1", "M-1 MITIGATES C-2"} <= links(started)
    assert rows(started, "fmea") == ["C-1 M-1", "C-2 M-1"]


def test_a_plain_row_may_cite_another_new_row(started):
    cells = [*titled(r="Stop", r2="Brake"), ("r", "link:IMPLEMENTS", "M-1"), ("r2", "link:REFINES", "R-1")]
    save(started, ["r", "r2"], cells, layout="Requirement")
    assert {"R-1 IMPLEMENTS M-1", "R-2 REFINES R-1"} <= links(started)


def test_a_custom_field_keeps_the_spelling_that_its_file_gave_it(started):
    started.set("H-1", {"guide_word": "More"})
    save(started, cells=[("H-1", "Guide word", "More", "Less")], layout="hazop")
    assert started.show("H-1").item.fields == {"severity": "II", "guide_word": "Less"}


@pytest.mark.parametrize("sent", [None, {}, {"new": [], "cells": [], "rows": [{"key": "", "was": None, "now": ["a"]}]}])
def test_a_draft_of_another_shape_is_refused(sent):
    with pytest.raises(InputError, match="does not fit"):
        read_draft(sent, layouts()["hazard-log"])
