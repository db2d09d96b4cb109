"""Measures how well and how quickly links are suggested.

Usage: python benchmarks/linking.py [FOLDER]

Each folder in FOLDER holds items.csv, with a column `level` of upper or lower, and answers.csv, the true links.
"""

import csv
import random
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

import haztrace

DATA = Path(__file__).parents[2] / "shared" / "data" / "links"
SPLITS = 5
REQUIREMENTS = 10_000

Link = tuple[str, str, str]


def write(path: Path, headings: str, rows: list) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headings.split(), *rows])
    return path


def ranked(log: haztrace.HazardLog, link_type: str) -> list[Link]:
    suggestions = log.suggest(link_type, {"level": "lower"}, {"level": "upper"}, top=1000)
    return [(one.from_id, one.type, one.to_id) for one in suggestions]


def quality(suggested: list[Link], wanted: set[Link]) -> tuple[float, float]:
    """The mean average precision and the mean recall at 10, over the upper items that have a wanted link."""
    lists = defaultdict(list)
    for link in suggested:
        lists[link[2]].append(link)
    precisions, recalls = [], []
    for item in {link[2] for link in wanted}:
        total = sum(link[2] == item for link in wanted)
        ranks = [rank for rank, link in enumerate(lists[item], 1) if link in wanted]
        precisions.append(sum(found / rank for found, rank in enumerate(ranks, 1)) / total)
        recalls.append(sum(rank <= 10 for rank in ranks) / total)
    return mean(precisions), mean(recalls)


def measure(data: Path, work: Path) -> list[float]:
    """MAP and recall from words alone. Then MAP on half the links, without and with the other half in the log."""
    with (data / "answers.csv").open(encoding="utf-8") as file:
        answers = [(row["from"], row["type"], row["to"]) for row in csv.DictReader(file)]
    link_type = answers[0][1]
    without, helped = [], []
    for seed in range(SPLITS):
        known = set(random.Random(seed).sample(answers, len(answers) // 2))
        rest = set(answers) - known
        with haztrace.open(work / f"{data.name}{seed}.db", user="benchmark") as log:
            log.import_files(data / "items.csv")
            by_words = ranked(log, link_type)
            without.append(quality([link for link in by_words if link not in known], rest)[0])
            log.import_files(write(work / "links.csv", "from type to", sorted(known)))
            helped.append(quality(ranked(log, link_type), rest)[0])
    return [*quality(by_words, set(answers)), mean(without), mean(helped)]


def speed(work: Path) -> None:
    """Requirements of 25 made-up words each, which are as unevenly common as real ones. A fifth are linked."""
    chance = random.Random(0)
    words = ["".join(chance.choices("aeioubcdfghklmnprstvw", k=chance.randint(4, 10))) for _ in range(8000)]
    drawn = chance.choices(words, [1 / rank for rank in range(1, len(words) + 1)], k=25 * REQUIREMENTS)
    items = []
    for number in range(REQUIREMENTS):
        title = " ".join(drawn[25 * number : 25 * number + 25])
        items.append((f"R-{number}", "Requirement", title, "lower" if number % 2 else "upper"))
    links = [(f"R-{number + 1}", "REFINES", f"R-{number}") for number in range(0, REQUIREMENTS, 10)]
    with haztrace.open(work / "large.db", user="benchmark") as log:
        log.import_files(write(work / "items.csv", "id kind title level", items))
        log.import_files(write(work / "links.csv", "from type to", links))
        times = []
        for number in range(0, 102, 2):
            started = time.process_time()
            log.suggest("REFINES", {"level": "lower"}, {"id": f"R-{number}"}, top=10)
            times.append(time.process_time() - started)
    print(f"{REQUIREMENTS:,} requirements, CPU: first call {times[0]:.1f} s", end="; ")
    print(f"then a median of {median(times[1:]) * 1000:.0f} ms an item, and at most {max(times[1:]) * 1000:.0f} ms")


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        figures = {path.parent.name: measure(path.parent, Path(work)) for path in sorted(folder.glob("*/answers.csv"))}
        if figures:
            figures["mean"] = [mean(column) for column in zip(*figures.values(), strict=True)]
            print("set: MAP, recall at 10; MAP on the rest by words, and with known links")
        else:
            print(f"The quality was not measured, because {folder} holds no labelled links.")
        for name, row in figures.items():
            print(f"{name:10}", *(f"{figure:.3f}" for figure in row), flush=True)
        speed(Path(work))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DATA)
