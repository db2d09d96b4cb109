"""A table that gives hazards nothing but their thresholds and SILs."""

import pytest

from tests.support import refusal

HEADER = "Hazard ID,THR,SIL"


def hazards(files, *more):
    rows = ("H-1,Hazard,Overrun,,", "H-2,Hazard,Overspeed,1e-7,2", "T-1,Test,Braking,,", *more)
    return files.csv("hazards.csv", "id,kind,title,threshold,Safety integrity level", *rows)


def limits(log, hazard):
    fields = log.show(hazard).item.fields
    return [fields[name] for name in ("threshold", "sil", "Safety integrity level") if name in fields]


def test_it_sets_what_it_states_and_nothing_else(local, files):
    local.import_files(hazards(files))
    table = files.csv("limits.csv", HEADER, "H-1,1e-9,SIL 4", "H-2,-,3")
    assert local.import_files(table).changed == {"Hazard": 2}
    assert limits(local, "H-1") == [1e-9, "SIL 4"]
    assert limits(local, "H-2") == [1e-7, "3"]
    assert local.show("H-1").item.title == "Overrun"
    assert not local.import_files(table).changed

    shorter = local.import_files(files.csv("limits.csv", HEADER, "H-2,1e-8,"), retire_absent=True)
    assert not shorter.absent
    assert limits(local, "H-1") == [1e-9, "SIL 4"]
    assert not local.import_files(hazards(files)).absent
    assert limits(local, "H-2") == [1e-8, "3"]


def test_the_hazards_may_come_in_the_same_import(local, files):
    table = files.csv("a.csv", "Hazard No.,THR (per hour),Remarks", "H-1,1e-9,Agreed")
    clash = files.csv("b.csv", HEADER, "H-2,1e-5,")
    assert "gives H-2 another threshold" in refusal(local.import_files, clash, hazards(files))
    report = local.import_files(table, hazards(files))
    assert limits(local, "H-1") == [1e-9]
    assert any("'Remarks' is left out" in warning for warning in report.warnings)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ((HEADER, "H-9,1e-9,4"), "there is no hazard H-9"),
        ((HEADER, "T-1,1e-9,4"), "there is no hazard T-1"),
        ((HEADER, "H-1,1e-9,5"), "'5' is not a SIL"),
        ((HEADER, "H-1,rare,4"), "column 'THR'"),
        ((HEADER, "H-1,1e-9,4", "H-1,1e-8,3"), "H-1 is also in"),
        (("Hazard ID,THR (per year),SIL", "H-1,1e-5,4"), "must give rates per hour"),
        (("Hazard ID,THR (1e-9/h),SIL", "H-1,0.5,4"), "must give rates per hour"),
    ],
)
def test_a_doubtful_row_is_refused(local, files, lines, message):
    local.import_files(hazards(files))
    assert message in refusal(local.import_files, files.csv("limits.csv", *lines))
    assert limits(local, "H-1") == []
