"""From a report's name to its file."""

from collections.abc import Sequence
from contextlib import closing
from importlib import import_module
from pathlib import Path

from haztrace.errors import InputError
from haztrace.graph_schema.text import key
from haztrace.platform.scratch_store import ScratchStore
from haztrace.queries.hazards.baselines import Point
from haztrace.reports.catalogue import ReportKind
from haztrace.reports.contents import diff
from haztrace.reports.contents.source import Source
from haztrace.reports.document import Document
from haztrace.reports.formats import pdf, web_page, workbook
from haztrace.reports.stamping import stamped

RENDERERS = {"pdf": pdf.render, "html": web_page.render, "xlsx": workbook.render}


def format_of(kind: ReportKind, path: Path) -> str:
    """Refuses, before any work is done, a file that could not be written."""
    extension = path.suffix.lower().removeprefix(".")
    extension = "html" if extension == "htm" else extension
    if extension not in kind.formats:
        choices = " or ".join(f".{name}" for name in kind.formats)
        raise InputError(f"{path} does not name a format of the {kind.name} report. End its name with {choices}.")
    return extension


def describe(source: Source, kind: ReportKind, subjects: Sequence[str], project: str | None) -> Document:
    if subjects and not kind.subject:
        raise InputError(f"The {kind.name} report is about the whole log. Leave out {', '.join(subjects)}.")
    if kind.name == "diff" and subjects[1:]:  # which is about the log at its later point
        start, end = diff.points(source.transaction, subjects)
        with closing(ScratchStore("", source.transaction, end.entry, end.time)) as past:
            return past.read(lambda then: _diff(Source(then), kind, start, end, project))
    if kind.subject_kinds and kind.name != "impact":  # which also takes any items that would change
        subjects = list(dict.fromkeys(source.require(typed, *kind.subject_kinds) for typed in subjects))
    content = import_module(f"haztrace.reports.contents.{key(kind.name)}").content(source, subjects)
    return stamped(source, kind.title, content, project)


def _diff(source: Source, kind: ReportKind, start: Point, end: Point, project: str | None) -> Document:
    return stamped(source, kind.title, diff.between(source, start, end), project)
