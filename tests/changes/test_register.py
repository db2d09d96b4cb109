import pytest

from tests.support import refusal

HEADER = "Asset ID,Equipment,Model,HW rev,Software version,Location,Date installed,Removed"
ROWS = (
    "U1,Odometry unit,OD-4,B,2.1,Train 1,2024-05-01,",
    "U1,Odometry unit,OD-4,A,2.0,Train 10,2023-01-15,2024-04-01",
    'U2,Odometry unit,OD-4,A,2.0,"Train 1, cab B",2023-02-01,-',
)


def rows(fittings):
    return [(row.unit, row.version, row.location, row.since, row.until) for row in fittings]


def units(log, **question):
    return [(row.unit, row.version) for row in log.register(**question)]


def test_dates_from_a_spreadsheet_and_edits_in_the_log(log, files, time):
    sheet = files.csv("register.csv", HEADER, *ROWS)
    assert log.import_files(sheet).added == {"Component": 1, "ConfigItem": 2, "Installation": 1}
    again = log.import_files(sheet)
    assert not (again.added or again.changed or again.links or again.absent or again.warnings)
    log.set("U1", {"version": "2.2"})
    time.advance(days=5)
    log.set("U1", {"location": "Train 3", "comment": "Moved"})
    log.retire("U2")
    assert rows(log.register(history=True)) == [
        ("U1", "2.0", "Train 10", "2023-01-15", "2024-04-01"),
        ("U1", "2.1", "Train 1", "2024-05-01", "2025-06-15"),
        ("U1", "2.2", "Train 1", "2025-06-15", "2025-06-20"),
        ("U1", "2.2", "Train 3", "2025-06-20", None),
        ("U2", "2.0", "Train 1, cab B", "2023-02-01", "2025-06-20"),
    ]
    assert units(log, location="train 1", on="2024-04-30") == [("U2", "2.0")]
    assert units(log, location="Train 1", on="1 May 2024") == [("U1", "2.1"), ("U2", "2.0")]
    assert units(log, location="Train 1") == units(log, on="2022-01-01") == []
    assert units(log, version="v2.2") == units(log, version="b") == units(log, item="OD-4") == [("U1", "2.2")]
    assert "Did you mean Train 3" in refusal(log.register, location="Trian 3")
    assert "Write it as 2025-03-31" in refusal(log.register, on="03/04/2024")


def test_a_register_that_holds_only_the_present_builds_its_history(local, files, time):
    for row in ("2.0,Train 1,2023-01-15", "2.1,Train 1,2024-05-02", "2.1,Train 1,2024-05-01"):
        local.import_files(files.csv("register.csv", "Unit,Firmware,Location,Installed", f"U1,{row}"))
    old = files.csv("archive.csv", "Unit,Firmware,Location,Installed", "U1,1.9,Depot,2020-01-01")
    assert "kept as history" in local.import_files(old).warnings[0]
    assert rows(local.register(history=True)) == [
        ("U1", "1.9", "Depot", "2020-01-01", "2023-01-15"),
        ("U1", "2.0", "Train 1", "2023-01-15", "2024-05-01"),
        ("U1", "2.1", "Train 1", "2024-05-01", None),
    ]


def test_history_on_a_second_sheet(local, files):
    history = [["Unit", "Software", "Location", "Date"], ["U1", "1", "Train 1", "2020-01-01"]]
    history.append(["U1", "2", "Train 1", "2021-01-01"])
    now = ["Unit", "Equipment", "Software", "Location"], ["U1", "Radio", "2", "Train 1"]
    local.import_files(files.xlsx("register.xlsx", *now, other_sheets={"History": history}))
    assert [(row.title, row.version, row.since) for row in local.register(history=True)] == [
        ("Radio", "1", "2020-01-01"),
        ("Radio", "2", "2021-01-01"),
    ]


def test_plain_items_with_no_date_and_a_unit_that_is_refitted(local, files, time):
    local.import_files(files.csv("items.csv", "id,kind,title,version,location", "U1,ConfigItem,Unit,1,Train 1"))
    local.set("U1", {"removed": "2025-01-01"})
    local.set("U1", {"installed": "2025-03-01", "removed": None})
    assert rows(local.register(history=True)) == [
        ("U1", "1", "Train 1", None, "2025-01-01"),
        ("U1", "1", "Train 1", "2025-03-01", None),
    ]


def test_units_find_their_designs_and_sub_components_their_assemblies(local, files):
    local.import_files(*files.graph("E1 SATISFIES R1; R1 MITIGATES H1; E2"))
    header = "id,name,component,version,location,fitted in,sub-components,predefined changes"
    lines = ["U1,title of e1,,1,Train 1,,Radar; E2,Wheel diameter", "U2,Sensor,,1,Train 1,U1,,"]
    report = local.import_files(files.csv("register.csv", header.replace("id,", "unit id,", 1), *lines))
    assert report.added == {"Component": 2, "ConfigItem": 2} and len(report.warnings) == 2
    assert all(local.impact(item).hazards == ("H1",) for item in ("U1", "U2", "Radar", "E2"))
    assert local.register("U1")[0].predefined_changes == "Wheel diameter"
    local.import_files(files.csv("moved.csv", "unit,component,version,location", "U2,E2,1,Train 1"))
    assert [link.to_id for link in local.show("U2").links] == ["E2"]


def test_units_with_no_id(local, files):
    lines = ["Radio,7,1,Train 1", "Radio,,1,Train 2"]
    local.import_files(files.csv("register.csv", "Equipment,Serial No.,SW,Site", *lines))
    assert [row.unit for row in local.register()] == ["Radio 7", "Radio @ Train 2"]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("U1,Odometry unit,OD-4,B,2.2,Train 1,2024-05-01,", "duplicate id U1"),
        ("U3,Odometry unit,OD-4,B,2.2,Train 1,2024-05-01,2024-01-01", "before it is installed"),
        ("U3,Odometry unit,OD-4,B,2.2,Train 1,2099-05-01,", "in the future"),
        ("U3,Odometry unit,OD-4,B,2.2,Train 1,spring,", "not a date"),
        ("U3,Odometry unit,OD-4,B,2.2,Train 1,01/02/2024,", "--date-order"),
        (",Odometry unit,OD-4,B,2.2,Train 1,2024-05-01,", "id is empty"),
    ],
)
def test_a_bad_row_is_named(local, files, row, problem):
    message = refusal(local.import_files, files.csv("register.csv", HEADER, *ROWS, row))
    assert problem in message and "row 5" in message and not local.exists()


@pytest.mark.parametrize(
    "header", ["id,title,version,location", "Document,Title,Software version,Location", "id,source,type,target,title"]
)
def test_other_tables_are_not_claimed(local, files, header):
    assert "no table is recognised" in refusal(local.import_files, files.csv("other.csv", header, "a,b,c,d"))


def test_a_note_under_the_table_is_no_unit(local, files):
    report = local.import_files(files.csv("register.csv", HEADER, *ROWS, "Checked in May"))
    assert report.added["ConfigItem"] == 2 and "row 5: skipped: 'Checked in May'" in " ".join(report.warnings)


def test_units_known_only_by_type_and_serial_number(local, files):
    rows = (
        "S1,Odometer,1.0,801,2024-01-10,2025-02-01",
        "S2,Odometer,1.1,801,2025-02-01,",
        "S1,Odometer,1.1,802,2025-03-01,",
    )
    local.import_files(files.csv("a.csv", "Serial,Equipment type,Firmware,Vehicle,Fitted,Removed", *rows))
    found = [local.register(location="801", on=day)[0] for day in ("2025-01-31", "2025-02-01")]
    assert [(row.unit, row.version) for row in found] == [("Odometer S1", "1.0"), ("Odometer S2", "1.1")]


def test_a_plain_table_may_call_it_the_software_version(local, files):
    local.import_files(files.csv("a.csv", "id,kind,title,software_version,location", "U1,ConfigItem,Unit,7.0,Depot"))
    assert [row.location for row in local.register(version="7.0")] == ["Depot"]
