"""Writing a report to its file. The log is read first and typeset afterwards, so no writer waits for that."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

from haztrace.errors import InputError
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.reports.catalogue import DOSSIER, ReportFile, ReportKind, report_named
from haztrace.reports.making import RENDERERS, describe
from haztrace.reports.output import writing
from haztrace.reports.source import Source

T = TypeVar("T")
_SOLVING_TREES = frozenset({"fault-tree", "impact", "readiness", DOSSIER.name})


def publish(
    read: Callable[..., Any], name: str, path: Path, subjects: Sequence[str], project: str | None
) -> ReportFile:
    """`read` runs a function on one transaction."""
    kind = report_named(name)
    extension = _format_of(kind, path)
    if subjects and not kind.subject:
        raise InputError(f"The {kind.name} report is about the whole log. Leave out {', '.join(subjects)}.")
    run = partial(_without_a_lock, read) if kind.name in _SOLVING_TREES else read
    with writing(path) as output:  # opened first, so that a wrong folder is refused before the work
        if kind is DOSSIER:
            from haztrace.reports.dossier import gather, write_dossier

            dossier = run(lambda transaction: gather(transaction, project))
            document, warnings = dossier.first, write_dossier(dossier, output)
        else:
            document = run(lambda transaction: describe(Source(transaction), kind, subjects, project))
            content, warnings = RENDERERS[extension](document)
            output.write(content)
    return ReportFile(kind.name, str(path), extension, document.entry, document.head, tuple(warnings))


def _without_a_lock(read: Callable[..., Any], work: Callable[[Transaction], T]) -> T:
    """A fault tree can take minutes, so where the log has any, the work is done on a copy in memory."""

    def copy(transaction: Transaction) -> ScratchStore | None:
        if transaction.frozen_at or not nodes_of_kind(transaction.graph, "FaultEvent"):  # the past is a copy already
            return None
        return ScratchStore("", transaction, None, transaction.now())

    if (scratch := read(copy)) is None:
        return cast(T, read(work))
    with closing(scratch):
        return cast(T, scratch.read(work))


def _format_of(kind: ReportKind, path: Path) -> str:
    extension = path.suffix.lower().removeprefix(".")
    extension = "html" if extension == "htm" else extension
    if extension not in kind.formats:
        choices = " or ".join(f".{name}" for name in kind.formats)
        raise InputError(f"{path} does not name a format of the {kind.name} report. End its name with {choices}.")
    return extension
