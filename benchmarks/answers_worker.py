"""Measures whichever haztrace is on the path, for answers.py, and prints the times in milliseconds as JSON."""

import json
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import project

import haztrace

SAMPLES = 100
RUNS_ON_UNITS = 3000
UNITS = 100


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - start) * 1000


def p95(work: Callable[[str], object], pattern: str) -> float:
    work(pattern.format(0))
    times = [milliseconds(work, pattern.format(number)) for number in range(50, 50 + SAMPLES)]
    return statistics.quantiles(times, n=20)[-1]


def reword(log: haztrace.HazardLog, item: str) -> None:
    log.set(item, {"title": f"Reworded at {time.time()}"})


def after_a_write(log: haztrace.HazardLog, work: Callable[[], object]) -> float:
    """The median of three, once the question has been asked before."""
    work()
    times = []
    for number in range(3):
        reword(log, f"R-{number}.1.1")
        times.append(milliseconds(work))
    return statistics.median(times)


def questions_of_pages(log: haztrace.HazardLog) -> dict[str, list[Callable[[], object]]]:
    """What each page asks of the whole log. Release 0.2.0 asks through other methods."""
    if hasattr(log, "_overview"):
        overview = log._overview
        findings = log.check
        suspects = log._suspect_links
    else:
        from haztrace.log.browser import Browser

        overview = Browser(log).overview
        findings = Browser(log).findings
        suspects = Browser(log).suspect_links
    besides = [log.progress, partial(log.waiting_for, "benchmark"), log.cases, log.changes, suspects]
    return {"Risk status": [overview, *besides], "Readiness": [overview], "Findings": [findings]}


def ask_all(questions: list[Callable[[], object]]) -> None:
    for question in questions:
        question()


def add_table(log: haztrace.HazardLog, folder: Path, *lines: str) -> None:
    path = folder / f"{time.time_ns()}.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    log.import_files(path)


def edit_under_every_hazard(log: haztrace.HazardLog, folder: Path, items: int) -> float:
    log.add("Component", "E-SHARED", {"title": "Every hazard rests on this"})
    hazards = range(items // project.ITEMS_A_HAZARD)
    add_table(log, folder, "from,type,to", *(f"E-SHARED,SATISFIES,R-{number}.0.1" for number in hazards))
    return milliseconds(reword, log, "E-SHARED")


def trace_over_runs_on_units(log: haztrace.HazardLog, folder: Path) -> float:
    add_table(log, folder, "id,kind,title,version", *(f"U-{unit},ConfigItem,A unit,1.0" for unit in range(UNITS)))
    add_table(log, folder, "from,type,to", *(f"U-{unit},INSTANCE_OF,E-0.0" for unit in range(UNITS)))
    runs = [f"T-0.0,pass,2025-01-{1 + run // UNITS:02},U-{run % UNITS}" for run in range(RUNS_ON_UNITS)]
    add_table(log, folder, "test,outcome,date,ran_on", *runs)
    return statistics.median(milliseconds(log.trace, "H-0") for _ in range(3))


def measure(folder: Path, items: int) -> dict[str, float]:
    files = []
    for number, part in enumerate(project.parts(items)):
        files += project.write_tables(part, folder, str(number))
    figures = {}
    with haztrace.open(folder / "log.db", user="benchmark") as log:
        figures["import"] = milliseconds(log.import_files, *files)
    with haztrace.open(folder / "log.db", user="benchmark") as log:
        figures["first check"] = milliseconds(log.check)
        log.baseline("Start")
        figures["one edit, p95"] = p95(partial(reword, log), "R-{}.2.3")
        figures["trace, p95"] = p95(log.trace, "H-{}")
        figures["impact, p95"] = p95(log.impact, "E-{}.1")
        figures["sheet, p95"] = p95(log.sheet, "H-{}")
        figures["list of hazards after an edit"] = after_a_write(log, partial(log.list, "Hazard"))
        for page, questions in questions_of_pages(log).items():
            figures[f"{page} after a write"] = after_a_write(log, partial(ask_all, questions))
        figures["`readiness()`, which is always afresh"] = after_a_write(log, log.readiness)
        figures["first answer as of a baseline"] = milliseconds(lambda: log.as_of("Start").list("Hazard"))
        figures["first comparison with a baseline"] = milliseconds(log.diff, "Start")
        figures["edit to a component under every hazard"] = edit_under_every_hazard(log, folder, items)
        figures["one edit after that, p95"] = p95(partial(reword, log), "R-{}.2.3")
        figures[f"trace over {RUNS_ON_UNITS:,} runs on units"] = trace_over_runs_on_units(log, folder)
        reword(log, "U-0")
        figures["edit to one of those units"] = milliseconds(reword, log, "U-1")
    figures["peak memory, in MB"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return figures


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(measure(Path(scratch), int(sys.argv[1]))))
