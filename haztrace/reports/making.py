"""From a report's name to its document."""

from collections.abc import Sequence
from contextlib import closing
from importlib import import_module

from haztrace.platform.scratch_store import ScratchStore
from haztrace.queries.hazards.baselines import Point
from haztrace.reports.catalogue import ReportKind
from haztrace.reports.document import Document
from haztrace.reports.formats import pdf, web_page, word, workbook
from haztrace.reports.hazards import diff
from haztrace.reports.kind_sections import kind_sections
from haztrace.reports.source import Source
from haztrace.reports.stamping import stamped

RENDERERS = {"pdf": pdf.render, "html": web_page.render, "xlsx": workbook.render, "docx": word.render}


def describe(source: Source, kind: ReportKind, subjects: Sequence[str], project: str | None) -> Document:
    if kind.name == "diff" and subjects[1:]:  # which is about the log at its later point
        start, end = diff.points(source.transaction, subjects)
        with closing(ScratchStore("", source.transaction, end.entry, end.time)) as past:
            return past.read(lambda then: _diff(Source(then, source.names), kind, start, end, project))
    content = import_module(kind.module()).content(source, subjects)
    if not subjects:
        content = content._replace(sections=[*content.sections, *kind_sections(source, kind.name)])
    return stamped(source, kind.title, content, project)


def _diff(source: Source, kind: ReportKind, start: Point, end: Point, project: str | None) -> Document:
    return stamped(source, kind.title, diff.between(source, start, end), project)
