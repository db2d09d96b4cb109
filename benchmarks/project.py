"""A seeded project of any size, in haztrace's plain tables and in the formats of StrictDoc and Doorstop."""

import csv
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

ITEMS_A_HAZARD = 50
HAZARDS_A_PART = 1000
_CHAIN_LENGTHS = (2, 3, 7)  # of the requirements under each of a hazard's mitigations
_TESTS, _RUNS_A_TEST = 5, 5
_NEIGHBOURHOOD = 40  # hazards share mitigations and components with those of their own subsystem
_WORDS = (
    "balise odometry brake authority route signal point axle counter radio driver speed position train section level "
    "crossing interlocking telegram supervision timeout integrity detect reject command report within seconds"
)


@dataclass
class Part:
    """Up to 50,000 items, which link only to one another and to earlier parts."""

    items: list[tuple[str, str, str]] = field(default_factory=list)
    links: list[tuple[str, str, str]] = field(default_factory=list)
    runs: list[tuple[str, str, str]] = field(default_factory=list)


def parts(items: int) -> Iterator[Part]:
    hazards = items // ITEMS_A_HAZARD
    for first in range(0, hazards, HAZARDS_A_PART):
        part, chance = Part(), random.Random(first)
        for number in range(first, min(first + HAZARDS_A_PART, hazards)):
            _add_hazard(part, number, chance)
        yield part


def _add_hazard(part: Part, number: int, chance: random.Random) -> None:
    def item(name: str, kind: str) -> str:
        part.items.append((name, kind, " ".join(chance.choices(_WORDS.split(), k=9)).capitalize()))
        return name

    def neighbour() -> int:
        return max(0, number - chance.randrange(1, _NEIGHBOURHOOD))

    hazard = item(f"H-{number}", "Hazard")
    causes = [item(f"C-{number}.{at}", "Cause") for at in range(2)]
    components = [item(f"E-{number}.{at}", "Component") for at in range(2)]
    part.links += [(cause, "CAUSES", hazard) for cause in causes]
    part.links += [(components[0], "FAILS_AS", causes[0]), (components[1], "PART_OF", components[0])]
    if number:
        part.links.append((f"M-{neighbour()}.0", "MITIGATES", hazard))
    leaves = []
    for at, (target, length) in enumerate(zip([hazard, *causes], _CHAIN_LENGTHS, strict=True)):
        above = item(f"M-{number}.{at}", "Mitigation")
        part.links.append((above, "MITIGATES", target))
        for depth in range(length):
            requirement = item(f"R-{number}.{at}.{depth}", "Requirement")
            part.links.append((requirement, "REFINES" if depth else "IMPLEMENTS", above))
            above = requirement
        part.links.append((chance.choice([*components, f"E-{neighbour()}.1"]), "SATISFIES", above))
        leaves.append(above)
    for at in range(_TESTS):
        test = item(f"T-{number}.{at}", "Test")
        part.links.append((test, "VERIFIES", leaves[at % len(leaves)]))
        for day in sorted(chance.sample(range(360), _RUNS_A_TEST)):
            outcome = "fail" if chance.random() < 0.02 else "pass"
            part.runs.append((test, outcome, str(date(2025, 1, 1) + timedelta(day))))


def write_tables(part: Part, folder: Path, name: str) -> list[Path]:
    tables = {"id,kind,title": part.items, "from,type,to": part.links, "test,outcome,date": part.runs}
    paths = [folder / f"{name}-{table}.csv" for table in ("items", "links", "runs")]
    for path, (header, rows) in zip(paths, tables.items(), strict=True):
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header.split(","), *rows])
    return paths


def write_strictdoc(items: int, folder: Path) -> None:
    folder.mkdir()
    for kind, entries in _documents(items).items():
        lines = [f"[DOCUMENT]\nTITLE: {kind}\n"]
        for name, title, parents in entries:
            relations = "".join(f"- TYPE: Parent\n  VALUE: {parent}\n" for parent in parents)
            heading = "RELATIONS:\n" if parents else ""
            lines.append(f"[REQUIREMENT]\nUID: {name}\nSTATEMENT: {title}\n{heading}{relations}")
        (folder / f"{kind}.sdoc").write_text("\n".join(lines), encoding="utf-8")


def write_doorstop(items: int, folder: Path) -> None:
    documents = _documents(items)
    uids = {name: f"{kind}{at + 1:06}" for kind, entries in documents.items() for at, (name, *_) in enumerate(entries)}
    parent_document = ""
    for kind, entries in documents.items():
        (folder / kind).mkdir(parents=True)
        settings = f"settings:\n  digits: 6\n  prefix: {kind}\n  sep: ''\n{parent_document}"
        (folder / kind / ".doorstop.yml").write_text(settings, encoding="utf-8")
        for level, (name, title, parents) in enumerate(entries, start=1):
            links = ", ".join(uids[parent] for parent in parents)
            text = f"active: true\nderived: false\nlevel: {level}\nlinks: [{links}]\nnormative: true\ntext: {title}\n"
            (folder / kind / f"{uids[name]}.yml").write_text(text, encoding="utf-8")
        parent_document = f"  parent: {kind}\n"


def _documents(items: int) -> dict[str, list[tuple[str, str, list[str]]]]:
    """The peers have one kind of link, to a parent, and a run is an item under its test."""
    documents = {kind: [] for kind in ("Hazard", "Cause", "Mitigation", "Requirement", "Component", "Test", "Run")}
    for part in parts(items):
        parents = defaultdict(list)
        for start, _, end in part.links:
            parents[start].append(end)
        for name, kind, title in part.items:
            documents[kind].append((name, title, parents[name]))
        documents["Run"] += [(f"{test}.{day}", f"{outcome} on {day}", [test]) for test, outcome, day in part.runs]
    return documents
