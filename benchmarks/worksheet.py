"""Times the worksheet in Chromium, from pasting its rows into an empty log to saving one more edit.

Usage: python benchmarks/worksheet.py [ROWS]
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

import haztrace

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.dashboards.browser import Visitor, chromium, expect, serving
from tests.dashboards.worksheet import Grid


def block(rows: int) -> Iterator[list[str]]:
    """Five rows for each hazard. Each row has a cause of its own, and each control is used twice."""
    for row in range(rows):
        hazard = row // 5
        ranks = [("I", "II", "III", "IV")[hazard % 4], "ABCDEF"[hazard % 6], ""]
        control = f"Fictional control {row % (rows // 2)} supervises the speed of the train"
        yield [f"Fictional hazard {hazard} at a platform", f"Fictional cause {row} in the odometry", *ranks, control]


def processor_seconds() -> float:
    """What the server, the browser and its driver have used together."""
    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True))


@contextmanager
def timed(grid: Grid, what: str, times: int = 1) -> Iterator[None]:
    """Until the browser has drawn the result."""
    start = time.perf_counter()
    processor_start = processor_seconds()
    yield
    grid.page.evaluate("new Promise(requestAnimationFrame)")
    elapsed = (time.perf_counter() - start) / times
    processor = (processor_seconds() - processor_start) / times
    print(f"| {what} | {elapsed:.3f} s | {processor:.3f} s CPU |", flush=True)


def measure(grid: Grid, rows: int) -> None:
    with timed(grid, f"paste {rows:,} rows"):
        grid.paste(block(rows))
        expect(grid.message).to_contain_text("Pasted")
    print(grid.message.inner_text())
    with timed(grid, "review them"):
        grid.ask_to_save()
    with timed(grid, "save them"):
        grid.confirm()
    grid.visitor.follow("people")
    with timed(grid, "open the page"):
        grid.visitor.follow("worksheet")
        grid.wait()
    with timed(grid, "go to the last row"):
        grid.press("Control+ArrowDown")
    assert grid.rows()[-1][0] == f"H-{(rows + 4) // 5}"
    with timed(grid, "move by one cell", 40):
        grid.press(*["ArrowUp"] * 40)
    grid.type("\t\t\t\t")
    words = "control of the speed"
    with timed(grid, "type a letter, with controls offered", len(words)):
        grid.type(words)
    with timed(grid, "enter the cell"):
        grid.type("\n")
    with timed(grid, "sort by risk"):
        grid.page.get_by_label("Order").select_option(label="Worst risk first")
    with timed(grid, "review and save that edit"):
        grid.page.get_by_role("button", name="Save").click()
        expect(grid.review).to_be_visible()
        grid.confirm()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, haztrace.open(Path(folder, "log.db")) as log:
        log.init()
        with serving(log.location) as url, chromium() as browser:
            measure(Grid(Visitor(browser, url)).open(), int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
