"""Fetch Tabulator with npm, and put its built files, licence and version where the worksheet loads them.

Usage: python tools/refresh_tabulator.py [VERSION]. Afterwards, run tests/dashboards/test_worksheet_in_a_browser.py.
"""

import json
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

PACKAGE = "tabulator-tables"
FILES = ("dist/js/tabulator_esm.min.js", "dist/css/tabulator.min.css", "LICENSE")
TARGET = Path(__file__).parents[1] / "haztrace" / "dashboards" / "assets" / "worksheet" / "tabulator"
_SOURCE_MAP = re.compile(rb"\s*/[/*]# sourceMappingURL=.*")  # the maps are not shipped


def refresh(version: str) -> str:
    """Replace the files, and return the line that says what they now are. npm checks the download's digest."""
    npm = shutil.which("npm") or sys.exit("npm was not found. Install Node.js, which includes it.")
    with TemporaryDirectory() as folder:
        command = [npm, "pack", f"{PACKAGE}@{version}", "--json", "--ignore-scripts"]
        (packed,) = json.loads(subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout)
        TARGET.mkdir(exist_ok=True)
        with tarfile.open(Path(folder, packed["filename"])) as archive:
            for name in FILES:
                content = archive.extractfile(f"package/{name}").read()
                (TARGET / Path(name).name).write_bytes(_SOURCE_MAP.sub(b"", content))
    line = f"{PACKAGE} {packed['version']} {packed['integrity']}"
    (TARGET / "VERSION").write_text(line + "\n", encoding="utf-8")
    return line


if __name__ == "__main__":
    print(refresh(sys.argv[1] if len(sys.argv) > 1 else "latest"))
