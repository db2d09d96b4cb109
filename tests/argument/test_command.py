"""The command `argument`, and the claims in `impact`."""

from tests.support import Cli


def test_the_json_starts_with_the_agreed_keys(example_cli):
    elements = example_cli.json("argument", "Radio")
    assert list(elements[0])[:6] == ["id", "type", "text", "state", "supported_by", "reasons"]
    assert (elements[0]["id"], elements[0]["state"], elements[0]["item"]) == ("G:top", "defeated", "Radio")
    assert "Defeater: Test T-202 failed" in example_cli("argument", "--claim", "H-11").stdout
    assert "no claim about 'H-99'" in example_cli("argument", "--claim", "H-99", code=2).stderr
    assert "G:requirement:SR-101" in example_cli("impact", "SR-101").stdout


def test_the_outline_of_a_large_log_is_short(local, files):
    local.import_files(files.csv("h.csv", "id,kind,title", *(f"H{n},Hazard,[bold]Hazard {n}" for n in range(200))))
    cli = Cli(local.location)
    outline = cli("argument").stdout
    assert len(outline.splitlines()) < 120
    assert "... and 194 more: 194 undeveloped" in outline
    assert "[bold]Hazard 199" in cli("argument", "--all").stdout
