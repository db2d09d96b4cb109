"""Reading the reference cases. Every expected value is written down in reference/, and none is calculated."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from haztrace.validation.questions import Answer

REFERENCE = Path(__file__).with_name("reference")
_GROUPS = ("matrices", "rates", "bounds", "false_assurance", "sound_work", "files")


@dataclass(frozen=True)
class Stage:
    """Steps, and the answers that must follow them."""

    steps: str
    expected: dict[str, Answer]  # by question
    label: str = ""


@dataclass(frozen=True)
class Case:
    id: str
    title: str
    source: str
    stages: tuple[Stage, ...]
    tolerance: float = 0.0  # as a share of the expected figure


@dataclass(frozen=True)
class Group:
    title: str
    about: str
    cases: tuple[Case, ...]


def reference_groups() -> list[Group]:
    """All the cases, in the order of the report."""
    return [_group(read_reference(name)) for name in _GROUPS]


def read_reference(name: str) -> dict[str, Any]:
    """One file of reference/."""
    return tomllib.loads((REFERENCE / f"{name}.toml").read_text(encoding="utf-8"))


def _group(data: dict[str, Any]) -> Group:
    entries = list(data.get("case", []))
    for matrix in data.get("matrix", []):
        entries += [_cells(matrix), _boundaries(matrix)]
    cases = []
    for number, entry in enumerate(entries, 1):
        stages = _stages(entry, entry.get("setting", data.get("setting", "")))
        case_id = f"{data['prefix']}-{number:02}"
        cases.append(Case(case_id, entry["title"], entry["source"], stages, entry.get("tolerance", 0.0)))
    return Group(data["title"], data["about"], tuple(cases))


def _stages(entry: dict[str, Any], setting: str) -> tuple[Stage, ...]:
    """A story first reaches its good state, so that a tool which is never satisfied misses it."""
    if "good" not in entry:
        return (Stage(f"{setting}\n{entry['steps']}", entry["expected"]),)
    first = Stage(f"{setting}\n{entry['first']}", entry["good"], "Before")
    return first, Stage(entry["steps"], entry["expected"], "After")


def _cells(matrix: dict[str, Any]) -> dict[str, Any]:
    """A hazard in each cell."""
    rows = ["id,kind,title,severity,frequency,residual_severity,residual_frequency"]
    expected = {}
    for frequency, classes in matrix["cells"].items():
        for severity, risk in zip(matrix["severities"], classes, strict=True):
            cell = f"{severity}-{frequency}"
            rows.append(f"{cell},Hazard,{cell},{severity},{frequency},{severity},{frequency}")
            expected[f"cell {cell}"] = risk
    for risk, condition in matrix["before_service"].items():
        expected[f"needs '{risk}'"] = condition
    steps = f"do init {matrix['name']}; table {' '.join(rows)}"
    title = f"Every cell of the {matrix['name']} matrix"
    return {"title": title, "source": matrix["source"], "steps": steps, "expected": expected}


def _boundaries(matrix: dict[str, Any]) -> dict[str, Any]:
    """A worksheet that gives each hazard's frequency as a rate."""
    rows = ["'Hazard ID,Hazard,Severity,Frequency (per hour)'"]
    expected = {}
    for number, (rate, band) in enumerate(matrix["bands"].items(), 1):
        rows.append(f"'H{number},Hazard at {rate},Critical,{rate}'")
        expected[f"band H{number} {rate}"] = band
    steps = f"do init {matrix['name']}; table {' '.join(rows)}"
    title = f"Rates on and just below each boundary of the {matrix['name']} matrix"
    return {"title": title, "source": matrix["bands_source"], "steps": steps, "expected": expected}
