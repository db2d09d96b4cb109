"""The section that a kind gets in the report which its declaration names."""

from haztrace.graph_schema.kinds import KINDS, Kind
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import field_label, link_phrase, plural
from haztrace.graph_schema.records import Node
from haztrace.reports import marks
from haztrace.reports.document import Cell, Section, Table, exact
from haztrace.reports.source import Source


def kind_sections(source: Source, report: str) -> list[Section]:
    """A table for each kind that belongs in this report and has live items."""
    sections = []
    for kind in KINDS.values():
        if kind.report == report and source.log.of_kind(kind.name):
            table = _table(source, kind, source.in_order(source.log.of_kind(kind.name)))
            sections.append(Section(table.title, [table], wide=True))
    return sections


def _table(source: Source, kind: Kind, nodes: list[Node]) -> Table:
    """A column for each declared field and each type of link that any of the items has."""
    graph = source.log.graph
    columns: list[tuple[str, list[Cell]]] = [("Id", [marks.strong(node.id) for node in nodes])]
    for name in kind.fields:
        columns.append((field_label(name, kind.name), [exact(node.fields.get(name)) for node in nodes]))
    for link_type in LINK_TYPES:
        linked: list[Cell] = []
        for node in nodes:
            linked.append(marks.listed(map(source.marked, graph.ends(node.id, (link_type,)))))
        columns.append((marks.label(link_phrase(link_type, from_its_start=True)), linked))
    if kind.has_verdict:
        columns.append(("Evidence", [marks.judged(source.log.assessment.verdict(node.id)) for node in nodes]))
    headings = [heading for heading, cells in columns if any(cells)]
    filled = [cells for _, cells in columns if any(cells)]
    return Table(plural(kind.noun), headings, list(zip(*filled, strict=True)))
