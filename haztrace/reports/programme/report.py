"""The safety programme: which requirements the log has adopted, their gaps, and each topic's records."""

from collections.abc import Sequence

from haztrace.analysis.discovery import modules_ending
from haztrace.analysis.programme.requirements import not_applied
from haztrace.analysis.rulebook import RULES
from haztrace.graph_schema.phrases import counted
from haztrace.queries.adoption import programme
from haztrace.queries.hazards.readiness import gaps_by_requirement, readiness_of
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.hazards.records import waiver_table
from haztrace.reports.plain_words import plain
from haztrace.reports.programme.decisions import decisions_table
from haztrace.reports.source import Content, Source


def content(source: Source, _: Sequence[str]) -> Content:
    """A topic has a module here whose name ends in `section`, with a function `sections(source)`."""
    sections = _overview(source)
    for module in modules_ending("haztrace.reports.programme", "section"):
        sections += module.sections(source)
    return Content("What the railway keeps besides the hazard log", sections)


def _overview(source: Source) -> list[Section]:
    result = readiness_of(source.transaction, source.log)
    gaps = gaps_by_requirement(result)
    states: list[list[Cell]] = []
    findings: list[list[Cell]] = []
    for one in programme(source.transaction):
        found = gaps[one.name]
        outcome = Mark(counted(len(found), "gap"), "bad") if found else Mark("no gap", "good")
        states.append([marks.strong(one.title), one.summary, one.state, outcome if one.required else "not checked"])
        for gap in found:
            findings.append([one.title, source.named(gap.item), plain(source.without_names(gap.message)), gap.owner])
    summary: list[Block] = [Table("Requirements", ["Requirement", "What it asks", "State", "Result"], states)]
    if result.not_required:
        summary.append(Paragraph(not_applied(result.not_required), "warn"))
    summary.append(decisions_table(source))
    if not source.log.adopted:
        return [Section("Requirements", summary)]
    waived = [waiver for waiver in result.waived if RULES[waiver.rule].required_by]
    table = Table("Gaps", ["Requirement", "Item", "Finding", "Owner"], findings, "None in what is required.")
    return [Section("Requirements", summary), Section("Gaps", [table, waiver_table(source, waived, "")])]
