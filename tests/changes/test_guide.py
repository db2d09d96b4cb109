import re
import shlex
from datetime import datetime
from pathlib import Path

import pytest

GUIDE = (Path(__file__).parents[2] / "docs" / "changes.md").read_text(encoding="utf-8")


def run(cli, block):
    for line in block.splitlines():
        cli(*shlex.split(line, comments=True)[1:])


@pytest.mark.slow
def test_the_worked_ecn_goes_as_the_guide_says(example_cli, files):
    cli = example_cli
    worked, own = re.findall(r"```sh\n(.*?)```", GUIDE, re.DOTALL)
    run(cli, worked)
    assert [cli.json("trace", hazard)["verdict"] for hazard in ("H-41", "H-42")] == ["stale", "stale"]
    now = datetime.now().astimezone().isoformat()
    cli("import", files.runs(f"T-101 pass {now} CI-ODO-02", f"T-102 pass {now} CI-ODO-13"))
    cli("change", "verify", "ECN-2025-014")
    assert [cli.json("trace", hazard)["verdict"] for hazard in ("H-41", "H-42")] == ["verified", "verified"]
    run(cli, own)
    assert [change["status"] for change in cli.json("list", "Change")][:2] == ["proposed", "verified"]
