"""Time and peak memory of importing Subset-026 chapter 3 (18 MB of ReqIF), against the targets of 10 s and 1 GB.

Usage: python benchmarks/exchange.py [FILE.reqifz]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SUBSET_026 = Path(__file__).resolve().parents[2] / "shared" / "data" / "reqif" / "subset026_ch3.reqifz"
REPEATS = 3


def measure(*arguments: object) -> tuple[float, float, float]:
    """Seconds, CPU seconds and peak megabytes of one whole command."""
    command = [sys.executable, "-m", "haztrace", *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def main() -> None:
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else SUBSET_026
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder, "export.reqifz")
        steps = {"import": ("import", source), "import again": ("import", source), "export": ("export", export)}
        print(f"{source.name}, embedded store, median of {REPEATS}")
        for name, arguments in steps.items():
            runs = [measure("--log", Path(folder, f"{run}.db"), *arguments) for run in range(REPEATS)]
            seconds, cpu, megabytes = (sorted(figures)[REPEATS // 2] for figures in zip(*runs, strict=True))
            print(f"{name:<14}{seconds:6.1f} s{cpu:6.1f} s of CPU{megabytes:7.0f} MB")


if __name__ == "__main__":
    main()
