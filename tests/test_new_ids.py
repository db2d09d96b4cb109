from concurrent.futures import ThreadPoolExecutor

import pytest

from haztrace.workflow.new_ids import NewIds


@pytest.fixture(autouse=True)
def started(request):
    for name in {"log", "local"} & set(request.fixturenames):
        request.getfixturevalue(name).init()


def add(log, kind="Hazard"):
    return log.add(kind, None, {"title": "Overrun"}).item


@pytest.mark.parametrize(
    ("ids", "expected"),
    [
        ([], "H-1"),
        (["H-01", "H-41"], "H-42"),
        (["HZ_007", "HZ_009", "H-300"], "HZ_010"),
        (["H-99"], "H-100"),
        (["4.1.1", "4.1.2"], "4.1.3"),
        (["7", "12"], "13"),
        (["HAZ.1a2b3c44", "HAZ.12345678", "Doors"], "H-1"),
    ],
)
def test_an_id_continues_the_commonest_pattern(local, ids, expected):
    for item in ids:
        local.add("Hazard", item, {"title": "Earlier"})
    assert add(local) == expected
    assert local.show(expected).item.title == "Overrun"


def test_the_number_of_a_retired_item_or_another_kind_is_not_used_again(log):
    log.retire(add(log))
    assert add(log) == "H-2"
    log.add("Cause", "h-3", {"title": "Misfiled"})
    assert add(log) == "H-4"


def test_one_change_set_gets_distinct_ids(local):
    def take(transaction):
        ids = NewIds(transaction, reserved=["h-2"])
        return [ids.take(kind) for kind in ("Hazard", "Hazard", "System", "FaultEvent")]

    assert local._read(take) == ["H-1", "H-3", "SYS-1", "FE-1"]


def test_people_who_add_at_once_get_an_id_each(local):
    with ThreadPoolExecutor(4) as pool:
        ids = list(pool.map(lambda _: add(local), range(8)))
    assert sorted(ids) == [f"H-{number}" for number in range(1, 9)]


def test_the_command_gives_an_id_only_if_none_is_typed(cli):
    cli("init")
    assert cli.json("add", "Hazard", "title=Overrun", "severity=II")["item"] == "H-1"
    assert "item" not in cli.json("add", "Component", "=A1+B2", "title=Relay")
    assert cli.json("show", "=A1+B2")["title"] == "Relay"
