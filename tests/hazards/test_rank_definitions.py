import json

import pytest

from haztrace.graph_schema.matrices import MATRICES, matrix_from_setting

OWN = [
    "Frequency,Definition,S2 Delay,S1 Death,Notes",
    "Definition,,Trains run late,Someone dies,",
    "F2 Rare,Once in a lifetime,Low,High,Agreed in May",
    "F1 Likely,Every year,High,High,",
    "",
    "Class,Before service",
    "High,never",
    "Low,nothing",
]


@pytest.mark.parametrize("name", MATRICES)
def test_every_rank_of_a_preset_is_defined(local, name):
    local.init(name)
    matrix = local.matrix()
    assert matrix.definitions["severity"].keys() == matrix.severities.keys()
    assert matrix.definitions["frequency"].keys() == matrix.frequencies.keys()


def test_a_railway_s_own_definitions_are_kept_and_shown(cli, files):
    cli("init", "--matrix", files.csv("ours.csv", *OWN))
    assert cli.json("matrix")["definitions"] == {
        "severity": {"S1": "Someone dies", "S2": "Trains run late"},
        "frequency": {"F1": "Every year", "F2": "Once in a lifetime"},
    }
    assert "F2 Rare: Once in a lifetime" in cli("matrix").stdout


def test_a_matrix_that_was_stored_without_definitions_opens(local, files):
    local.init(str(files.csv("ours.csv", *OWN)))
    stored = json.loads(local._read(lambda transaction: transaction.matrix().setting))
    for rank in stored["severities"] + stored["frequencies"]:
        del rank["definition"]
    matrix = matrix_from_setting(json.dumps(stored))
    assert (matrix.risk("S1", "F2"), matrix.severities[0].definition) == ("High", "")
