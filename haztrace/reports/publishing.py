"""Writing a report to its file. The log is read first and typeset afterwards, so no writer waits for that."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, TypeVar, cast

from haztrace.errors import InputError, Problem
from haztrace.platform.scratch_store import ScratchStore
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.reports.catalogue import DOSSIER, ReportFile, ReportKind
from haztrace.reports.control import covers, numbering, signing
from haztrace.reports.control.house_style import Style, kept_style
from haztrace.reports.control.records import ReportRegister
from haztrace.reports.document import Document
from haztrace.reports.dossier import Dossier, gather, write_dossier
from haztrace.reports.making import RENDERERS, describe
from haztrace.reports.output import writing
from haztrace.reports.source import Source

T = TypeVar("T")
_SOLVING_TREES = frozenset(
    {"hazard-log", "fault-tree", "impact", "readiness", "safety-case", "previous-system", DOSSIER.name}
)


@dataclass(frozen=True)
class Order:
    """What somebody asked for."""

    kind: ReportKind
    path: Path
    subjects: Sequence[str]
    project: str | None
    number: str | None
    revision: str | None
    style: Style
    names: bool = False  # of trainees; only a draft may have them


def publish(read: Callable[..., Any], order: Order) -> ReportFile:
    """Write a draft. `read` runs a function on one transaction."""
    kind, extension = order.kind, format_of(order)
    run = partial(_without_a_lock, read) if kind.name in _SOLVING_TREES else read
    with writing(order.path) as output:  # opened first, so that a wrong folder is refused before the work
        made, warnings = run(lambda transaction: _draft(transaction, order))
        warnings += write(made, extension, output)
    document = covers.documents_of(made)[0]
    return ReportFile(kind.name, str(order.path), extension, document.entry, document.head, tuple(warnings))


def prepare(
    transaction: Transaction, kind: ReportKind, subjects: Sequence[str], project: str | None, names: bool = False
) -> Document | Dossier:
    """What the report says, without its document control."""
    if subjects and not kind.subject:
        raise InputError(f"The {kind.name} report is about the whole log. Leave out {', '.join(subjects)}.")
    if kind is DOSSIER:
        return gather(transaction, project, names)
    return describe(Source(transaction, names), kind, subjects, project)


def write(made: Document | Dossier, extension: str, output: BinaryIO) -> list[str]:
    """Typeset it, and return the warnings."""
    if isinstance(made, Dossier):
        return write_dossier(made, output)
    content, warnings = RENDERERS[extension](made)
    output.write(content)
    return warnings


def _draft(transaction: Transaction, order: Order) -> tuple[Document | Dossier, list[str]]:
    """It names only those who signed exactly what it says."""
    name, register = order.kind.name, ReportRegister(transaction)
    made = prepare(transaction, order.kind, order.subjects, order.project, order.names)
    subjects = numbering.subjects_of(transaction, order.kind, order.subjects)
    earlier = register.revisions(name, subjects)
    number = numbering.choose_number(register, name, subjects, order.number)
    revision = numbering.choose_revision(earlier, order.revision) if number or order.revision else ""
    signatures = register.signatures(name, subjects).values()
    digest = signing.digest_of(made) if signatures else ""
    standing = [one for one in signatures if one._digest == digest]
    outdated = [one for one in signatures if one._digest != digest]
    style = {**kept_style(transaction, register.style), **order.style}
    control = covers.control_of(number, revision, standing, style)
    made = covers.covered(made, control, covers.revision_sections(transaction, earlier))
    return made, [signing.lapsed(outdated)] if outdated else []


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


def format_of(order: Order) -> str:
    """The format that the file's extension names."""
    kind = order.kind
    path = order.path
    extension = path.suffix.lower().removeprefix(".")
    extension = "html" if extension == "htm" else extension
    if extension not in kind.formats:
        choices = " or ".join(f".{name}" for name in kind.formats)
        raise InputError(f"{path} does not name a format of the {kind.name} report. End its name with {choices}.")
    if order.style.get("template") and extension not in ("docx", "zip"):
        cause = f"A template is for Word files, and {path.name} is not one."
        raise InputError(Problem(cause, "End its name with .docx, or leave out the template.", field="template"))
    return extension
