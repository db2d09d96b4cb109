"""The command `argument`, and the claims in `impact`."""

import pytest
import yaml

from tests.support import Cli


@pytest.mark.slow
def test_the_json_starts_with_the_agreed_keys(example_cli):
    elements = example_cli.json("argument", "Radio")
    assert list(elements[0])[:6] == ["id", "type", "text", "state", "supported_by", "reasons"]
    assert (elements[0]["id"], elements[0]["state"], elements[0]["item"]) == ("G:top", "defeated", "Radio")
    assert "Defeater: Test T-202 failed" in example_cli("argument", "--claim", "H-11").stdout
    assert "no claim about 'H-99'" in example_cli("argument", "--claim", "H-99", code=2).stderr
    assert "G:requirement:SR-101" in example_cli("impact", "SR-101").stdout


@pytest.mark.slow
def test_the_outline_of_a_large_log_is_short(local, files):
    local.import_files(files.csv("h.csv", "id,kind,title", *(f"H{n},Hazard,[bold]Hazard {n}" for n in range(200))))
    cli = Cli(local.location)
    outline = cli("argument").stdout
    assert len(outline.splitlines()) < 120
    assert "... and 194 more: 194 undeveloped" in outline
    assert "[bold]Hazard 199" in cli("argument", "--all").stdout


@pytest.mark.slow
def test_the_example_goes_out_and_comes_back_unchanged(example_cli, tmp_path):
    path = tmp_path / "case.gsn.yaml"
    example_cli("export", path)
    written = yaml.safe_load(path.read_text(encoding="utf-8"))
    assert written.keys() - {"module"} == {element["id"] for element in example_cli.json("argument")}
    assert written["CSn:exceedance-open:H-26"]["challenges"] == "Sn:service:H-26"
    example_cli("export", path, "--system", "Fenmoor Line", "--split")
    assert (tmp_path / "case.modules" / "Radio.gsn.yaml").exists()
    assert example_cli.json("import", path)["added"] == {}
    assert "Only an argument" in example_cli("export", "log.xlsx", "--split", code=2).stderr
