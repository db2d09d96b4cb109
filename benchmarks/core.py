"""Times the core operations on a seeded project, on both stores.

Usage: python benchmarks/core.py [ITEMS ...]
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import haztrace

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
from neo4j_server import Server, free_port, missing_tools

ITEMS_A_HAZARD = 20
SAMPLES = 100


def write_project(folder: Path, hazards: int) -> list[Path]:
    """Each hazard brings 2 mitigations, 4 requirements, 4 tests, 8 runs and a component, and shares a mitigation."""
    generator = random.Random(1)
    items, links, runs = ["id,kind,title"], ["from,type,to"], ["test,outcome,date"]
    for h in range(hazards):
        items += [f"H{h},Hazard,Hazard {h}", f"E{h},Component,Component {h}"]
        links.append(f"M{generator.randrange(hazards)}.0,MITIGATES,H{h}")
        for m in range(2):
            items.append(f"M{h}.{m},Mitigation,Mitigation {m} of hazard {h}")
            links += [f"M{h}.{m},MITIGATES,H{h}", f"R{h}.{m}.0,IMPLEMENTS,M{h}.{m}", f"R{h}.{m}.1,REFINES,R{h}.{m}.0"]
            for name in (f"{h}.{m}.0", f"{h}.{m}.1"):
                items += [f"R{name},Requirement,The system shall do {name}", f"T{name},Test,Test of {name}"]
                links += [f"T{name},VERIFIES,R{name}", f"E{generator.randrange(hazards)},SATISFIES,R{name}"]
                runs += [f"T{name},fail,2025-01-10", f"T{name},pass,2025-02-{generator.randint(1, 28):02}"]
    files = {folder / "items.csv": items, folder / "links.csv": links, folder / "runs.csv": runs}
    for path, lines in files.items():
        path.write_text("\n".join(lines), encoding="utf-8")
    return list(files)


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def measure(store: str, location: str, files: list[Path], hazards: int) -> None:
    def command(*arguments: object) -> None:
        line = [sys.executable, "-m", "haztrace", "--log", location, "--json", *map(str, arguments)]
        done = subprocess.run(line, capture_output=True, text=True, check=False)
        if done.returncode > 1 or "Traceback" in done.stderr:
            sys.exit(done.stderr)

    whole = [seconds(command, "import", *files)]
    whole += [statistics.median(seconds(command, *line) for _ in range(3)) for line in (["check"], ["trace", "H1"])]
    sample = [f"H{number}" for number in random.Random(2).sample(range(hazards), SAMPLES)]
    with haztrace.open(location) as log:
        log.trace("H0")
        traces = [seconds(log.trace, hazard) for hazard in sample]
        edits = [seconds(log.set, hazard, {"comment": "Timed"}) for hazard in sample]
    cells = [f"{time:.2f} s" for time in whole]
    cells += [f"{statistics.quantiles(times, n=20)[-1] * 1000:.1f} ms" for times in (traces, edits)]
    print(f"| {store} | {hazards * ITEMS_A_HAZARD:,} | {' | '.join(cells)} |", flush=True)


def main(sizes: list[int]) -> None:
    print("| store | items | `import` | `check` | `trace` | trace, in process | edit, in process |")
    print("|---|---|---|---|---|---|---|")
    for size in sizes:
        with tempfile.TemporaryDirectory() as name:
            folder, hazards = Path(name), size // ITEMS_A_HAZARD
            files = write_project(folder, hazards)
            measure("embedded", str(folder / "log.db"), files, hazards)
            if missing_tools():
                continue
            server = Server(folder / "neo4j", free_port(), heap="4g")
            try:
                server.start()
                os.environ.pop("NEO4J_DATABASE", None)
                os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"] = server.auth
                measure("Neo4j", server.uri, files, hazards)
            finally:
                server.stop()


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000])
