"""An STPA is linked by the ids in its texts. All data are fictional."""

import pytest

from tests.support import refusal
from tests.tables.support import link_texts, told

GRID = "Control action,Not providing causes hazard,Providing causes hazard,Too early or too late"


def test_lists_side_by_side_are_linked_by_their_ids(local, files):
    rows = (
        "Losses,Hazards,System constraints",
        'L1: People are hurt,"H-1: Section is entered (L-1, L-2)",S1: Doors shall stay locked (H2)',
        "L2: Trains are damaged,H-2: Door is open [L1],S2: No authority shall overlap (H1)",
    )
    table = files.csv("a.csv", *rows)
    local.import_files(table)
    expected = {"H-1 LEADS_TO L1", "H-1 LEADS_TO L2", "H-2 LEADS_TO L1", "S1 MITIGATES H-2", "S2 MITIGATES H-1"}
    assert link_texts(local) == expected
    assert local.show("H-1").item.title == "Section is entered"
    assert not local.import_files(table, mapping=local.suggest_mapping(table)).differences()


def test_lists_below_one_another_with_ids_in_a_column(local, files):
    rows = ("Loss ID,Description,", "L-1,People are hurt,", ",,", "Hazard ID,Description,Losses")
    rows += ("H-1,Train is too fast,L-1", "H-1.1,Too fast in a curve,L-1", ",,", "Scenario ID,Scenario,Hazards")
    report = local.import_files(files.csv("a.csv", *rows, "S-1,The odometer reads low,H-1", "Ask Operations,,"))
    assert link_texts(local) == {"H-1 LEADS_TO L-1", "H-1.1 LEADS_TO L-1", "H-1.1 CAUSES H-1", "S-1 CAUSES H-1"}
    assert "Ask Operations" in told(report)


def test_each_unsafe_control_action_of_a_grid_is_a_cause(local, files):
    row = (
        'Brake,UCA-1: No brake at a signal [H-1 to H-3],"UCA-2: Brakes in a fire [H-2]\nUCA-3: Brakes weakly [H-1]",n/a'
    )
    local.import_files(files.csv("a.csv", GRID, row, "Release,,,Released before the doors shut [H-3]"))
    assert len(local.list("Cause")) == 4
    assert {"UCA-1 CAUSES H-2", "UCA-2 CAUSES H-2", "UCA-3 CAUSES H-1"} <= link_texts(local)
    assert len(link_texts(local)) == 6


def test_a_statement_that_cites_nothing_is_not_linked_to_its_neighbour(local, files):
    report = local.import_files(files.csv("a.csv", "Losses,Hazards", "L-1: People are hurt,H-1: Door is open"))
    assert not link_texts(local)
    assert "no id of a loss for H-1" in report.not_found[0]


def test_an_id_with_two_texts_is_refused(local, files):
    table = files.csv("a.csv", "Losses", "L-1: People are hurt", "L-1: Trains are damaged")
    assert "duplicate id L-1" in refusal(local.import_files, table)


def test_a_hazard_log_that_cites_losses_keeps_its_ranks(local, files):
    local.import_files(files.csv("a.csv", "ID,Hazard,Losses,Severity", "H-1,Door is open,L-1,II"))
    assert local.show("H-1").item.fields["severity"] == "II"
    assert link_texts(local) == {"H-1 LEADS_TO L-1"}


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (("ID,Hazard,Mitigation", "L1,Loss of lift braking,Governor"), "Hazard"),
        (("ID,Hazard", "L1,Loss of lift braking"), "Hazard"),
        (("ID,Control,Hazard ID", "C-1,A loss of air shall apply the brakes,H-1"), "Mitigation"),
    ],
)
def test_ids_alone_do_not_make_an_stpa(local, files, rows, kind):
    local.import_files(files.csv("a.csv", *rows))
    assert local.show(rows[1].split(",")[0]).item.kind == kind
