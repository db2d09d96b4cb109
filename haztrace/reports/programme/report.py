"""The safety programme: which requirements the log has adopted, and each topic's records."""

from collections.abc import Sequence

from haztrace.analysis.discovery import modules_ending
from haztrace.analysis.programme.requirements import REQUIREMENTS
from haztrace.reports.document import Section, Table
from haztrace.reports.source import Content, Source


def content(source: Source, _: Sequence[str]) -> Content:
    """A topic has a module here whose name ends in `section`, with a function `sections(source)`."""
    rows = []
    for requirement in REQUIREMENTS:
        state = "required" if requirement.name in source.log.adopted else "not required"
        rows.append([requirement.title, requirement.summary, state])
    sections = [Section("Requirements", [Table("Requirements", ["Requirement", "What it asks", "State"], rows)])]
    for module in modules_ending("haztrace.reports.programme", "section"):
        sections += module.sections(source)
    return Content("What the railway keeps besides the hazard log", sections)
