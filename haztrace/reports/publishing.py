"""Writing a report to its file. The log is read first and typeset afterwards, so no writer waits for that."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from haztrace.errors import InputError
from haztrace.reports.catalogue import DOSSIER, ReportFile, ReportKind, report_named
from haztrace.reports.contents.source import Source
from haztrace.reports.making import RENDERERS, describe
from haztrace.reports.output import writing


def publish(
    read: Callable[..., Any], name: str, path: Path, subjects: Sequence[str], project: str | None
) -> ReportFile:
    """`read` runs a function on one transaction."""
    kind = report_named(name)
    extension = _format_of(kind, path)
    if subjects and not kind.subject:
        raise InputError(f"The {kind.name} report is about the whole log. Leave out {', '.join(subjects)}.")
    with writing(path) as output:  # opened first, so that a wrong folder is refused before the work
        if kind is DOSSIER:
            from haztrace.reports.dossier import gather, write_dossier

            dossier = read(gather, project)
            document, warnings = dossier.first, write_dossier(dossier, output)
        else:
            document = read(lambda transaction: describe(Source(transaction), kind, subjects, project))
            content, warnings = RENDERERS[extension](document)
            output.write(content)
    return ReportFile(kind.name, str(path), extension, document.entry, document.head, tuple(warnings))


def _format_of(kind: ReportKind, path: Path) -> str:
    extension = path.suffix.lower().removeprefix(".")
    extension = "html" if extension == "htm" else extension
    if extension not in kind.formats:
        choices = " or ".join(f".{name}" for name in kind.formats)
        raise InputError(f"{path} does not name a format of the {kind.name} report. End its name with {choices}.")
    return extension
