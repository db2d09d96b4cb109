"""The Product Safety Plan of 49 CFR 236.907(a): what supports each part, and which parts have nothing."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from haztrace.analysis.programme.plan_parts import Part, parts
from haztrace.analysis.rules import WORST_FIRST
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key
from haztrace.queries.views import by_id
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table, exact
from haztrace.reports.source import Content, Source

_IDS_SHOWN = 40
_NO_PART = 0
_MADE_UP_ID = re.compile(r"[A-Z]+\.[0-9a-f]{8}")
_NUMBERS = re.compile(r"(?:parts? ?)?([0-9]{1,2})(?: ?(?:-|\u2013|to) ?([0-9]{1,2}))?")
_NUMBER_OF_TITLE = {key(part.title): number for number, part in parts().items()}
_MISSING = Mark("missing", "bad")
_SUPPORT: dict[tuple[bool, bool], Cell] = {
    (True, True): "documents and log content",
    (True, False): "documents",
    (False, True): Mark("log content, no document", "warn"),
    (False, False): _MISSING,
}
_SCOPE = "This index shows where support for each part is. It does not judge whether that support is enough."


def content(source: Source, _: Sequence[str]) -> Content:
    documents: dict[int, list[Node]] = defaultdict(list)
    for node in by_id(source.log.of_kind("Document")):
        for number in parts_named(exact(node.fields.get("psp_part"))) or [_NO_PART]:
            documents[number].append(node)
    summary: list[list[Cell]] = []
    details = []
    for number, part in parts().items():
        held = list(_held(source, part))
        support = _SUPPORT[bool(documents[number]), bool(held)]
        summary.append([number, part.title, support, marks.listed(node.id for node in documents[number])])
        details.append(Section(f"Part {number}: {part.title}", _part(documents[number], held), f"Part {number}"))
    missing = [str(row[0]) for row in summary if row[2] is _MISSING]
    outcome = Paragraph(f"Missing: {'part' if len(missing) == 1 else 'parts'} {', '.join(missing)}.", "bad")
    overview = Table("The twenty parts", ["Part", "Subject", "Supported by", "Documents"], summary)
    return Content(
        "The twenty parts of 49 CFR 236.907(a), and what supports each",
        [
            Section("Summary", [Paragraph(_SCOPE), *[outcome] * bool(missing), overview]),
            Section("Part by part", details, new_page=True),
            Section("Documents in no part", _unplaced(documents[_NO_PART])),
        ],
    )


def parts_named(text: str) -> list[int]:
    """From '7', '1, 3 and 5', 'parts 9-11' or a part's title. Nothing where any of it is not understood."""
    numbers: set[int] = set()
    whole = text.strip().lower()
    for piece in [whole] if key(whole) in _NUMBER_OF_TITLE else re.split(r"\s*(?:[,;\n&]|\band\b)\s*", whole):
        if key(piece) in _NUMBER_OF_TITLE:
            numbers.add(_NUMBER_OF_TITLE[key(piece)])
        elif (found := _NUMBERS.fullmatch(piece)) and 1 <= int(found[1]) <= int(found[2] or found[1]) <= len(parts()):
            numbers.update(range(int(found[1]), int(found[2] or found[1]) + 1))
        elif piece:
            return []
    return sorted(numbers)


def _held(source: Source, part: Part) -> Iterator[tuple[str, Cell]]:
    for support in part.supports:
        nodes = (node for kind in support.kinds for node in source.log.of_kind(kind))
        found = by_id(
            node for node in nodes if not node.is_placeholder and not node.is_heading and support.wanted(node)
        )
        if found:
            verdicts = Counter(source.log.assessment.verdict(node.id) for node in found)
            evidence = ", ".join(f"{verdicts[verdict]:,} {verdict}" for verdict in WORST_FIRST if verdicts[verdict])
            lines = [
                _names(source, found) if support.is_listed else "",
                evidence and f"Evidence: {evidence}.",
                support.report and f"See the {support.report} report.",
            ]
            yield f"{support.noun} ({len(found):,})", "\n".join(filter(None, lines))


def _names(source: Source, nodes: Sequence[Node]) -> str:
    """An id that an import made up tells the reader nothing, so the title stands for it."""
    names = (
        excerpt(node.title or node.id) if _MADE_UP_ID.fullmatch(node.id) else source.marked(node.id)
        for node in nodes[:_IDS_SHOWN]
    )
    return ", ".join(names) + (f" and {len(nodes) - _IDS_SHOWN:,} more" if nodes[_IDS_SHOWN:] else "")


def _part(documents: Sequence[Node], held: Sequence[tuple[str, Cell]]) -> list[Block]:
    if not documents and not held:
        return [Paragraph("Missing. No document is assigned to this part, and nothing in the log supports it.", "bad")]
    cited: list[tuple[str, Cell]] = [(f"Document {node.id}", _citation(node)) for node in documents]
    return [Facts([*(cited or [("Documents", Mark("none is assigned to this part", "warn"))]), *held])]


def _unplaced(documents: Sequence[Node]) -> list[Block]:
    rows = [[marks.strong(node.id), _citation(node), exact(node.fields.get("psp_part"))] for node in documents]
    advice = Paragraph(
        "To assign a document to a part, set its field psp_part, for example to '7' or to '9, 13'.", "quiet"
    )
    return [Table("Documents in no part", ["Document", "Title", "Part not understood"], rows, "None."), advice]


def _citation(document: Node) -> str:
    version, location = (exact(document.fields.get(name)) for name in ("version", "location"))
    return ", ".join(filter(None, [document.title, version and f"version {version}", location]))
