"""Rows without ids keep their order, and new words are offered as an edit."""

import pytest

from haztrace.errors import InputError
from haztrace.log.browser import Browser
from haztrace.log.worksheets import Worksheets

DOORS = "Doors open at speed,Relay welds,Interlock the doors"
REWORDED = "Doors open at line speed,Relay welds,Interlock the doors"
FIRE = "Fire in the saloon,Heater overheats,Fit a thermal fuse"


def sheet(files, *rows):
    return files.csv("pha.csv", "Hazard,Cause,Mitigation", *rows)


def test_new_words_are_offered_and_not_taken_unasked(local, files):
    local.import_files(sheet(files, DOORS, FIRE))
    report = local.import_files(sheet(files, REWORDED, FIRE), dry_run=True)
    (offer,) = report.rewordings
    assert (offer.old, offer.new, offer.is_accepted) == ("Doors open at speed", "Doors open at line speed", False)
    assert report.added["Hazard"] == 1 and offer.item in report.absent
    assert any(f"--reworded {offer.item}" in warning for warning in report.warnings)


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        (REWORDED, "Hazard"),
        ("Doors open at speed,Door relay welds,Interlock the doors", "Cause"),
        ("Doors open at speed,Relay welds,Interlock all the doors", "Mitigation"),
    ],
)
def test_an_accepted_rewording_is_an_edit_and_stays_one(log, files, row, kind):
    log.import_files(sheet(files, DOORS, FIRE))
    report = log.import_files(sheet(files, row, FIRE), reworded=["all"])
    assert (report.added, report.changed, report.absent, report.links) == ({}, {kind: 1}, (), 0)
    again = log.import_files(sheet(files, row, FIRE))
    assert (again.differences(), again.absent, again.rewordings) == ((), (), ())


def test_another_file_does_not_put_the_old_words_back(local, files):
    local.import_files(sheet(files, DOORS))
    local.import_files(sheet(files, DOORS.replace("the doors", "all the doors")), reworded=["all"])
    with pytest.raises(InputError, match="already in the log as 'Interlock all the doors'"):
        local.import_files(files.csv("depot.csv", "Hazard,Mitigation", "Cleaner falls out,Interlock the doors"))


def test_another_hazard_is_no_rewording(local, files):
    local.import_files(sheet(files, DOORS, FIRE))
    other = sheet(files, "Brakes fail,Pipe bursts,Use a spring brake", FIRE)
    assert not local.import_files(other, dry_run=True).rewordings
    with pytest.raises(InputError, match="is a rewording of H-9"):
        local.import_files(other, reworded=["H-9"])


def test_lists_and_the_worksheet_follow_the_rows(log, files):
    titles = ["Wheel breaks", "Axle seizes", "Smoke spreads", "Coupler parts", "Door opens"]
    for order in (titles, ["Pantograph tangles", *titles], ["Pantograph tangles", *reversed(titles)]):
        log.import_files(sheet(files, *(f"{title},Wear,Inspect" for title in order)))
        listed = Browser(log).titles("Hazard", False)
        assert list(listed.values()) == order
        assert [item.title for item in log.list("Hazard")] == order
        assert [row[0] for row in Worksheets(log).contents("Hazard").rows] == list(listed)
