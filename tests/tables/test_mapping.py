import pytest

from tests.support import Cli, refusal, titles
from tests.tables.support import risks

STRANGE = ("Our risks", "Kenn,Sorge,Wie arg,Wie oft,Intern", "7,Slide,5,oft,x", "8,Fire,4,nie,y")
COLUMNS = {"Kenn": "id", "Sorge": "title", "Wie arg": "severity", "Wie oft": "frequency", "Intern": "ignore"}


def test_a_written_mapping_is_edited_and_used(files, tmp_path):
    cli, table, mapping = Cli("log.db"), files.csv("a.csv", *STRANGE), tmp_path / "map.toml"
    assert "--write-mapping" in cli("import", table, code=2).stderr
    cli("import", table, "--write-mapping", mapping, code=2)
    text = mapping.read_text()
    assert 'table = "hazard worksheet"' in text and '"Sorge" = "title"' in text
    for heading, meaning in COLUMNS.items():
        text = text.replace(f'"{heading}" = "keep"', f'"{heading}" = "{meaning}"')
    mapping.write_text(text)
    cli("import", table, "--mapping", mapping, "--write-mapping", mapping)
    assert not (tmp_path / "log.db").exists()
    mapping.write_text(mapping.read_text().replace('"5" = ""', '"5" = "I"').replace('"oft" = ""', '"oft" = "Frequent"'))
    cli("import", files.csv("next month.csv", *STRANGE), "--mapping", mapping)
    first, second = cli.json("list", "Hazard")
    assert (first["initial_risk"], first["stated_severity"], second["initial_risk"]) == ("Intolerable", "5", None)
    assert "Intern" not in first


@pytest.mark.slow
def test_the_suggested_mapping_reads_the_files_as_no_mapping_does(local, shared_tables, tmp_path):
    paths = list(shared_tables.iterdir())
    local.suggest_mapping(*paths, write_to=tmp_path / "map.toml")
    mapped = local.import_files(*paths, mapping=tmp_path / "map.toml", dry_run=True)
    assert mapped.differences() == local.import_files(*paths).differences()
    assert not local.import_files(*paths, mapping=local.suggest_mapping(*paths)).differences()


def test_ranks_alone_can_be_mapped(local, files):
    table = files.csv("a.csv", "ID,Hazard,Severity,Frequency", "1,x,5,Low")
    local.import_files(table, mapping=[{"severity": {"5": "I"}, "frequency": {"low": "E"}}])
    assert risks(local) == [("Tolerable", None)]
    assert not local.import_files(table).differences()
    local.import_files(files.csv("a.csv", "ID,Hazard,Severity,Frequency", "1,x,4,Low"))
    assert risks(local) == [(None, None)]


def test_a_plain_table_under_other_headings(local, files):
    mapping = [{"table": "items table", "columns": {"Key": "id", "Sort": "kind", "Words": "title"}}]
    local.import_files(files.csv("a.csv", "Key,Sort,Words", "D1,Document,Manual"), mapping=mapping)
    assert titles(local, "Document") == {"D1": "Manual"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"table": "hazard worksheets"}, "Did you mean hazard worksheet"),
        ({"columns": {"Sorgen": "title"}}, "Did you mean Sorge"),
        ({"columns": {"Sorge": "titel"}}, "Did you mean title"),
        ({"columns": {"Kenn": "id"}}, "no column of this hazard worksheet holds the title"),
        ({"severity": {"5": "Awful"}}, "'Awful' is not a severity"),
        ({"header_row": 99}, "has no row 99"),
        ({"header_row": "2"}, "not a row number"),
        ({"colums": {}}, "'colums' is not known"),
        ({"table": "links table"}, "no column is the 'from'"),
        ({"table": "exposure table"}, "this is no exposure table yet"),
    ],
)
def test_a_wrong_mapping_says_what_to_correct(local, files, change, message):
    mapping = {"file": "a.csv", "table": "hazard worksheet", "header_row": 2, "columns": COLUMNS} | change
    assert message in refusal(local.import_files, files.csv("a.csv", *STRANGE), mapping=[mapping])


def test_a_mapping_that_is_no_toml_or_fits_nothing(local, files):
    table = files.csv("a.csv", "ID,Hazard", "1,x")
    assert "not valid TOML" in refusal(local.import_files, table, mapping=files.csv("m.toml", "Sorge: title"))
    assert "fits no sheet" in refusal(local.import_files, table, mapping=[{"sheet": "Other"}])
