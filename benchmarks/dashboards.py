"""Times every page in Chromium, from the click on a link until the page is drawn, on a seeded project.

Usage: python benchmarks/dashboards.py [ITEMS]
"""

import random
import sys
import tempfile
import time
from pathlib import Path

from project import parts, write_tables

import haztrace

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.dashboards.browser import Visitor, chromium, serving

TARGET_SECONDS = 1
# Where there is an item, each visit takes another, so that no answer about it is already known.
PAGES = (
    *("", "hazards?q=balise", "readiness", "hazards?verdict=failed", "items?kind=TestRun", "item?id=H-{}"),
    *("search?q=balise+radio+telegram", "item?id=R-{}.0.0", "trace?id=H-{}", "matrix", "trace?id=H-{}&view=bow-tie"),
    *("suspects", "findings", "fault-trees", "changes", "item?id=ECN-{}", "impact?ids=E-{}.0", "register"),
    *("monitoring?id=H-{}", "import", "reports", "baselines?start=Start", "people", "cypher", "hazards"),
)
VISITS = (11, 12, 13)


def build(log: haztrace.HazardLog, folder: Path, items: int) -> None:
    for number, part in enumerate(parts(items)):
        log.import_files(*write_tables(part, folder, str(number)))
    titles = [(hazard.id, hazard.title) for hazard in log.list("Hazard")]
    chance, hazards = random.Random(1), [hazard for hazard, _ in titles]
    tables = {
        "ranks": ["id,kind,title,severity,frequency,residual_severity,residual_frequency"]
        + [
            f"{hazard},Hazard,{title},{(rank := chance.choice(['I', 'II', 'III']))},C,{rank},E"
            for hazard, title in titles
        ],
        "systems": ["id,kind,title", "LINE,System,A fictional line"],
        "places": ["from,type,to", *(f"{hazard},ARISES_IN,LINE" for hazard in hazards)],
        "exposure": ["system,start,end,hours", "LINE,2023-01-01,2025-12-31,90000000"],
        "occurrences": ["id,hazard,date,description"]
        + [f"O-{number},{chance.choice(hazards)},2024-06-15,Seen in service" for number in range(len(hazards))],
        "tree": ["id,parent,gate,rate", "TOP,,or,", *(f"G{n},TOP,or," for n in range(10))]
        + [f"B{n},G{n % 10},,1e-11" for n in range(200)],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    log.import_files(*(folder / f"{name}.csv" for name in tables))
    for number in VISITS:
        log.propose_change(f"ECN-{number}", "New firmware", edits={f"E-{number}.0": {"version": "2"}})
    log.baseline("Start")


def seconds(visitor: Visitor, page: str) -> float:
    visitor.follow("cypher" if page == "people" else "people")
    start = time.perf_counter()
    visitor.follow(page)
    taken = time.perf_counter() - start
    if "a fault in haztrace" in (text := visitor.main.inner_text()):
        sys.exit(f"/{page}: {text}")
    return taken


def main(items: int) -> None:
    with tempfile.TemporaryDirectory() as name, haztrace.open(Path(name, "log.db"), user="benchmark") as log:
        build(log, Path(name), items)
        with serving(log.location) as url, chromium() as browser:
            visitor = Visitor(browser, url)
            visitor.open("people")
            first, again = ([seconds(visitor, page.format(at)) for page in PAGES] for at in VISITS[:2])
            print(f"| page, {items:,} items | first load | again | within {TARGET_SECONDS} s | first after a write |")
            print("|---|---|---|---|---|")
            for page, cold, warm in zip(PAGES, first, again, strict=True):
                log.set("H-0", {"comment": f"Before {page}"})
                edited, met = seconds(visitor, page.format(VISITS[2])), "met" if warm <= TARGET_SECONDS else "NOT met"
                print(f"| /{page.format('N')} | {cold:.2f} s | {warm:.2f} s | {met} | {edited:.2f} s |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
