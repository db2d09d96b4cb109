"""Time and peak memory of importing Subset-026 chapter 3 (18 MB of ReqIF), against the targets of 10 s and 1 GB.

Usage: python benchmarks/exchange.py [FILE.reqifz]
"""

import sys
import tempfile
from pathlib import Path

from measuring import command, show

SUBSET_026 = Path(__file__).resolve().parents[2] / "shared" / "data" / "reqif" / "subset026_ch3.reqifz"
REPEATS = 3


def main() -> None:
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else SUBSET_026
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder, "export.reqifz")
        steps = {"import": ("import", source), "import again": ("import", source), "export": ("export", export)}
        print(f"{source.name}, embedded store, median of {REPEATS}")
        for name, arguments in steps.items():
            runs = sorted(command(Path(folder, f"{run}.db"), *arguments) for run in range(REPEATS))
            show(name, runs[REPEATS // 2].seconds, "s", 10)
            show(f"{name}, peak memory", max(run.peak_megabytes for run in runs), "MB", 1000)


if __name__ == "__main__":
    main()
