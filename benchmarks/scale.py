"""haztrace beside StrictDoc and Doorstop at 10,000 items, then alone at 100,000 and 1,000,000.

Usage: python benchmarks/scale.py [strictdoc] [doorstop] [embedded] [journal] [neo4j]
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import project
from measuring import Run, command, median_seconds, p95_milliseconds, peer, run, show

import haztrace
from haztrace.platform.change_sets import ChangeSet, Operation
from haztrace.platform.locations import open_store
from haztrace.platform.store import Transaction, append_change
from haztrace.queries.derived.deriver import RuleDeriver

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
from neo4j_server import temporary_server

SAMPLES = 200
SMALL_CHANGE_SETS = 100_000


def tables(items: int, folder: Path) -> list[list[Path]]:
    return [project.write_tables(part, folder, f"{items}-{at}") for at, part in enumerate(project.parts(items))]


def import_seconds(files: list[Path], folder: Path) -> float:

    return median_seconds(lambda: command(Path(tempfile.mkdtemp(dir=folder)) / "log.db", "import", *files))


def doorstop(folder: Path) -> None:
    project.write_doorstop(10_000, folder)
    subprocess.run(["git", "init", "--quiet", folder], check=True)
    show("10,000: Doorstop validation", run(peer("doorstop"), "--no-reformat", cwd=folder).seconds, "s")


def strictdoc(folder: Path) -> None:
    project.write_strictdoc(10_000, folder / "strictdoc")

    def export() -> Run:
        return run(peer("strictdoc"), "export", "strictdoc", "--formats=json", "--output-dir=out", cwd=folder)

    (files,) = tables(10_000, folder)
    log = folder / "small.db"
    command(log, "import", *files)
    export()
    cached = median_seconds(export)
    show("10,000: StrictDoc export, cached", cached, "s")
    show("10,000: `trace`", median_seconds(lambda: command(log, "trace", "H-100"), 5), "s", cached / 4)
    show("10,000: `impact`", median_seconds(lambda: command(log, "impact", "E-100.1"), 5), "s", cached / 4)


def in_process(label: str, location: object, items: int, limit: float, edit_limit: float | None) -> None:
    numbers = random.Random(2).sample(range(items // project.ITEMS_A_HAZARD), SAMPLES)
    hazards, components = [f"H-{number}" for number in numbers], [f"E-{number}.1" for number in numbers]
    with haztrace.open(str(location)) as log:
        for number in range(20):
            log.trace(f"H-{number}")
            log.impact(f"E-{number}.1")
        show(f"{label}: trace in process, p95", p95_milliseconds(log.trace, hazards), "ms", limit)
        show(f"{label}: impact in process, p95", p95_milliseconds(log.impact, components), "ms", limit)
        edit = p95_milliseconds(lambda hazard: log.set(hazard, {"title": "Reworded"}), hazards)
        show(f"{label}: edit in process, p95", edit, "ms", edit_limit)


def embedded(folder: Path) -> None:
    small, log = import_seconds(tables(10_000, folder)[0], folder), folder / "large.db"
    imported = command(log, "import", *(file for part in tables(100_000, folder) for file in part))
    show("100,000: `import`", imported.seconds, "s", 12 * small)
    show("100,000: `import`, peak memory", imported.peak_megabytes, "MB", 1000)
    show("100,000: `trace`", median_seconds(lambda: command(log, "trace", "H-100")), "s", 1)
    show("100,000: `check`", median_seconds(lambda: command(log, "check")), "s", 3)
    in_process("100,000", log, 100_000, 20, 50)


def journal(folder: Path) -> None:
    def edit_again_and_again(transaction: Transaction) -> None:
        for number in range(SMALL_CHANGE_SETS):
            edit = Operation("edit", "H-0", fields={"comment": (str(number - 1) if number else None, str(number))})
            append_change(transaction, ChangeSet("benchmark", "", [edit], transaction.head.seq))

    (files,), short, long = tables(1000, folder), folder / "short.db", folder / "long.db"
    for log in (short, long):
        command(log, "import", *files)
    open_store(str(long), RuleDeriver()).write(edit_again_and_again)
    for label, log in (("1 change set", short), (f"{SMALL_CHANGE_SETS:,} change sets", long)):
        show(f"{label}: `trace`", median_seconds(lambda log=log: command(log, "trace", "H-1"), 7), "s")


def neo4j(folder: Path, items: int = 1_000_000) -> None:
    with temporary_server(heap="4g", page_cache="4g") as server:
        imports = [command(server.uri, "import", *files) for files in tables(items, folder)]
        label = f"{items:,} on Neo4j"
        show(f"{label}: {len(imports)} imports", sum(run.seconds for run in imports), "s")
        for which, one in (("first", imports[0]), ("last", imports[-1])):
            show(f"{label}: the {which} import", one.seconds, "s")
            show(f"{label}: the {which} import, peak memory", one.peak_megabytes, "MB")
        in_process(label, server.uri, items, 100, None)


if __name__ == "__main__":
    stages = {stage.__name__: stage for stage in (strictdoc, doorstop, embedded, journal, neo4j)}
    print("| what | measured | target |\n|---|---|---|")
    for name in sys.argv[1:] or stages:
        with tempfile.TemporaryDirectory() as scratch:
            stages[name](Path(scratch))
