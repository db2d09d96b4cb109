"""The documents that are filed under the parts of the safety case."""

import re
from collections.abc import Sequence

from haztrace.analysis.hazards.terms import written
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key
from haztrace.reports import marks
from haztrace.reports.argument.case import Case
from haztrace.reports.document import Cell, Table, exact

NO_PART = 0
PARTS = {
    1: "System definition",
    2: "Quality management",
    3: "Safety management",
    4: "Technical safety",
    5: "Related safety cases",
    6: "Conclusion",
}
_FIELD = "safety_case_part"
_NUMBER = re.compile(r"(?:parts? ?)?([1-6])(?:\.0)?")


def parts_named(text: str) -> list[int]:
    """From '2', '2 and 3' or a part's title. Nothing where any of it is not understood."""
    by_title = {key(title): number for number, title in PARTS.items()}
    numbers = set()
    for piece in filter(None, re.split(r"\s*(?:[,;\n&]|\band\b)\s*", text.strip().lower())):
        found = _NUMBER.fullmatch(piece)
        number = int(found[1]) if found else by_title.get(key(piece).removesuffix("_report"))
        if number is None:
            return []
        numbers.add(number)
    return sorted(numbers)


def documents_by_part(case: Case) -> dict[int, list[Node]]:
    """Those whose part is not understood are under NO_PART. Those that name none are left out."""
    documents: dict[int, list[Node]] = {number: [] for number in (NO_PART, *PARTS)}
    for node in case.of_kind("Document"):
        named = written(node, _FIELD)
        for number in (parts_named(named) or [NO_PART]) if named else ():
            documents[number].append(node)
    return documents


def documents_table(title: str, documents: Sequence[Node]) -> Table:
    """It is left out of a report if there are none."""
    rows: list[list[Cell]] = []
    for node in documents:
        details = [exact(node.fields.get(name)) for name in ("version", "location")]
        rows.append([marks.strong(node.id), node.title, *details, written(node, _FIELD).removesuffix(".0")])
    return Table(title, ["Document", "Title", "Version", "Location", "Part"], rows)
