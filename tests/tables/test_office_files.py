"""Files as LibreOffice really saves them give the same items as the fictional originals."""

import shutil
import subprocess

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")]


@pytest.mark.parametrize("extension", ["ods", "xls"])
def test_merged_cells_and_struck_words_survive(local, tmp_path, extension):
    book = openpyxl.Workbook()
    sheet = book.active
    control = CellRichText(TextBlock(InlineFont(strike=True), "Lookout\n"), "Fence")
    for row in (("ID", "Hazard", "Cause", "Control"), ("H-1", "Fall", "Gap", control), (None, None, "Ice", "Grit")):
        sheet.append(row)
    sheet.merge_cells("A2:A3")
    sheet.merge_cells("B2:B3")
    book.save(tmp_path / "log.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "log.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    original = local.import_files(tmp_path / "log.xlsx", dry_run=True)
    assert local.import_files(tmp_path / f"log.{extension}").differences() == original.differences()
    assert sorted(item.title for item in local.list("Mitigation")) == ["Fence", "Grit"]
