"""The records that go with a hazard log: safety classes, identification, waivers and retired hazards."""

from collections.abc import Sequence
from dataclasses import replace

from haztrace.analysis.hazards.waivers import IN_FORCE
from haztrace.graph_schema.records import Node
from haztrace.queries.hazards.waivers import Waiver, waivers
from haztrace.queries.library import nodes_of_kind
from haztrace.reports import marks
from haztrace.reports.document import Cell, Mark, Section, Table, exact
from haztrace.reports.plain_words import rule_in_words
from haztrace.reports.source import Source

_CLASS_FIELDS = ("safety_class", "safety_class_justification", "safety_class_topics", "safety_case")


def records_section(source: Source) -> Section:
    log = source.log
    systems = [
        [source.named(node.id), *_values(node, _CLASS_FIELDS)] for node in source.in_order(log.of_kind("System"))
    ]
    sessions = [
        [
            source.named(node.id),
            *_values(node, ("method", "date", "attendees")),
            *(
                marks.listed(map(source.marked, log.graph.ends(node.id, (link,))))
                for link in ("EXAMINED", "IDENTIFIED")
            ),
        ]
        for node in source.in_order(log.of_kind("Identification"))
    ]
    retired = [
        [node.id, node.title] for node in source.in_order(nodes_of_kind(source.transaction.graph, "Hazard", True))
    ]
    none = "None is on record."
    tables = [
        Table("Safety classes", ["System", "Class", "Justification", "Topics", "Safety case"], systems, none),
        Table("Hazard identification", ["Record", "Method", "Date", "Attendees", "Examined", "Found"], sessions, none),
        *waiver_tables(source, waivers(source.transaction), "No finding is waived."),
        Table("Retired hazards", ["Hazard", "Title"], retired, "None."),
    ]
    return Section("Supporting records", tables, wide=True)


def waiver_table(source: Source, given: Sequence[Waiver], if_empty: str) -> Table:
    rows: list[list[Cell]] = [
        [
            *(rule_in_words(waiver.rule), source.named(waiver.item), waiver.reason, waiver.person, waiver.until),
            waiver.state if waiver.state == IN_FORCE else Mark(waiver.state, "warn"),
        ]
        for waiver in given
    ]
    return Table("Waivers", ["Finding", "Item", "Reason", "Waived by", "Until", "State"], rows, if_empty)


def waiver_tables(source: Source, given: Sequence[Waiver], if_empty: str) -> list[Table]:
    """A workbook also has the name of each rule."""
    table = waiver_table(source, given, if_empty)
    rows = [[waiver.rule, *row[1:], row[0]] for waiver, row in zip(given, table.rows, strict=True)]
    columns = ["Rule", *table.columns[1:], table.columns[0]]
    return [replace(table, only_in="pages"), replace(table, columns=columns, rows=rows, only_in="workbook")]


def _values(node: Node, names: Sequence[str]) -> list[str]:
    return [exact(node.fields.get(name)) for name in names]
