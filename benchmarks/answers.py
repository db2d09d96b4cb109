"""The time of each answer after a write, beside that of an earlier release, and how it grows with the log.

Usage: python benchmarks/answers.py [--beside CHECKOUT_OF_0.2.0] [ITEMS ...]

Each checkout and size is measured in a process of its own, by answers_worker.py. Times are CPU times.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
# Each target is the most that a figure may be: in milliseconds, or as a share of another figure.
TARGETS = {
    "Risk status after a write": (0.2, "the earlier release"),
    "Readiness after a write": (0.2, "the earlier release"),
    "Findings after a write": (0.2, "the earlier release"),
    "list of hazards after an edit": (0.04, "import"),
    "first answer as of a baseline": (0.25, "import"),
    "first comparison with a baseline": (0.1, "the earlier release"),
    "one edit, p95": (50, "ms"),
    "trace, p95": (20, "ms"),
    "impact, p95": (20, "ms"),
}

Figures = dict[str, float]


def measure(checkout: Path, items: int) -> Figures:
    line = [sys.executable, str(HERE / "answers_worker.py"), str(items)]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return json.loads(subprocess.run(line, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def judged(what: str, ours: Figures, earlier: Figures) -> str:
    if what not in TARGETS:
        return ""
    most, of = TARGETS[what]
    if of == "ms":
        return f"{most} ms: {'met' if ours[what] <= most else 'MISSED'}"
    whole = ours["import"] if of == "import" else earlier.get(what)
    if whole is None:
        return f"{most} of {of}: not measured"
    share = ours[what] / whole
    return f"{most} of {of}: {share:.3f}, {'met' if share <= most else 'MISSED'}"


def print_size(items: int, ours: Figures, earlier: Figures) -> None:
    print(f"\n| {items:,} items, in ms | this checkout | the earlier release | target |\n|---|---|---|---|")
    for what, figure in ours.items():
        before = f"{earlier[what]:,.0f}" if what in earlier else ""
        print(f"| {what} | {figure:,.0f} | {before} | {judged(what, ours, earlier)} |", flush=True)


def print_growth(by_size: dict[int, Figures]) -> None:
    small = min(by_size)
    large = max(by_size)
    print(f"\n| from {small:,} to {large:,} items | growth | no faster than the log |\n|---|---|---|")
    for what, figure in by_size[large].items():
        growth = figure / by_size[small][what]
        print(f"| {what} | {growth:.1f} times | {'yes' if growth <= large / small else 'NO'} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, help="a checkout of the earlier release")
    parser.add_argument("items", type=int, nargs="*", default=[10_000, 100_000])
    arguments = parser.parse_args()
    by_size = {}
    for items in arguments.items:
        by_size[items] = measure(HERE.parent, items)
        print_size(items, by_size[items], measure(arguments.beside.resolve(), items) if arguments.beside else {})
    if len(by_size) > 1:
        print_growth(by_size)


if __name__ == "__main__":
    main()
