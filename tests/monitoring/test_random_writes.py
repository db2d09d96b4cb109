"""Whatever is written, in whatever order, every case that the record calls for is in the log at once."""

import random
from contextlib import suppress
from datetime import date, timedelta

import pytest

from haztrace import InputError
from tests.monitoring.support import Field, year

SKETCH = "S2 PART_OF S1; F1 PART_OF S2; H1 ARISES_IN F1; H2 ARISES_IN S1; H3 CAUSES H2; C1 CAUSES H1; S3"
LINKS = [part.split() for part in f"{SKETCH[:-4]}; H3 ARISES_IN S3; S2 PART_OF S3; H1 ARISES_IN S3".split(";")]
HAZARDS = ["H1", "H2", "H3"]


def writes(field, chance):
    log, pick = field.log, chance.choice
    occurrence, day = f"O{chance.randrange(8)}", f"{pick([2023, 2024])}-{chance.randint(1, 12):02}-10"
    exposure = year(pick([10, 999, 10**6]), pick([2023, 2024]), pick(["S1", "S2", "S3"]))
    item = pick([occurrence, *HAZARDS, "C1", "F1", "S2", *(item.id for item in log.list("Exposure"))])
    case = pick(HAZARDS)
    return [
        lambda: log.record_occurrence(
            {"date": day, "description": "Fault"}, id=occurrence, hazard=pick([*HAZARDS, "C1", None])
        ),
        lambda: log.classify(occurrence, pick([*HAZARDS, "C1"])),
        lambda: log.set(occurrence, pick([{"date": day}, {"count": chance.randrange(4)}])),
        lambda: log.set(pick(HAZARDS), {"threshold": pick([1e-5, 2e-3, 1])}),
        lambda: field.run(exposure, headings=f"system,start,end,{pick(['hours', 'hours', 'train km'])}"),
        lambda: log.set_factor("train km", pick([0.01, 0.5, None])),
        lambda: pick([log.link, log.unlink])(*pick(LINKS)),
        lambda: pick([log.retire, log.reinstate, log.reinstate])(item),
        lambda: log.withdraw_case(case, why="Wrong data"),
        lambda: (log.report_case(case), log.add_countermeasure(case, "Repair"), log.close_case(case, "Repaired")),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_no_case_is_left_unwritten(local, files, time, seed):
    chance, field = random.Random(seed), Field(local, files).project(SKETCH, H1=2e-3, H2=1e-5, H3=1e-5)
    for _ in range(80):
        with suppress(InputError):
            chance.choices(writes(field, chance), [3, 2, 2, 1, 3, 1, 2, 2, 1, 1])[0]()
        assert {case.id for case in local.cases()} == {item.id for item in local.list("Exceedance")}
    assert local.cases()
    assert local.verify().ok


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_running_list_without_ids_is_counted_as_it_stands(desk, seed):
    """Rows are added, and those within the list have their dates corrected."""
    chance = random.Random(seed)
    days, rows = chance.sample(range(2, 360), 40), [(1, "First"), (361, "Last")]
    while days:
        wording = chance.choice(["Radio lost", "Overrun", ""])
        if rows[2:] and chance.random() < 0.5:
            wording = rows.pop(chance.randrange(2, len(rows)))[1]
        rows.append((days.pop(), wording))
        dated = sorted((str(date(2024, 1, 1) + timedelta(day)), text) for day, text in rows)
        desk.see(*(f"H1,{day},{text}" for day, text in dated), headings="hazard,date,description")
        found = desk.log.list("Occurrence")
        assert sorted((item.fields["date"], item.fields.get("description", "")) for item in found) == dated
