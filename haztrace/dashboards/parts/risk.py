"""Risk classes and the matrix, in colours that follow what a class demands."""

import re
from collections import Counter
from collections.abc import Iterable

from markupsafe import Markup

from haztrace.dashboards.parts.markup import faint, join, link, spaced, tag, whole
from haztrace.graph_schema.matrices import RANK_FIELDS, Matrix
from haztrace.queries.results import Item
from haztrace.reports.risk_colours import RISK_COLOURS, shade


def risk_styles() -> str:
    """The style sheet that gives each shade its colours."""
    rules = []
    for name, colours in RISK_COLOURS.items():
        settings = (f"--{part}: {colour}" for part, colour in zip(("ink", "fill"), colours, strict=True))
        rules.append(f".hz-{name} {{ {'; '.join(settings)} }}")
    return f"<style>{' '.join(rules)}</style>"


def ranks(matrix: Matrix, scale: str) -> dict[str, str]:
    return {rank.code: f"{rank.code} {rank.name}" for rank in matrix.scale(scale)}


def cell_of(hazard: Item, stage: str) -> tuple[object, object]:
    severity, frequency = map(hazard.fields.get, RANK_FIELDS[stage])
    return severity, frequency


def risk_class(matrix: Matrix, risk: str | None) -> Markup:
    return tag("span", risk, f"badge {shade(matrix, risk)}") if risk in matrix.classes else faint("Not assessed")


def hazard_risk(matrix: Matrix, hazard: Item, stage: str) -> Markup:
    severity, frequency = cell_of(hazard, stage)
    risk = matrix.risk(severity, frequency)
    return whole(spaced(risk_class(matrix, risk), faint(f"{severity}\u00b7{frequency}" if risk else "")))


def risk_matrix(matrix: Matrix, hazards: Iterable[Item], stage: str) -> Markup:
    """Each cell bears its class's mark, so that it can be read without its colour."""
    counts = Counter(cell_of(hazard, stage) for hazard in hazards)

    def cell(severity: str, frequency: str) -> Markup:
        risk, number = str(matrix.risk(severity, frequency)), counts[severity, frequency]
        hazards = link(f"{number:,}", "hazards", stage=stage, cell=f"{severity} {frequency}") if number else ""
        return Markup('<td class="hz-{}" title="{}"><small>{}</small>{}</td>').format(
            shade(matrix, risk), risk, _mark(matrix, risk), hazards
        )

    severities = ranks(matrix, "severity")
    head = tag("tr", join([tag("td", ""), *(tag("th", name) for name in severities.values())], ""))
    rows = (
        tag("tr", join([tag("th", name), *(cell(severity, frequency) for severity in severities)], ""))
        for frequency, name in ranks(matrix, "frequency").items()
    )
    return tag("table", tag("thead", head) + tag("tbody", join(rows, "")), "matrix")


def matrix_key(matrix: Matrix) -> Markup:
    return join(
        tag("span", f"{_mark(matrix, risk)} = {risk}", f"badge {shade(matrix, risk)}") for risk in matrix.classes
    )


def _mark(matrix: Matrix, risk: str) -> str:
    """The class's name cut short, or its number where that would not tell two apart."""
    marks = [
        re.sub(r"\B\w+|\s", "", name.replace("without", "no")).upper() if " " in name else name[:3]
        for name in matrix.classes
    ]
    at = matrix.classes.index(risk)
    return marks[at] if len(set(marks)) == len(marks) else f"R{at + 1}"
