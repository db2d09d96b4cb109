"""Putting document control on a report: its cover, its revision history, and what changed since the last."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import Point
from haztrace.reports import marks
from haztrace.reports.control.house_style import Style
from haztrace.reports.control.records import IssuedReport, ReportSignature
from haztrace.reports.document import Block, Cell, Control, Document, Paragraph, Section, Table
from haztrace.reports.dossier import Dossier
from haztrace.reports.hazards import diff
from haztrace.reports.source import Source

_HISTORY = ("Revision", "Number", "Issued", "Baseline", "Approved by", "Reason for issue")


def control_of(number: str, revision: str, signatures: Iterable[ReportSignature], style: Style) -> Control:
    """That of a draft."""
    signed = {one.role: f"{one.person}, on {one.date}" for one in signatures}
    logo = None
    if style.get("logo"):
        from haztrace.reports.control.logos import logo_picture

        logo = logo_picture(style["logo"])
    return Control(number, revision, "", signed, logo, style.get("template") or None)


def documents_of(made: Document | Dossier) -> list[Document]:
    """The report, or those of the dossier."""
    return list(made.documents.values()) if isinstance(made, Dossier) else [made]


def covered(made: Document | Dossier, control: Control, sections: Sequence[Section]) -> Document | Dossier:
    """The sections go at the end of a report. In a dossier, they are a report of their own."""
    control = _for_the_project_signed(control, documents_of(made)[0])
    if isinstance(made, Document):
        return replace(made, control=control, sections=[*made.sections, *sections])
    documents = dict(made.documents)
    if sections:
        documents["revisions"] = replace(made.first, title="Revisions", subtitle="Of this dossier", sections=sections)
    return replace(made, documents={name: replace(one, control=control) for name, one in documents.items()})


def _for_the_project_signed(control: Control, document: Document) -> Control:
    """Whoever writes a report can give the project another name, which its checker and approver never saw."""
    signed = dict(control.signed)
    for role in signed.keys() - {"prepared"} if document.project_in_the_log else ():
        signed[role] += f", for {document.project_in_the_log}"
    return replace(control, signed=signed)


def revision_sections(
    transaction: Transaction, earlier: Sequence[IssuedReport], this: IssuedReport | None = None
) -> list[Section]:
    """`this` is the revision being issued, or None for a draft."""
    rows = [_history_row(one) for one in (*earlier, this) if one]
    sections = [Section("Revision history", [Table("Revision history", _HISTORY, rows)])] if rows else []
    if earlier and earlier[-1].report != "diff":  # which lists changes already
        sections.append(_changes(transaction, earlier[-1]))
    return sections


def point_of(issued: IssuedReport) -> Point:
    """The state of the log that it reports."""
    return Point(f"revision {issued.revision}", issued.entry, datetime.fromisoformat(issued.as_of))


def _history_row(issued: IssuedReport) -> list[Cell]:
    approver = next((one.person for one in issued.signatures if one.role == "approved"), "not signed")
    return [issued.revision, issued.number, f"{issued.date}, {issued.issued_by}", issued.state, approver, issued.why]


def _changes(transaction: Transaction, last: IssuedReport) -> Section:
    start = point_of(last)
    end = Point("this revision", transaction.head.seq, max(transaction.now(), start.time))
    blocks: list[Block] = [table for table in diff.change_tables(Source(transaction), start, end) if table.rows]
    opening = f"Nothing in the log has changed since {start.name}."
    if blocks:
        opening = f"These are all the changes to the log since {start.name}, including any outside this report."
        blocks.append(marks.CRITICAL_KEY)
    return Section(f"Changes since {start.name}", [Paragraph(opening), *blocks])
