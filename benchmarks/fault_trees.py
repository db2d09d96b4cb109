"""Check every figure of expected.csv, and time `haztrace fta` beside SCRAM on the Aralia trees.

python benchmarks/fault_trees.py [--data FOLDER] [--only NAME...] [--scram-limit SECONDS] [--scram-times FILE]

Times are CPU seconds of whole processes, start-up and children included. SCRAM's cut-set run is ended when it
starts to write its report. The ratios are over the trees that both programs solve.
"""

import argparse
import csv
import json
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import haztrace

DATA = Path(__file__).parents[2] / "shared" / "data" / "fault_trees"
SCRAM = ["scram", "--bdd", "--probability", "1", "-o", os.devnull]
SCRAM_MEMORY = 8 * 2**30
TARGETS = {"probability": 1.0, "cut sets": 0.2}


def cpu_of_children():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_haztrace(files, *options):
    """The CPU time and the JSON, or the error's text."""
    before = cpu_of_children()
    command = [sys.executable, "-m", "haztrace", "fta", *files, "--json", *options]
    done = subprocess.run(command, capture_output=True, text=True)
    return cpu_of_children() - before, done.stderr.splitlines()[-1] if done.returncode else json.loads(done.stdout)


def run_scram(file, mode, seconds):
    """None where it runs out of time or memory."""

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (SCRAM_MEMORY, SCRAM_MEMORY))

    options = ["-l", "1"] if mode == "probability" else ["--verbosity", "3"]
    before = cpu_of_children()
    with subprocess.Popen([*SCRAM, *options, file], stderr=subprocess.PIPE, text=True, preexec_fn=limit) as scram:
        if is_reporting := any("Reporting analysis results" in line for line in scram.stderr):
            scram.kill()
    return cpu_of_children() - before if is_reporting or scram.returncode == 0 else None


def is_right(row, answer, with_count):
    is_close = not isinstance(answer, str) and math.isclose(
        answer["probability"], float(row["probability"]), rel_tol=1e-5
    )
    return is_close and (not with_count or answer["cut_set_count"] == int(row["cut_sets"]))


def ordinary_tree(folder):
    """Twenty 2-of-3 groups with common causes and three test intervals, each in series with two single events."""
    lines = ["id,parent,gate,k,rate,test_interval,ccf_group,beta", "top,,or,,,,,"]
    for at in range(20):
        interval = (730, 4380, 8760)[at % 3]
        lines += [f"g{at},top,or,,,,,", f"v{at},g{at},atleast,2,,,,"]
        lines += [f"c{at}.{channel},v{at},,,1e-7,{interval},group {at},0.02" for channel in range(3)]
        lines += [f"s{at}.{single},g{at},,,1e-11,,," for single in range(2)]
    path = Path(folder, "ordinary.csv")
    path.write_text("\n".join(lines))
    return path


def time_in_process():
    with tempfile.TemporaryDirectory() as folder, haztrace.open(Path(folder, "unused.db")) as log:
        path, times = ordinary_tree(folder), []
        for _ in range(11):
            before = time.process_time()
            log.fta(path, importance=True)
            times.append(time.process_time() - before)
    return statistics.median(times[1:])


def compare(row, arguments, scram_times, pairs):
    """Prints a line, and returns whether the answers were right."""
    files = [str(arguments.data / name) for name in row["files"].split()]
    line, right = f"{row['files'].split()[0]:38}", True
    for mode in TARGETS:
        ours, answer = run_haztrace(files, *["--probability-only"] * (mode == "probability"))
        right &= is_right(row, answer, with_count=mode == "cut sets")
        theirs = None
        if row["files"].startswith("aralia"):
            if (name := f"{row['files']} {mode}") not in scram_times:
                scram_times[name] = run_scram(files[0], mode, arguments.scram_limit)
            if theirs := scram_times[name]:
                pairs[mode].append((ours, theirs))
        line += f"{ours:12.2f}" + (f"{theirs:8.2f}" if theirs else f"{'-':>8}")
    print(line, "" if right else "WRONG", flush=True)
    return right


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--only", nargs="+", default=[""], help="trees whose file names contain one of these")
    parser.add_argument("--scram-limit", type=int, default=60, help="CPU seconds for each run of SCRAM")
    parser.add_argument("--scram-times", type=Path, help="a file that keeps SCRAM's times between runs, for tuning")
    arguments = parser.parse_args()
    kept = arguments.scram_times
    scram_times = json.loads(kept.read_text()) if kept and kept.exists() else {}
    with (arguments.data / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if any(part in row["files"] for part in arguments.only)]
    pairs = {mode: [] for mode in TARGETS}
    print(f"{'CPU seconds':38}{'probability':>12}{'SCRAM':>8}{'cut sets':>12}{'SCRAM':>8}")
    verdicts = [compare(row, arguments, scram_times, pairs) for row in rows if row["probability"]]
    if kept:
        kept.write_text(json.dumps(scram_times))
    print(f"\n{sum(verdicts)} of {len(verdicts)} trees give the expected probability and count.")
    for mode, times in filter(lambda pair: pair[1], pairs.items()):
        ours, theirs = map(sum, zip(*times, strict=True))
        ratio = f"ratio {ours / theirs:.2f} (target {TARGETS[mode]})"
        print(f"{mode}: {ours:.1f} s against SCRAM's {theirs:.1f} s on {len(times)} trees, {ratio}")
    print(f"An ordinary tree of 100 events, in process: {time_in_process() * 1000:.0f} ms (target 100)")
    for row in (row for row in rows if not row["probability"]):
        seconds, answer = run_haztrace([str(arguments.data / row["files"])], "--probability-only")
        print(f"{row['files']}, after {seconds:.0f} s: {answer}")
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
