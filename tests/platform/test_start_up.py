"""Users wait for every module that a command loads."""

import subprocess
import sys

import pytest

from tests.support import CHAIN

LISTING = """
import sys
from haztrace.cli import main
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""
HEAVY = (
    *("docx", "neo4j", "networkx", "numpy", "openpyxl", "pandas", "pydantic", "rich", "scipy", "streamlit", "yaml"),
    *("haztrace.api", "haztrace.dashboards", "haztrace.reports", "xml.etree", "zipfile"),
)
OTHER_READERS = (
    "haztrace.ingest.argument",
    "haztrace.ingest.evidence.junit",
    "haztrace.ingest.evidence.reqif",
    "haztrace.ingest.fault_trees.models",
    "haztrace.ingest.hazards",
)


def loaded_by(folder, *arguments):
    command = [sys.executable, "-c", LISTING, "--log", folder / "new.db", "--json", *arguments]
    return set(subprocess.run(command, capture_output=True, text=True).stderr.split())


@pytest.mark.slow
def test_importing_plain_tables_and_checking_them_load_nothing_heavy(files, tmp_path):
    importing = loaded_by(tmp_path, "import", *files.graph(CHAIN, "T1 pass 2025-01-10"))
    assert "haztrace.queries.derived.updating" in importing  # so it got as far as writing
    assert importing.intersection(HEAVY + OTHER_READERS) == set()
    assert "haztrace.analysis.rulebook" not in importing

    checking = loaded_by(tmp_path, "check")
    assert "haztrace.analysis.rulebook" in checking
    assert checking.intersection(HEAVY) == set()
    assert "haztrace.ingest" not in checking


@pytest.mark.slow
def test_quantifying_a_file_loads_neither_the_log_nor_the_other_kinds(tmp_path):
    model = tmp_path / "tree.xml"
    model.write_text(
        '<opsa-mef><define-fault-tree name="tree">'
        '<define-gate name="top"><or><basic-event name="a"/></or></define-gate>'
        '<define-basic-event name="a"><float value="0.1"/></define-basic-event>'
        "</define-fault-tree></opsa-mef>"
    )
    loaded = loaded_by(tmp_path, "fta", model)
    assert "haztrace.analysis.fault_trees.engine.solved" in loaded
    assert loaded.isdisjoint({"numpy", "haztrace.log", "haztrace.graph_schema.declared", "haztrace.graph_schema.dates"})
