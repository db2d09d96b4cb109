"""Each target for speed beside release 0.2.0 and StrictDoc in the same run, and how the figures grow with the log.

Usage: python benchmarks/answers.py [--beside CHECKOUT_OF_0.2.0] [--strictdoc PROGRAM] [ITEMS ...]

Each checkout and size is measured in a process of its own, by answers_worker.py. Times are elapsed, so use a quiet
machine. With the default sizes and both checkouts, it takes about six minutes.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import project
from measuring import peer, run

HERE = Path(__file__).resolve().parent
EARLIER = "0.2.0"
IMPORT_AND_CHECK = "`import` plus `check`, as commands"
COLD_EXPORT = "StrictDoc's cold export"
BESIDE_STRICTDOC = 10_000  # items
ROUNDS = 5
MOST_GROWTH = 1.2  # times that of the log, to allow for noise
# Each target is the most that a figure may be: in milliseconds, as a share of another figure, or of the same in 0.2.0.
TARGETS = {
    "Risk status after a write": (0.2, EARLIER),
    "Readiness after a write": (0.2, EARLIER),
    "Findings after a write": (0.2, EARLIER),
    "list of hazards after an edit": (0.04, "import"),
    "first answer as of a baseline": (0.25, "import"),
    "first comparison with a baseline": (0.1, EARLIER),
    "one edit, p95": (50, "ms"),
    "trace, p95": (20, "ms"),
    "impact, p95": (20, "ms"),
    IMPORT_AND_CHECK: (0.33, COLD_EXPORT),
}

Figures = dict[str, float]


def measure(checkout: Path, items: int) -> Figures:
    line = [sys.executable, str(HERE / "answers_worker.py"), str(items)]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return json.loads(subprocess.run(line, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def measure_commands(checkouts: list[Path], strictdoc: Path, folder: Path) -> list[Figures]:
    """For each checkout, the medians of whole commands. They take turns, so that a busy moment slows them all."""
    (part,) = project.parts(BESIDE_STRICTDOC)
    files = project.write_tables(part, folder, "tables")
    project.write_strictdoc(BESIDE_STRICTDOC, folder / "strictdoc")
    exports = []
    ours = defaultdict(list)
    for _ in range(ROUNDS):
        shutil.rmtree(folder / "out", ignore_errors=True)
        exports.append(run(strictdoc, "export", "strictdoc", "--formats=json", "--output-dir=out", cwd=folder).seconds)
        for checkout in checkouts:
            program = [
                sys.executable,
                "-m",
                "haztrace",
                "--json",
                "--log",
                Path(tempfile.mkdtemp(dir=folder), "log.db"),
            ]
            imported = run(*program, "import", *files, cwd=folder, checkout=checkout)
            checked = run(*program, "check", cwd=folder, checkout=checkout)
            ours[checkout].append(imported.seconds + checked.seconds)
    export = statistics.median(exports) * 1000
    return [{IMPORT_AND_CHECK: statistics.median(ours[one]) * 1000, COLD_EXPORT: export} for one in checkouts]


def judged(what: str, ours: Figures, earlier: Figures) -> str:
    if what not in TARGETS:
        return ""
    most, of = TARGETS[what]
    if of == "ms":
        return f"{most} ms: {'met' if ours[what] <= most else '**missed**'}"
    whole = earlier.get(what) if of == EARLIER else ours[of]
    if whole is None:
        return f"{most} of {of}: not measured"
    share = ours[what] / whole
    return f"{most} of {of}: {share:.3f}, {'met' if share <= most else '**missed**'}"


def print_table(title: str, ours: Figures, earlier: Figures) -> None:
    print(f"\n| {title}, in ms | now | {EARLIER} | target |\n|---|---|---|---|")
    for what in sorted(ours, key=lambda what: what not in TARGETS):
        before = f"{earlier[what]:,.0f}" if what in earlier else ""
        print(f"| {what} | {ours[what]:,.0f} | {before} | {judged(what, ours, earlier)} |", flush=True)


def print_growth(by_size: dict[int, Figures]) -> None:
    small = min(by_size)
    large = max(by_size)
    most = large / small * MOST_GROWTH
    print(f"\n| growth | {small:,} items | {large:,} items | times | at most {most:g} times |\n|---|---|---|---|---|")
    for what, figure in by_size[large].items():
        growth = figure / by_size[small][what]
        verdict = "met" if growth <= most else "**missed**"
        print(f"| {what} | {by_size[small][what]:,.0f} | {figure:,.0f} | {growth:.1f} | {verdict} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--beside", type=Path, help=f"a checkout of release {EARLIER}")
    parser.add_argument("--strictdoc", type=Path, help="StrictDoc's program; without it, one is installed in .peers")
    parser.add_argument("items", type=int, nargs="*", default=[10_000, 100_000])
    arguments = parser.parse_args()
    checkouts = [HERE.parent, *([arguments.beside.resolve()] if arguments.beside else [])]
    strictdoc = arguments.strictdoc.absolute() if arguments.strictdoc else peer("strictdoc")
    with tempfile.TemporaryDirectory() as scratch:
        ours, *earlier = measure_commands(checkouts, strictdoc, Path(scratch))
    print_table(f"{BESIDE_STRICTDOC:,} items", ours, earlier[0] if earlier else {})

    by_size = {items: measure(HERE.parent, items) for items in arguments.items}
    largest = max(by_size)
    print_table(f"{largest:,} items", by_size[largest], measure(checkouts[1], largest) if arguments.beside else {})
    if len(by_size) > 1:
        print_growth(by_size)


if __name__ == "__main__":
    main()
