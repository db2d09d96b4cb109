"""Time and peak memory of importing a large FMEA, and of the round trip through a workbook.

Usage: python benchmarks/tables.py [ROWS]
"""

import sys
import tempfile
from pathlib import Path

import xlsxwriter
from measuring import command, show

HEADINGS = ("Component", "Function", "Failure mode", "Effect", "Severity", "Occurrence", "Hazard", "Mitigation")
MODES = ("No output", "Wrong output", "Late output", "Stuck on", "Intermittent")


def write_fmea(path: Path, rows: int) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("FMEA")
        sheet.write_row(0, 0, HEADINGS)
        for row in range(rows):
            part, mode = divmod(row, len(MODES))
            group = ("", "") if mode else (f"Unit of type {part}", f"Provide service {part}")
            named = (f"Unsafe state {part // 20}", f"Monitor output {row // 2}")
            sheet.write_row(row + 1, 0, (*group, MODES[mode], f"Loss of service {part}", 1 + row % 10, 3, *named))


def main() -> None:
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    with tempfile.TemporaryDirectory() as folder:
        log, fmea, export = (Path(folder, name) for name in ("log.db", "fmea.xlsx", "export.xlsx"))
        write_fmea(fmea, rows)
        steps = {
            f"import an FMEA of {rows:,} rows": ("import", fmea),
            "import it again": ("import", fmea),
            "export the log as XLSX": ("export", export),
            "import that workbook": ("import", export),
        }
        for name, arguments in steps.items():
            run = command(log, *arguments)
            show(name, run.seconds, "s")
            show("its peak memory", run.peak_megabytes, "MB")


if __name__ == "__main__":
    main()
