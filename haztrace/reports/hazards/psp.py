"""The Product Safety Plan of 49 CFR 236.907(a): what supports each part, and which parts have nothing."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from haztrace.analysis.programme.plan import NO_PART, documents_by_part, items_of
from haztrace.analysis.programme.plan_parts import Part, parts
from haztrace.analysis.rules import WORST_FIRST
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.queries.views import by_id
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table, exact
from haztrace.reports.programme.plan_section import plan_summary
from haztrace.reports.source import Content, Source

_IDS_SHOWN = 40
_MADE_UP_ID = re.compile(r"[A-Z]+\.[0-9a-f]{8}")
_MISSING = Mark("missing", "bad")
_SUPPORT: dict[tuple[bool, bool], Cell] = {
    (True, True): "documents and log content",
    (True, False): "documents",
    (False, True): Mark("log content, no document", "warn"),
    (False, False): _MISSING,
}
_SCOPE = "This index shows where support for each part is. It does not judge whether that support is enough."


def content(source: Source, _: Sequence[str]) -> Content:
    documents = source.log.derived(documents_by_part)
    summary: list[list[Cell]] = []
    details = []
    for number, part in parts().items():
        held = list(_held(source, part))
        support = _SUPPORT[bool(documents[number]), bool(held)]
        summary.append([number, part.title, support, marks.listed(node.id for node in documents[number])])
        details.append(Section(f"Part {number}: {part.title}", _part(documents[number], held), f"Part {number}"))
    overview = Table("The twenty parts", ["Part", "Subject", "Supported by", "Documents"], summary)
    return Content(
        "The twenty parts of 49 CFR 236.907(a), and what supports each",
        [
            Section("Summary", [Paragraph(_SCOPE), *plan_summary(source), overview]),
            Section("Part by part", details, new_page=True),
            Section("Documents in no part", _unplaced(documents[NO_PART])),
        ],
    )


def _held(source: Source, part: Part) -> Iterator[tuple[str, Cell]]:
    for support in part.supports:
        found = by_id(items_of(source.log, support))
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
    advice = Paragraph("To assign a document to a part, set its PSP part, for example to '7' or to '9, 13'.", "quiet")
    return [Table("Documents in no part", ["Document", "Title", "Part not understood"], rows, "None."), advice]


def _citation(document: Node) -> str:
    version, location = (exact(document.fields.get(name)) for name in ("version", "location"))
    return ", ".join(filter(None, [document.title, version and f"version {version}", location]))
